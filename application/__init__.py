"""The journal, and the use cases that write to it."""
