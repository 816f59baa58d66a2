"""Writes a circular's drafts into a folder, without overwriting anything."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from exdate.adapters.output.action_files import drafted_action
from exdate.domain.actions.drafts import UNKNOWN, Circular, DraftContract, Stated
from exdate.domain.problems import Place, Problem, Refused

CONTRACT_TERMS = ("underlying", "size", "standard_code", "position_limit", "fee_tier")


class Drafted(NamedTuple):
    files: tuple[Path, ...]
    unknown: tuple[str, ...]  # each "?", with its file and the reason
    warnings: tuple[str, ...]


def write_drafts(circular: Circular, folder: Path) -> Drafted:
    texts, unknown = draft_texts(circular, _contracts_path(folder, circular))
    _write_new(folder, texts)
    return Drafted(tuple(texts), unknown, tuple(circular.warnings))


def draft_texts(circular: Circular, contracts: Path = Path("contracts.csv")) -> tuple[dict[Path, str], tuple[str, ...]]:
    """Each file's text, and each "?" in them. The actions go beside `contracts`."""
    texts: dict[Path, str] = {}
    unknown: list[str] = []
    for action in circular.actions:
        path = contracts.parent / f"{action.id}.toml"
        while path in texts:
            path = path.with_stem(f"{path.stem}-next")
        texts[path] = drafted_action(action, Path(circular.file).name, path.stem)
        unknown += (_unknown(path, term, stated) for term, stated in action.unknown)
    if circular.contracts:
        path = contracts
        texts[path] = _contracts_table(circular.contracts)
        terms = (
            (f"{term} of {each.code}", stated) for each in circular.contracts for term, stated in each.terms.items()
        )
        unknown += (_unknown(path, term, stated) for term, stated in terms if stated.value is None)
        unknown += (f"{path}: product of {each.code} is unknown" for each in circular.contracts if not each.product)
    return texts, tuple(dict.fromkeys(unknown))


def _unknown(path: Path, term: str, stated: Stated) -> str:
    return f'{path}: {term} is "{UNKNOWN}": {stated.remark}{f" ({stated.where})" if stated.where else ""}'


def _contracts_path(folder: Path, circular: Circular) -> Path:
    """Several circulars may share a folder, so the plain name goes to the first."""
    plain = folder / "contracts.csv"
    if not circular.contracts:
        return plain
    own = folder / f"contracts-{circular.contracts[0].code}.csv"
    codes = "|".join(each.code for each in circular.contracts).encode()
    with suppress(OSError):
        if own.exists() or not re.search(rb"\b(%b)\b" % codes, plain.read_bytes()):
            return own
    return plain


def _contracts_table(contracts: Sequence[DraftContract]) -> str:
    file = io.StringIO()
    writer = csv.DictWriter(file, ("code", "product", *CONTRACT_TERMS, "remarks"), lineterminator="\n")
    writer.writeheader()
    for each in contracts:
        cells = {term: UNKNOWN if stated.value is None else stated.value for term, stated in each.terms.items()}
        places = "; ".join(f"{term} from {stated.where}" for term, stated in each.terms.items() if stated.value)
        writer.writerow({"code": each.code, "product": each.product or UNKNOWN, **cells, "remarks": places})
    return file.getvalue()


def _write_new(folder: Path, texts: dict[Path, str]) -> None:
    """All or nothing. A file that already holds its draft is left as it is."""
    written: list[Path] = []
    try:
        there = {path for path in texts if path.exists() or path.is_symlink()}
        if edited := [path for path in texts if path in there and not _holds(path, texts[path])]:
            message = (
                "this file differs from the draft, and is never overwritten; draft into another folder, "
                "and if it came from another circular on the same action, give both circulars to one `draft`"
            )
            raise Refused(Problem("file_exists", message, Place(str(path))) for path in edited)
        folder.mkdir(parents=True, exist_ok=True)
        for path in texts.keys() - there:
            with path.open("xb") as file:
                written.append(path)
                file.write(texts[path].encode())
    except OSError as error:
        for path in written:
            path.unlink(missing_ok=True)
        raise Refused.because("cannot_write", f"cannot be written: {error.strerror}", Place(str(folder))) from None


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.stat().st_size == len(text.encode()) and path.read_bytes() == text.encode()
