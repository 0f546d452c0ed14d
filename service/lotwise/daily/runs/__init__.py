"""Whole requests: many items, each with its own answer or error, spread over the cores."""
