"""Rainfall-runoff equations as pure functions, each running many parameter sets in one array pass."""
