"""What a file may hold. Each limit is far above real use, and keeps a damaged or hostile file in bounded memory."""

from exdate.domain.problems import Place, Refused

MB = 1 << 20

FILE_BYTES = 512 * MB
UNPACKED_BYTES = 512 * MB  # of everything in one zip or xlsx
PACKING_RATIO = 200  # real tables pack 5 to 30 times
FREELY_PACKED_BYTES = 16 * MB  # up to here any ratio will do
ZIP_MEMBERS = 10_000
TOML_BYTES = 1 * MB

# Opening a workbook may take this much, and more as the workbook grows.
SMALL_WORKBOOK_MEMORY = 256 * MB
SMALL_WORKBOOK_SECONDS = 20
WORKBOOK_MEMORY = 3072 * MB

WEB_PAGE_BYTES = 16 * MB
WEB_PAGE_TAG_BYTES = 256 * 1024  # of one tag, comment or script
WEB_PAGE_TAGS = 1_500_000  # which are counted before any is parsed
WEB_PAGE_TAGS_A_ROW = 50_000
WEB_PAGE_DEPTH = 200
WEB_PAGE_CELLS = 2_000_000

LINES = 20_000_000
LINE_BYTES = 64 * 1024
COLUMNS = 1_000
CELL_CHARACTERS = 200  # in a column that is read
TITLE_ROWS = 100  # above the header

LARGEST_AMOUNT = 10**13  # HK$, or shares

PROBLEMS_A_FILE = 1_000
NOTES_A_FILE = 20


def too_large(cause: str, place: Place) -> Refused:
    return Refused.because("too_large", cause, place)
