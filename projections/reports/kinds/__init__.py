"""One file for each report. The first line of its docstring is its help."""
