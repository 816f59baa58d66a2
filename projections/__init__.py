"""SQL tables that events fill, and the queries on them."""
