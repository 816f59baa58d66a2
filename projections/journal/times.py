"""Finds the commit that a time stands for, though some commands ran under a wrong clock."""

import datetime as dt
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

SLACK = dt.timedelta(minutes=1)  # by which sound clocks may differ


class Stamp(NamedTuple):
    sequence: int
    time: dt.datetime


def sequence_at(commits: Iterable[tuple[int, str]], moment: dt.datetime, notes: list[str]) -> int:
    """The last commit known to be made by then, or 0. `commits` are sequences with their times, in order."""
    stamps = [Stamp(sequence, dt.datetime.fromisoformat(time)) for sequence, time in commits]
    now, moment = dt.datetime.now(dt.UTC), moment.astimezone(dt.UTC)
    believed = _believed(stamps, now)
    found = max((stamp.sequence for stamp in believed if stamp.time <= moment), default=0)
    following = next((stamp for stamp in stamps if stamp.sequence > found), None)
    if following and (following not in believed or following.time > now + SLACK):
        notes.append(
            f"event {following.sequence} was recorded under a wrong clock ({following.time:%Y-%m-%d %H:%M} UTC), so it "
            "may have been known by then; it is left out. Give a sequence to include it"
        )
    return found


def _believed(stamps: list[Stamp], now: dt.datetime) -> list[Stamp]:
    """Where time steps back, either the commits before the step were ahead, or those after it are behind."""
    kept: list[Stamp] = []
    n = 0
    while n < len(stamps):
        stamp = stamps[n]
        if kept and stamp.time < kept[-1].time:
            ahead = [each for each in kept if each.time > stamp.time]
            behind = list(takewhile(lambda each: each.time < kept[-1].time, stamps[n:]))
            # No commit is from the future. Otherwise the wrong clock is the one that was in use for less time.
            if kept[-1].time <= now + SLACK and (ahead == kept or _span(behind) <= _span(ahead)):
                n += len(behind)
                continue
            kept.pop()
        else:
            kept.append(stamp)
            n += 1
    return kept


def _span(stamps: list[Stamp]) -> dt.timedelta:
    return abs(stamps[-1].time - stamps[0].time)
