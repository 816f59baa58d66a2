"""The read-only web console and JSON API."""
