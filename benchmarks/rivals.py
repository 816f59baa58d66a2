"""Loading the base book, against other ways to keep it."""

from benchmarks.bench import Bench
from benchmarks.measure import heading, median, report
from benchmarks.workloads import TRADES


def run(bench: Bench) -> None:
    heading("Trades a second, as whole commands")
    folder, trades = bench.subfolder("rivals"), bench.scaled(TRADES)
    bench.baseline("write_beancount", folder / "trades.beancount")
    for name, out in (("stock_eventsourcing", "stock.db"), ("beancount", "trades.beancount")):
        ours = median(bench.step("load", folder / f"{name}-{n}.db") for n in range(min(bench.repeats, 3))).seconds
        theirs = bench.baseline(name, folder / out).seconds
        rates = f"{trades / ours:,.0f} / {trades / theirs:,.0f}"
        report(f"load / {name.replace('_', ' ')}", rates, theirs / ours, 5, 10, higher=True)
