"""Raises doubts in a load or a close, puts them to the user, and records them."""
