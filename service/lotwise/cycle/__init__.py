"""Requests in, answers out. Both are plain JSON values here, shaped as `lotwise_schemas` declares them."""

from typing import Any, TypeAlias

Json: TypeAlias = dict[str, Any]
