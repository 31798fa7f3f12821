"""From the readings in a study to checked, gap-free series that a method can use."""
