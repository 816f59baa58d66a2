"""What every event is."""

from typing import Annotated, Any, ClassVar, TypeVar

from pydantic import PlainSerializer, PlainValidator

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


def _nested(value: Any) -> Event:
    return value if isinstance(value, Event) else Event.names[value["name"]].model_validate(value["data"])


E = TypeVar("E", bound=Event)
# An event inside another, stored under its own name.
Nested = Annotated[
    E,
    PlainValidator(_nested),
    PlainSerializer(lambda event: {"name": type(event).__name__, "data": event.model_dump(mode="json")}),
]
