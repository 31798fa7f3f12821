"""The curves of `power-law` and `entropy`, and the regions that carry them to a stream with no record."""
