"""From an edited rule to a submission: its exhibits, its letter, and what to know before filing it."""
