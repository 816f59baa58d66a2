"""Margin now and before the trade: the close, run ahead over the open days."""
