"""Each file format that can hold a table, read as a grid of text."""
