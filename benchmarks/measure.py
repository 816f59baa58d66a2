"""Times whole commands, and prints ratios against their targets."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

EXDATE = str(Path(sys.executable).with_name("exdate"))
ROOT = Path(__file__).resolve().parent.parent


class Run(NamedTuple):
    seconds: float
    peak_mb: int
    output: str = ""


def run(*command: object, cwd: Path = ROOT) -> Run:
    with tempfile.TemporaryFile() as output:
        began = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=output, cwd=cwd)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, status
        output.seek(0)
        text = output.read(4_000).decode(errors="replace")
    if status:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{text}")
    return Run(seconds, usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10), text)


def exdate(db: object, *words: object) -> Run:
    return run(EXDATE, *words, "--db", db)


def median(runs: Iterable[Run]) -> Run:
    seconds, peaks, _ = zip(*runs, strict=True)
    return Run(statistics.median(seconds), max(peaks))


def heading(title: str) -> None:
    print(f"\n{title}\n\n| what | measured | ratio | reach | aim | |\n|---|---|---:|---:|---:|---|", flush=True)


def report(what: str, measured: str, ratio: float, reach: float = 0, aim: float = 0, higher: bool = False) -> None:
    def meets(target: float) -> bool:
        return bool(target) and (ratio >= target if higher else ratio <= target)

    verdict = "aim met" if meets(aim) else "reach met" if meets(reach) else "MISSED" if reach else ""
    targets = " | ".join(f"{target:g}" if target else "" for target in (reach, aim))
    print(f"| {what} | {measured} | {ratio:.2f} | {targets} | {verdict} |", flush=True)


def compare(what: str, ours: float, theirs: float, reach: float = 0, aim: float = 0) -> None:
    times = (f"{each:.2f} s" if max(ours, theirs) >= 0.2 else f"{each * 1000:.1f} ms" for each in (ours, theirs))
    report(what, " / ".join(times), ours / theirs, reach, aim)
