"""From a table's bytes to checked rows."""
