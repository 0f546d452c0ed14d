"""The id that an entry of a batch is answered under."""

from ..runtime.settings import Settings


def id_text(text: object, settings: Settings) -> str | None:
    """An item's id, even if the item is invalid."""
    if not isinstance(text, str) or len(text) > settings.max_text_length:
        return None
    return text.encode(errors="replace").decode()
