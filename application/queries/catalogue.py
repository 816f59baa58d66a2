"""Which reports there are. Importing this is quick."""

from exdate.projections.reports.catalogue import REPORT_NAMES, definition_of, help_of
from exdate.projections.reports.layout import Layout

__all__ = ["REPORT_NAMES", "Layout", "definition_of", "help_of"]
