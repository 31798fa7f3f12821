"""Everything that Headrace works out, with no Qt and no network."""
