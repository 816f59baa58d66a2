"""The ids of rows whose file gave them none. Ledgers hold them, so their form cannot change."""

MADE_ID = "auto-"
DIGITS = 14  # of the digest


def made_id(digest: str, marks: str, ordinal: int) -> str:
    """`marks` has `t` if the row's time went into the digest, and `n` if its order's number did."""
    return f"{MADE_ID}{digest}{marks}-{ordinal}"


def marks_of(key: str) -> str | None:
    """None for an id that a file gave. Equal rows get equal ids only if their marks are the same."""
    return key[len(MADE_ID) + DIGITS :].partition("-")[0] if key.startswith(MADE_ID) else None
