"""Holds statements against the ledger, and names a cause where the numbers prove one."""
