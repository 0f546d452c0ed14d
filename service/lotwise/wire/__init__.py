"""From what a caller sends to a validated request, for any route."""

from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]  # a JSON object, on its way in or out
