"""The only SQL: the ledger, and the tables that are derived from it."""
