"""Files in and out: `sheets` gives cells, `items` reads an item list from them, and `tables` writes the answers."""
