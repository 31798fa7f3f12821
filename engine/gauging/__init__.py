"""From field readings to discharge: a file for each way of gauging, and the rating curve."""
