"""`exdate.Ledger`, put together from its jobs."""

from exdate.adapters.python.actions import Actions
from exdate.adapters.python.audit import Auditing
from exdate.adapters.python.explain import Explaining
from exdate.adapters.python.margin import Margin
from exdate.adapters.python.reconcile import Reconciling
from exdate.adapters.python.recording import Recording


class Ledger(Recording, Margin, Explaining, Actions, Reconciling, Auditing):
    """One participant's books. A method that raises `Refused` has written nothing."""
