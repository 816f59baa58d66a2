"""Opens the files that a user gives, and hands each to its reader."""
