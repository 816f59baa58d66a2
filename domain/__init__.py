"""The clearing rules, their events and the state of the book. No I/O and no clock."""
