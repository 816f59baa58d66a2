"""Every event of the journal: inputs, and the decisions made from them."""
