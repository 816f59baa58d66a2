"""Reads input files."""
