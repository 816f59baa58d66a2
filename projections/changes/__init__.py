"""Who changed which input, why, and what it moved."""
