"""The journal and the use cases."""
