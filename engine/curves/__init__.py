"""Flow duration curves, and how well flows agree."""
