"""The methods that write."""

from collections.abc import Callable
from typing import Literal

from exdate.adapters.files.paths import File
from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.parameters import Day, checked
from exdate.application.recording.results import ClosedDay, Recorded
from exdate.domain.inputs.contents import Inputs
from exdate.domain.problems import BadParameter, Refused


class Recording(Books):
    def load(
        self,
        *paths: File,
        correction: bool = False,
        reason: str | None = None,
        dry_run: bool = False,
        mapping: File | None = None,
    ) -> Recorded:
        """Record files or folders, all or nothing. A correction needs a reason."""
        from exdate.adapters.files.inputs import read_inputs

        inputs = read_inputs(paths, mapping, self.progress)
        return self.record(inputs, correction=correction, reason=reason, dry_run=dry_run)

    def record(
        self, inputs: Inputs, *, correction: bool = False, reason: str | None = None, dry_run: bool = False
    ) -> Recorded:
        from exdate.application.recording.commit import in_file_order
        from exdate.application.recording.load import load

        if correction:
            reason = _required(reason)
        if inputs.broken:
            raise Refused(in_file_order(inputs.problems))
        return self.write(lambda writer: load(writer, inputs, correction), reason, create=True, keep=not dry_run)

    def cancel(
        self, id: str, *, reason: str, kind: Literal["trade", "exercise", "action"] | None = None, dry_run: bool = False
    ) -> Recorded:
        """Reverse a trade or an exercise, or withdraw an action. `kind` is needed only where they share the id."""
        from exdate.application.recording.cancel import cancel

        key = checked("id", id, parameters.text)
        return self.write(lambda writer: cancel(writer, key, kind), _required(reason), keep=not dry_run)

    def close(
        self, through: Day, *, dry_run: bool = False, each: Callable[[ClosedDay], None] | None = None
    ) -> list[ClosedDay]:
        """Close each open business day up to `through`. `each` hears of a day once it is durable."""
        from exdate.application.recording.close import Closing

        closing = Closing(checked("through", through, parameters.day), dry_run)
        if dry_run:
            self.write(closing.rehearse, keep=False)
        while not closing.finished:
            if day := self.write(closing.close_next):
                closing.closed.append(day)
                if each:
                    each(day)
        return closing.closed


def _required(reason: str | None) -> str:
    if not (reason or "").strip():
        raise BadParameter("reason", "a correction needs one, for the auditors")
    return str(reason)
