"""What a caller may give for a file."""

import os

File = str | os.PathLike[str]
