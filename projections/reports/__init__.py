"""The reports. Each is a function from a view and a selection to rows, which it streams."""
