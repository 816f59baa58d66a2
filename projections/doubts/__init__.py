"""Reads back what the rules of doubt look at, and the doubts that were recorded."""
