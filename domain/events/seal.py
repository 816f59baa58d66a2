"""What the last event of a commit says of the tables beside the journal."""

from exdate.domain.frozen import Frozen


class Seal(Frozen):
    """Lets the next command check what it reads there. It is no part of the books: a replay passes over it."""

    layout: int  # the version of the tables. Under any other, the two digests say nothing
    tables: str  # SHA-256
    snapshot: str  # SHA-256; blank before the first close
