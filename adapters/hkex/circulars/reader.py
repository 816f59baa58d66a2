"""Reads a circular by rules. What it does not find, or finds in two versions, it leaves unknown."""

from collections.abc import Sequence

from exdate.adapters.files import sources
from exdate.adapters.files.decoding import as_utf8, is_text
from exdate.adapters.files.findings import Findings
from exdate.adapters.hkex.circulars import PDF_START, contracts, pages, ratios
from exdate.adapters.hkex.circulars.legs import Move, legs_of, moves_in, summarised_moves
from exdate.adapters.hkex.circulars.revisions import called_off
from exdate.adapters.hkex.circulars.tables import TermsTable, tables_in
from exdate.adapters.hkex.circulars.terms import TermsReader, kinds_of
from exdate.adapters.hkex.circulars.text import Span, Text
from exdate.adapters.tables.mapping import Mapping
from exdate.domain.actions import Action
from exdate.domain.actions.drafts import Circular, DraftAction, Stated
from exdate.domain.inputs.table import Skipped
from exdate.domain.problems import Place, Refused

CALLED_OFF = "the circular seems to call this action off, and if so it is not to be loaded"
NO_CIRCULAR = (
    'no circular on a capital adjustment, since it has no table with "Underlying Stock" and "Corporate Action"'
)


def read_circular_file(path: str) -> Circular:
    """Raises Refused."""
    return read_uploaded_circular(path, sources.read_file(path, only=pages.MOST_BYTES + 1))


def read_uploaded_circular(name: str, data: bytes) -> Circular:
    """`data` is a PDF, or text in any encoding. Raises Refused."""
    file = sources.label_of(name)
    pages.check_size(file, len(data))
    try:
        if not data.startswith(PDF_START):
            if not is_text(data):
                raise Skipped("neither text nor a PDF, and so no circular")
            data = as_utf8(file, data, Mapping(), Findings())
        return read_circular(file, data)
    except Skipped as skipped:
        advice = "give HKEX's own PDF or its text, or write the action from `exdate template KIND`"
        raise Refused.because("not_a_circular", f"this is {skipped}; {advice}", Place(file)) from None


def read_circular(file: str, data: bytes) -> Circular:
    """`data` is a PDF or UTF-8 text. Raises Skipped if it is no circular."""
    text = Text(pages.pages_of(file, data))
    tables = tables_in(text)
    if not tables:
        raise Skipped(NO_CIRCULAR)
    moves, circular = _moves_by_table(text, tables), Circular(file, [], [], [])
    for table, own in zip(tables, moves, strict=True):
        filled = [move.target for others in moves if others is not own for move in others]
        _read_table(circular, text, table, tables, own, filled)
    return circular


def _moves_by_table(text: Text, tables: list[TermsTable]) -> list[list[Move]]:
    """A move belongs to the table above it, unless its code is another table's alone."""
    found: list[list[Move]] = [[] for _ in tables]
    for n, table in enumerate(tables):
        for move in list(moves_in(text, Span(max(table.rows[0].start, table.codes_row.end), table.section.end))):
            owners = [m for m, each in enumerate(tables) if move.source in each.codes]
            owner = n if n in owners or not owners else owners[0]
            found[owner].append(move)
            if tables[owner].section.end - tables[owner].span.end < 200 and owner != n:
                # The tables stand together, and what follows them speaks of all. No figure in it is surely one's.
                for each in (table, tables[owner]):
                    each.section, each.shares_section = each.span, True
    return [moves or list(summarised_moves(text, table)) for moves, table in zip(found, tables, strict=True)]


def _read_table(
    circular: Circular,
    text: Text,
    table: TermsTable,
    tables: list[TermsTable],
    moves: Sequence[Move],
    filled: Sequence[str],
) -> None:
    kinds = kinds_of(text, table, table.alone)
    changes_size = any("new_size" in kind.own_terms for kind, _ in kinds)
    standard = contracts.standard_code(text, table).value
    size = contracts.size_of(text, table, str(standard), changes_size).value if standard else None
    reader = TermsReader(text, table, tables, size)
    legs = legs_of(text, table, moves, kinds[0][0].leg_terms if kinds else Action.leg_terms, filled)
    tiers = contracts.fee_tiers(text, table, [code for leg in legs if (code := leg.code("to"))])
    for leg in legs:
        if tier := tiers.get(leg.code("to") or ""):
            leg.terms["fee_tier"] = tier

    for n, terms in enumerate(reader.read([kind for kind, _ in kinds])):
        if not kinds:
            draft = DraftAction({"kind": text.stated(None, table.rows[0], "no kind that exdate knows"), **terms}, legs)
        else:
            kind, words = kinds[n]
            name = Stated(kind.model_fields["kind"].default, text.where(words.start()), text.words(*words.span()))
            draft = DraftAction({"kind": name, **terms}, list(legs), ruled_out=dict(reader.ruled_out(kind, terms)))
            circular.notes.extend(ratios.check(draft, kind, reader, alone=len(kinds) == 1))
        if off := called_off(text, table, "|".join(kind.named.words for kind, _ in kinds)):
            draft.called_off = draft.terms["ex_date"] = text.stated(None, off, CALLED_OFF)
            circular.notes.append(f"{draft.called_off.where}: {draft.called_off.remark}")
        _add(circular, draft)
    circular.notes.extend(reader.warnings)
    if len(kinds) > 1:
        where = text.where(table.rows[0].start)
        circular.notes.append(f"{where}: the row names {len(kinds)} actions; check their order and their basis")
    known = {(each.code, each.product) for each in circular.contracts}
    found = contracts.contracts_of(text, table, legs, changes_size, table.alone)
    circular.contracts.extend(
        each for each in found if (each.code, each.product) not in known and each.code not in filled
    )


def _add(circular: Circular, draft: DraftAction) -> None:
    """One action may have a table for its futures and another for its options."""
    for other in circular.actions:
        if all(other.value(name) == draft.value(name) for name in {*other.terms, *draft.terms} - {"company"}):
            have = {(leg.product, leg.code("from"), leg.code("via")) for leg in other.legs}
            other.legs += (leg for leg in draft.legs if (leg.product, leg.code("from"), leg.code("via")) not in have)
            return
    circular.actions.append(draft)
