"""The methods that write."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from exdate.adapters.files.paths import File
from exdate.application.books import Books
from exdate.application.queries import parameters
from exdate.application.queries.parameters import Day, checked
from exdate.domain.inputs.contents import Inputs
from exdate.domain.problems import BadParameter, Refused

if TYPE_CHECKING:
    from exdate.adapters.files.rows import Source, Value
    from exdate.application.recording.doubts.questions import Confirm
    from exdate.application.recording.results import ClosedDay, Recorded


class Recording(Books):
    def load(
        self,
        *sources: "Source",
        correction: bool = False,
        reason: str | None = None,
        dry_run: bool = False,
        mapping: File | None = None,
        restate: bool = False,
        cancel: Sequence[str] = (),
        set: Mapping[str, "Value"] | None = None,
        strict: bool = False,
        confirm: "Confirm | None" = None,
    ) -> "Recorded":
        """Record files, folders or rows in memory, all or nothing. A correction needs a reason.

        `restate` makes it a correction that also derives again the adjustments which the rows fed. `cancel` holds
        the ids of rows or actions to take back in the same commit. `set` supplies columns that a table lacks.
        `strict` refuses a doubt. `confirm` is shown the doubts before anything is written, and says whether to go on.
        """
        from exdate.adapters.files.inputs import read_inputs

        inputs = read_inputs(sources, mapping, self.progress, set=set) if sources or not cancel else Inputs()
        return self.record(
            inputs,
            correction=correction,
            reason=reason,
            dry_run=dry_run,
            restate=restate,
            cancel=cancel,
            strict=strict,
            confirm=confirm,
        )

    def cancel(
        self,
        id: str,
        *more: str,
        reason: str,
        kind: str | None = None,
        dry_run: bool = False,
        restate: bool = False,
        strict: bool = False,
        confirm: "Confirm | None" = None,
    ) -> "Recorded":
        """Take back rows, or withdraw an action. `kind` is needed only where two kinds share the id."""
        return self.record(
            Inputs(),
            reason=reason,
            dry_run=dry_run,
            restate=restate,
            cancel=(id, *more),
            kind=kind,
            strict=strict,
            confirm=confirm,
        )

    def reopen(self, from_date: Day, *, reason: str, dry_run: bool = False) -> "Recorded":
        """Reverse the closes from a day on. Their inputs stay."""
        from exdate.application.recording.reopen import reopen

        first = checked("from_date", from_date)
        return self.write(lambda writer: reopen(writer, first), _required(reason), keep=not dry_run)

    def record(
        self,
        inputs: Inputs,
        *,
        correction: bool = False,
        reason: str | None = None,
        dry_run: bool = False,
        restate: bool = False,
        cancel: Sequence[str] = (),
        kind: str | None = None,
        strict: bool = False,
        confirm: "Confirm | None" = None,
    ) -> "Recorded":
        from exdate.application.recording.commit import in_file_order
        from exdate.application.recording.doubts.questions import Questions
        from exdate.application.recording.load import Mending, Unchanged, load

        ids = [checked("id", key, parameters.text) for key in ([cancel] if isinstance(cancel, str) else cancel)]
        mending = Mending(correction or restate or bool(ids), restate, ids, kind)
        if mending.correction:
            reason = _required(reason)
        if inputs.broken:
            raise Refused(in_file_order(inputs.problems))
        questions = Questions(strict, None if dry_run else confirm)
        work = partial(load, inputs=inputs, mending=mending, questions=questions)
        try:
            return questions.answering(lambda: self.write(work, reason, create=not ids, keep=not dry_run))
        except Unchanged as unchanged:
            return unchanged.result

    def close(
        self,
        through: Day,
        *,
        dry_run: bool = False,
        each: Callable[["ClosedDay"], None] | None = None,
        strict: bool = False,
        confirm: "Confirm | None" = None,
    ) -> list["ClosedDay"]:
        """Close each open business day up to `through`. `each` hears of a day once it is durable."""
        from exdate.application.recording.close import Closing
        from exdate.application.recording.doubts.questions import Questions

        questions = Questions(strict, None if dry_run else confirm)
        closing = Closing(checked("through", through, parameters.day), dry_run, questions)
        if dry_run:
            self.write(closing.rehearse, keep=False)
        while not closing.finished:
            if day := questions.answering(lambda: self.write(closing.close_next)):
                closing.closed.append(day)
                if each:
                    each(day)
        return closing.closed


def _required(reason: str | None) -> str:
    if not (reason or "").strip():
        raise BadParameter("reason", "a correction needs one, for the auditors")
    return str(reason)
