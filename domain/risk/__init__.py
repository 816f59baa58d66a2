"""Margin and position limits."""
