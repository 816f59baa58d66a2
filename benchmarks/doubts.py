"""What the doubts cost: a day's load and close, with them and with their rules switched off."""

import gc
import statistics
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from unittest.mock import patch

from benchmarks.bench import Bench
from benchmarks.measure import compare, heading
from benchmarks.workloads import DAY
from exdate import Ledger
from exdate.application.recording.doubts.closing import Doubted

WAYS_IN = {
    "doubts.finder.DoubtFinder.open_day": None,
    "commit.InputCommit._question": None,
    "commit.of_rows": (),
    "close.question_day": Doubted((), ()),
}


def run(bench: Bench) -> None:
    heading("With doubts against without, in CPU time and without start-up")
    rounds = []
    for _ in range(bench.repeats + 1):
        times = []
        for rules in (nullcontext, _switched_off):
            with rules():
                times.append(_load_and_close(bench))
        rounds.append(times)
    for n, step in enumerate(("load", "close")):
        on, off = (statistics.median(times[side][n] for times in rounds[1:]) for side in (0, 1))  # the first imports
        compare(f"{step} with doubts / without", on, off, 1.1)


@contextmanager
def _switched_off() -> Iterator[None]:
    with ExitStack() as patches:
        for name, result in WAYS_IN.items():
            patches.enter_context(patch(f"exdate.application.recording.{name}", lambda *_, result=result: result))
        yield


def _load_and_close(bench: Bench) -> tuple[float, float]:
    db = bench.folder / "doubts.db"
    db.unlink(missing_ok=True)
    files = bench.files
    gc.collect()
    with Ledger(db) as ledger:
        began = time.process_time()
        ledger.load(files, strict=True)
        loaded = time.process_time()
        ledger.close(DAY, strict=True)
        return loaded - began, time.process_time() - loaded
