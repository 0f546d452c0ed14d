"""The shop, day by day: random demand, dates, and lots that age."""
