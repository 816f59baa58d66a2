"""Reads stored events, and checks their hashes."""
