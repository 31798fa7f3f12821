"""From a file as people keep it, through a grid of cells and its layout, to dated values with units."""
