"""One file for each command, whose function has the same name. The reports' commands are made in `reports.py`."""
