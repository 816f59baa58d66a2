"""Figures that are allowed but are probably slips. The rules look at a day after its close, and change nothing."""
