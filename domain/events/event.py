"""What every event is."""

from typing import Any, ClassVar

from exdate.domain.frozen import Frozen


class Event(Frozen):
    """A class's name is its name in the journal, for good."""

    names: ClassVar[dict[str, type["Event"]]] = {}
    version: ClassVar[int] = 1

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        Event.names[cls.__name__] = cls

    def summary(self) -> str:
        raise NotImplementedError
