"""What the ledger can be told."""
