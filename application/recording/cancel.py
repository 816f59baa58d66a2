"""Reverses a trade or an exercise, or withdraws an action."""

from typing import Literal

from exdate.application.journal.writer import Writer
from exdate.application.recording.commit import InputCommit
from exdate.application.recording.results import Recorded
from exdate.domain.actions import Action
from exdate.domain.actions.amendments import can_be_withdrawn
from exdate.domain.events.event import Event
from exdate.domain.events.inputs import ActionWithdrawn, ExerciseCancelled, TradesCancelled
from exdate.domain.inputs.kinds.exercises import Exercise
from exdate.domain.problems import Refused
from exdate.projections.books.inputs import versions
from exdate.projections.books.market import action_states
from exdate.projections.books.trades import trade_versions

Cancellable = Literal["trade", "exercise", "action"]


def cancel(writer: Writer, key: str, kind: Cancellable | None) -> Recorded:
    commit, view = InputCommit(writer), writer.view()
    known = {
        "trade": trade_versions(view, [key]),
        "exercise": versions(view, Exercise, [key]),
        "action": versions(view, Action, [key]),
    }
    found = {noun: history[key][-1] for noun, history in known.items() if history and kind in (None, noun)}
    if not found:
        raise Refused.because("unknown_id", f"no {kind or 'trade, exercise or action'} has the id {key}; check it")
    if len(found) > 1:
        raise Refused.because("ambiguous_id", f"{key} is the id of a {' and an '.join(found)}; say which with --kind")
    noun, (row, place, standing) = found.popitem()
    if not standing or (noun == "action" and commit.before.actions[key].withdrawn_after is not None):
        raise Refused.because("already_cancelled", f"{noun} {key} is already cancelled", place)

    event: Event
    if noun == "trade":
        event = TradesCancelled(trades=(row,))
    elif noun == "exercise":
        event = ExerciseCancelled(exercise=row)
    elif can_be_withdrawn(row, action_states(view).get(key)):
        event = ActionWithdrawn(action=key)
    else:
        advice = "; end a spin-off that is called off with `ratio = 1`" if row.kind == "spin_off" else ""
        raise Refused.because("adjustment_final", f"{key} has moved positions, so it cannot be withdrawn{advice}")
    commit.record([(event, "")])
    commit.accept(correction=True)
    return Recorded(writer.sequence, cancelled={noun: 1}, postings=commit.postings, warnings=tuple(commit.warnings))
