"""Working a gauging out from its readings, and rating water levels."""
