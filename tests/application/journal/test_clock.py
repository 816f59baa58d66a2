"""One command under a wrong clock spoils no other command's time."""

import datetime as dt
from types import SimpleNamespace

import pytest

from exdate.application.journal import writer

START = dt.datetime(2024, 1, 1, 10, tzinfo=dt.UTC)
DAY = dt.timedelta(days=1)


def set_clock(monkeypatch, now):
    monkeypatch.setattr(writer, "dt", SimpleNamespace(**vars(dt) | {"datetime": SimpleNamespace(now=lambda zone: now)}))


@pytest.mark.parametrize("wrong_one", [0, 3, 6])
@pytest.mark.parametrize("error", [14_000 * DAY, -8_000 * DAY, 2.5 * DAY, -2.5 * DAY], ids=lambda error: error.days)
def test_times_and_known_at_stay_right_around_a_wrong_clock(books, monkeypatch, wrong_one, error):
    if (wrong_one, error) == (0, 2.5 * DAY):
        wrong_one = 1  # with nothing before it, a first command that is a little ahead looks right
    sequences = []
    for n in range(7):
        set_clock(monkeypatch, START + n * DAY + (error if n == wrong_one else 0 * DAY))
        sequences.append(books.given(accounts=f"A{n},house").sequence)
    times = {each.sequence: each.time for each in books.follow()}
    for n in set(range(7)) - {wrong_one}:
        assert times[sequences[n]] == START + n * DAY
        assert books.status(known_at=START + n * DAY + DAY / 24).sequence == sequences[n]


def test_a_report_says_when_it_leaves_out_an_event_whose_time_is_unknown(books, monkeypatch):
    first = books.given(accounts="A,house").sequence
    set_clock(monkeypatch, dt.datetime.now(dt.UTC) + 14_000 * DAY)
    books.given(accounts="B,house")
    with books.view(known_at=dt.datetime.now(dt.UTC)) as view:
        assert view.sequence == first and "under a wrong clock" in view.notes[0]
