"""One file for each kind of input table: its row, its event, its columns and their names."""
