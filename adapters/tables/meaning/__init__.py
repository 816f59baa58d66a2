"""The columns that are not ours, but may change what a row means."""
