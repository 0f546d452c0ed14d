"""From a row's cells to values in their fields' own units."""
