"""One file for each kind of corporate action: its terms, its formula and its wording."""
