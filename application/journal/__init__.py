"""Where a ledger is stored: its database, its transactions and its one stream of events."""
