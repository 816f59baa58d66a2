"""Action files."""

from decimal import Decimal

import pytest

from tests.support.samples import ACTION, read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "big5hkscs"])
def test_an_unquoted_ratio_stays_exact_however_the_file_is_saved(tmp_path, encoding):
    text = f"# 和記黃埔合併\n{ACTION}".replace("\n", "\r\n")
    ((action, place),) = read(tmp_path, text.encode(encoding)).actions
    assert (action.new_shares, action.into, action.futures[0].to) == (Decimal("0.684"), "00001", "CKF")
    assert place[:2] == (str(tmp_path / "table.csv"), 2)


@pytest.mark.parametrize(
    ("old", "new", "line", "column", "cause"),
    [
        ("new_shares", "new_share", 6, "new_share", "did you mean new_shares?"),
        ('"merger"', '"merge"', 2, "kind", "did you mean merger?"),
        ('kind = "merger"\n', "", 1, "kind", "has no kind"),
        ("into = 1\n", "", 1, "into", "a merger needs into"),
        ("0.684", "nan", 6, "new_shares", "not a plain decimal"),
        ("0.684", "-1", 6, "new_shares", "must be greater"),
        ("0.684", "0,684", 6, "new_shares", "not valid TOML"),
        ("2015-06-03", '"3 June"', 7, "ex_date", "not a date"),
        ("into = 1", "into = 13", 4, "into", "the underlying itself"),
        ("[[options]]\nfrom", "[[options]]\nform", 14, "form", "did you mean from?"),
        ("[[options]]\n", "[[options]]\nratio = 0.5\n", 14, "ratio", "move it above"),
        ("[[options]]", "[options]", 13, "options", "double brackets"),
        ("[[options]]", '[[futures]]\nfrom = "HWA"\nto = "!"\n[[options]]', 15, "to", "not an HKATS code"),
    ],
)
def test_a_bad_term_is_refused_at_its_line(tmp_path, old, new, line, column, cause):
    inputs = read(tmp_path, ACTION.replace(old, new))
    (problem,) = inputs.problems
    assert problem.place[1:3] == (line, column)
    assert cause in problem.message
    assert (inputs.actions, inputs.broken) == ([], True)


def test_every_bad_term_is_listed_in_one_run(tmp_path):
    inputs = read(tmp_path, ACTION.replace("0.684", "0").replace('"00013"', '"HWL"'))
    assert [problem.place.column for problem in inputs.problems] == ["underlying", "new_shares"]
