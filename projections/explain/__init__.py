"""From a cash row or a position back to its formula, its events and the lines of its source files."""
