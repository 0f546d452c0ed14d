"""A shop's files joined to the daily model, and its answers as tables."""
