"""Times whole commands, and prints ratios against their targets."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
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
        taken, process.returncode = time.perf_counter() - began, status
        output.seek(0)
        text = output.read(4_000).decode(errors="replace")
    if status:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{text}")
    return Run(taken, usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10), text)


def exdate(db: object, *words: object) -> Run:
    return run(EXDATE, *words, "--db", db)


def median(runs: Iterable[Run]) -> Run:
    times, peaks, _ = zip(*runs, strict=True)
    return Run(statistics.median(times), max(peaks))


def medians(rounds: Iterable[Iterable[float]]) -> list[float]:
    """Of each thing that a round times."""
    return [statistics.median(each) for each in zip(*rounds, strict=True)]


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


@contextmanager
def served(db: Path) -> Iterator[HTTPConnection]:
    with subprocess.Popen([EXDATE, "serve", "--port", "0", "--db", db], stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            yield HTTPConnection(server.stderr.readline().split("http://")[1].split()[0])
        finally:
            server.terminate()


def answer_time(client: HTTPConnection, path: str, body: object = None) -> float:
    began = time.perf_counter()
    client.request("POST" if body else "GET", f"/api/{path}", json.dumps(body).encode() if body else None)
    answer = client.getresponse()
    text = answer.read()
    taken = time.perf_counter() - began
    assert answer.status == 200 and json.loads(text)["rows"], text
    return taken


def heading(title: str) -> None:
    print(f"\n{title}\n\n| what | measured | ratio | reach | aim | |\n|---|---|---:|---:|---:|---|", flush=True)


def show(what: str, measured: str) -> None:
    print(f"| {what} | {measured} | | | | |", flush=True)


def report(what: str, measured: str, ratio: float, reach: float = 0, aim: float = 0, higher: bool = False) -> None:
    def meets(target: float) -> bool:
        return bool(target) and (ratio >= target if higher else ratio <= target)

    verdict = "aim met" if meets(aim) else "reach met" if meets(reach) else "MISSED" if reach else ""
    targets = " | ".join(f"{target:g}" if target else "" for target in (reach, aim))
    print(f"| {what} | {measured} | {ratio:.2f} | {targets} | {verdict} |", flush=True)


def compare(what: str, ours: float, theirs: float, reach: float = 0, aim: float = 0) -> None:
    times = (f"{each:.2f} s" if max(ours, theirs) >= 0.2 else f"{each * 1000:.1f} ms" for each in (ours, theirs))
    report(what, " / ".join(times), ours / theirs, reach, aim)
