"""The walkthrough does what its page says."""

import re
import shlex
import shutil

from tests.support.books import EXAMPLES, ROOT, exdate

PAGE = (ROOT / "docs/walkthrough.md").read_text(encoding="utf-8")
STEPS = re.findall(r"```(console|diff)\n(.*?)\n```", PAGE, re.S)


def test_it_takes_five_commands_and_one_edit():
    assert (PAGE.count("$ exdate "), PAGE.count("```diff")) == (5, 1)


def test_every_step_prints_what_the_page_shows(tmp_path, monkeypatch):
    folder = shutil.copytree(EXAMPLES / "walkthrough", tmp_path / "walkthrough")
    monkeypatch.chdir(folder)
    for kind, block in STEPS:
        first, *rest = block.splitlines()
        if kind == "diff":
            [terms] = folder.glob("drafts/*.toml")
            terms.write_text(terms.read_text().replace(first[1:], rest[0][1:]))
        else:
            done = exdate(*shlex.split(first)[2:])
            assert [line for line in rest if line not in (done.stdout + done.stderr).splitlines()] == []
    notice = next(folder.glob("notices/*/C1001.html")).read_text(encoding="utf-8")
    assert all(figure in PAGE and figure in notice for figure in ("95.06", "1,053.0191"))
