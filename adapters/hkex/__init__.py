"""HKEX's own files."""
