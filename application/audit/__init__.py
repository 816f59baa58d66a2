"""The use cases that check the journal, copy it and restore it."""
