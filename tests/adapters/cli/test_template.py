import re

import pytest

from exdate.adapters.files.inputs import read_inputs
from exdate.adapters.files.statements import read_statements
from exdate.adapters.output.table_templates import table_templates, template
from exdate.domain.actions import Action
from exdate.domain.inputs.catalogue import TABLES
from tests.support.books import exdate
from tests.support.samples import save


@pytest.mark.parametrize("kind", Action.kinds)
def test_an_actions_template_loads_and_shows_every_term(books, kind):
    text = template(kind)
    loaded = books.load(books.file("table", template("contracts")), books.file("action", text))
    assert loaded.new["action"] == 1
    terms = Action.kinds[kind].model_fields.keys() - {"futures", "options", "ratio"}
    assert terms <= set(re.findall(r"(?m)^(?:# )?(\w+) = ", text))
    # Each optional term is sound too. An entitlement ratio would take the place of the two counts.
    uncommented = re.sub(r"(?m)^# (?=\w+ = )(?!entitlement_ratio)", "", text)
    [(action, _)] = read_inputs([books.file("action", uncommented)]).actions
    assert action.company in uncommented and action.gives.english.endswith(".") and action.gives.chinese.endswith("。")


@pytest.mark.parametrize("name", TABLES)
def test_a_tables_template_is_read_as_a_table(tmp_path, name):
    inputs = read_inputs([save(tmp_path, template(name))])
    assert inputs.problems == [] and len(inputs.tables) + len(inputs.trades) == 1


def test_the_statements_have_templates_too(tmp_path):
    read = read_statements([save(tmp_path, template(each), each) for each in ("position_statement", "cash-statement")])
    assert (len(read.positions), len(read.cash)) == (1, 1)


def test_the_command_lists_the_kinds_suggests_one_and_overwrites_nothing(tmp_path):
    listed = exdate("template").stdout
    assert all(name in listed for name in (*Action.kinds, *table_templates()))
    assert exdate("template", "opening", "positions").stdout == template("opening_positions")
    assert "did you mean spin_off?" in exdate("template", "spinoff", status=2).stderr
    mine = save(tmp_path, "mine")
    exdate("template", "trades", "--output", mine, status=2)
    assert mine.read_text() == "mine"
