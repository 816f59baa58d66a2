"""Turns Ctrl+C and SIGTERM into one exception, so that transactions roll back and scratch files are removed."""

import signal
import time
from types import FrameType

SECONDS_TO_CLEAN_UP = 5  # during which a second signal is not acted on


class Interruptions:
    def __init__(self) -> None:
        self.received: signal.Signals | None = None
        self._when = 0.0

    def listen(self) -> None:
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            number = getattr(signal, name, None)
            if number and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                signal.signal(number, self._stop)

    def _stop(self, number: int, frame: FrameType | None) -> None:
        if self.received is None or time.monotonic() - self._when > SECONDS_TO_CLEAN_UP:
            self.received, self._when = signal.Signals(number), time.monotonic()
            raise KeyboardInterrupt  # on which PostgreSQL's driver also cancels its query
