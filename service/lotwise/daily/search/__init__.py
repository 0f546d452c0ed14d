"""Searches for the best rule and the best order. They hand candidates to the compiled shelf, a few at a time."""
