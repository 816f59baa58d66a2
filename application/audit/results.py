"""What a verification answers."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    sequence: int | None  # the first event that it concerns, where there is one
    message: str


@dataclass(frozen=True)
class Checkpoint:
    """What a signer vouches for: this event had this hash."""

    sequence: int
    hash: str
    time: dt.datetime  # of signing, by the signer's clock


@dataclass(frozen=True)
class Verification:
    sequence: int  # how far the chain holds
    hash: str
    decisions: int  # that were recomputed
    faults: tuple[Fault, ...]  # earliest first
    expected_at: int | None = None  # the event that has the expected hash
    checkpoint: Checkpoint | None = None  # whose signature holds
    projections_compared: bool = True

    @property
    def ok(self) -> bool:
        return not self.faults
