"""The SQL tables, and how events fill them."""
