"""The manual lists every table, and its mapping file works."""

import re

from exdate.domain.inputs.catalogue import TABLES
from tests.support.exports import RIGHT, trades_of
from tests.support.samples import ROOT, read


def test_every_table_is_listed_with_its_columns():
    rows = dict(re.findall(r"(?m)^\| ([^|]+) \| (.*)$", (ROOT / "docs/files.md").read_text().split("## Statements")[0]))
    for name, table in TABLES.items():
        columns = {column for column in (*table.required, *table.optional) if not column.startswith("loss_")}
        assert columns <= set(re.findall(r"\w+", rows[name].lower())), name


def test_the_mapping_file_of_the_manual_reads_an_export(tmp_path):
    (mapping,) = re.findall(r"(?s)```toml\n(.*?)```", (ROOT / "docs/exports.md").read_text())
    export = """Ticket;date;Participant A/C;series;side;qty;Price;Avg Price;Rate;Status;Book
1;03/18/2025;A;XYZM5;1;5;100;99,0;98;F;LIVE
2;03/18/2025;B;XYZM5;2;2;100;101,0;98;pf;LIVE
3;03/18/2025;B;XYZM5;2;2;100;101,0;98;C;LIVE
4;03/18/2025;B;XYZM5;2;2;100;101,0;98;F;TEST
"""
    assert trades_of(read(tmp_path, export, mapping)) == RIGHT
