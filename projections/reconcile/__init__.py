"""Gathers the ledger's side of each kind of statement."""
