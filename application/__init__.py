"""The use cases: the only way from an adapter to the books."""
