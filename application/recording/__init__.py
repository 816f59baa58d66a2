"""The use cases that write: load, cancel and close, and the corrections that they carry through."""
