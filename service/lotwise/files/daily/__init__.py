"""A shop's exports as the body of a daily request: sales, stock, open orders, suppliers and a calendar."""
