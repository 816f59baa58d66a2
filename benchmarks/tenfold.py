"""Ten times the trades and accounts of the base book."""

from contextlib import ExitStack

from benchmarks.bench import Bench
from benchmarks.measure import answer_time, compare, exdate, heading, median, medians, report, served
from benchmarks.trades import STEPS
from benchmarks.workloads import ACCOUNTS, DAY, NEXT_DAY, some_accounts


def run(bench: Bench) -> None:
    heading("Ten times the book, against the base book")
    folder = bench.subfolder("tenfold")
    books = {folder / "tenfold.db": bench.tenfold_files, folder / "base.db": bench.files}
    rounds = []
    for _ in range(min(bench.repeats, 3)):
        for db in books:
            db.unlink(missing_ok=True)
        rounds.append({step: [bench.step(step, db, files) for db, files in books.items()] for step in STEPS})
    big, base = ({step: median(each[step][n] for each in rounds) for step in STEPS} for n in (0, 1))
    for step in STEPS:
        compare(step, big[step].seconds, base[step].seconds, 12)
    for step in STEPS:
        measured = f"{big[step].peak_mb:,} MB; base {base[step].peak_mb:,} MB"
        report(f"{step}, peak GB", measured, big[step].peak_mb / 1000, 1.5)
    for db in books:
        exdate(db, "close", "--through", NEXT_DAY)
    with ExitStack() as servers:
        clients = [servers.enter_context(served(db)) for db in books]
        for name in ("positions", "balances", "margin"):
            accounts = some_accounts(bench.scaled(ACCOUNTS))
            paths = [f"{name}?account={account}&as_of={day}" for account in accounts for day in (DAY, NEXT_DAY)]
            times = medians([answer_time(client, path) for client in clients] for path in paths)
            compare(f"one account's {name}, by HTTP", *times, 2, 1)
