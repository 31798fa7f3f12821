"""Help for each step, and the manual, with no network."""
