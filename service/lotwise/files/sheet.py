"""The cell types, under the name by which the rows and the writers import them."""

from .sheets import Cell, Unreadable, text_of

__all__ = ["Cell", "Unreadable", "text_of"]
