"""What each family of events puts into the tables."""
