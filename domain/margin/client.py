"""What a participant asks of its client."""

import datetime as dt
from decimal import Decimal

from exdate.domain.inputs.kinds.client_margin_rates import ClientMarginRate
from exdate.domain.numbers import EXACT, dollars

USUAL_RATE = ClientMarginRate(dt.date.min, initial_factor=Decimal("1.33"), maintenance_factor=Decimal("0.8"))


def client_margin(margin: Decimal, rate: ClientMarginRate) -> tuple[Decimal, Decimal]:
    """Initial and maintenance, each truncated to dollars."""
    initial = int(EXACT.multiply(margin, rate.initial_factor))
    return dollars(initial * 100), dollars(int(EXACT.multiply(initial, rate.maintenance_factor)) * 100)


def margin_call(equity: Decimal, initial: Decimal, maintenance: Decimal) -> Decimal:
    """Below maintenance, an account is called back up to initial."""
    return EXACT.subtract(initial, equity) if equity < maintenance else dollars(0)
