"""From the rows of a price list to one item with its offers."""
