"""The manual's examples run, and its links lead somewhere."""

import re
import shlex

import pytest

import exdate as exdate_package
from exdate.adapters.cli.main import COMMANDS
from exdate.projections.reports.catalogue import REPORT_NAMES, definition_of
from exdate.projections.reports.selection import Selection
from tests.support.books import EXAMPLES, ROOT, exdate

PAGES = [ROOT / "README.md", EXAMPLES / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)


def test_the_python_examples_run(elsewhere):
    examples = blocks("docs/python.md", "python")
    assert examples
    for example in examples:
        assert "assert" in example
        exec(example, {})


def test_every_exported_name_is_documented():
    text = (ROOT / "docs/python.md").read_text()
    assert [name for name in exdate_package.__all__ if not re.search(rf"`(exdate\.)?{name}\b", text)] == []


def test_the_commands_in_the_manual_print_what_it_shows(elsewhere):
    sessions = "".join(blocks("README.md", "console") + blocks("docs/commands.md", "console")).split("$ exdate ")[1:]
    assert len(sessions) > 4
    for command, _, shown in (each.partition("\n") for each in sessions):
        assert shown in exdate(*shlex.split(command)).stdout


def test_every_command_and_column_is_documented():
    text = "".join(page.read_text() for page in PAGES).replace("SERIES", "code, expiry, right, strike")
    assert [name for name in COMMANDS if f"`{name}" not in text] == []
    assert [
        name
        for name in REPORT_NAMES
        if f"`{name}` | {', '.join(definition_of(name).columns(Selection()))} |" not in text
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    links = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
