"""exdate: a clearing ledger for Hong Kong stock futures and options through corporate actions."""
