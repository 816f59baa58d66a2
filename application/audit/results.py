"""What a verification answers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    sequence: int | None  # the first event that it concerns, where there is one
    message: str


@dataclass(frozen=True)
class Verification:
    sequence: int  # how far the chain holds
    hash: str
    decisions: int  # that were recomputed
    faults: tuple[Fault, ...]  # earliest first
    expected_at: int | None = None  # the event that has the expected hash

    @property
    def ok(self) -> bool:
        return not self.faults
