"""What a connector did when it wrote."""

from collections import defaultdict
from dataclasses import dataclass, field

from lotwise_schemas import Notice


@dataclass
class Written:
    """Products are known by their position in the shop."""

    done: list[str] = field(default_factory=list)  # sentences for the buyer
    failures: list[str] = field(default_factory=list)
    warnings: dict[int, list[Notice]] = field(default_factory=lambda: defaultdict(list))
