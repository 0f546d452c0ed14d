"""Items that share a supplier: when to order from it, and what goes on the order."""
