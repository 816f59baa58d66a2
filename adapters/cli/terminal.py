"""Standard error: messages, and the progress of long work."""

import os
import re
import sys
import threading
import time
from contextlib import suppress
from typing import TextIO

from exdate.adapters.output.text import terminal_width

QUIET_SECONDS = 2  # before progress shows
SECONDS_A_LINE = 5  # where it goes to a log
CLEAR_LINE = "\r\033[K"


class ProgressLine:
    """Shows the latest step from a thread of its own, since one step may take many seconds."""

    def __init__(self) -> None:
        self._began, self._lock = time.monotonic(), threading.Lock()
        self._step, self._started, self._showing = "", False, False

    def __call__(self, step: str) -> None:
        self._step = step
        if not self._started:
            self._started = True
            with suppress(RuntimeError):  # no memory for a thread; the work may still fit
                threading.Thread(target=self._tick, daemon=True).start()

    def clear(self) -> None:
        with self._lock:
            if self._showing:
                to_stderr(CLEAR_LINE)
            self._step, self._showing = "", False

    def _tick(self) -> None:
        time.sleep(QUIET_SECONDS)
        live = sys.stderr.isatty()
        while True:
            with self._lock:
                if self._step:
                    line = f"{printable(self._step)[: terminal_width() - 12]} ({time.monotonic() - self._began:.0f} s)"
                    to_stderr(CLEAR_LINE + line if live else f"{line}\n")
                    self._showing = live
            time.sleep(0.2 if live else SECONDS_A_LINE)


def to_stderr(text: str) -> None:
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:  # a close must not stop halfway because nobody reads its messages
        silence(sys.stderr)


def silence(stream: TextIO) -> None:
    """Or Python would complain again as it ends."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def printable(text: str) -> str:
    """A file's name or a cell may hold a terminal's control codes."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)
