"""Gathers what a margin run needs."""
