"""Reads back inputs, the market and holdings as they stood at any point."""
