"""Bytes to JSON values, within the limits, keeping what validation needs in order to refuse a field by name."""

import codecs
import json
from collections.abc import Callable
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..errors import LotwiseError, invalid, printable, too_large
from ..runtime.settings import Settings

VALUES_PER_ITEM, CONTAINERS_PER_ITEM = 80, 16
FEWEST_ITEMS = 10_000  # so that a low max_items still leaves room for the values of a sweep
NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
DEPTH_CHANGE = np.zeros(256, np.int8)
DEPTH_CHANGE[list(b"[{")], DEPTH_CHANGE[list(b"]}")] = 1, -1
BLOCK = 1 << 20


class ValueLimit(NamedTuple):
    """The most that a route's JSON may hold. Parsing takes some 70 bytes a value, so they are counted first."""

    values: int
    containers: int  # objects and arrays
    enough_for: str  # such as "100,000 items"
    setting: str  # the one that raises it


def limit_for_items(settings: Settings) -> ValueLimit:
    items = max(settings.max_items, FEWEST_ITEMS)
    return ValueLimit(VALUES_PER_ITEM * items, CONTAINERS_PER_ITEM * items, f"{items:,} items", "max_items")


class Marker(Enum):
    REPEATED = "repeated"  # the value of a key that appears twice. No field accepts it


def object_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                members[key] = Marker.REPEATED
            seen.add(key)
    return members


DECODER = json.JSONDecoder(object_pairs_hook=object_of)


def as_utf8(data: bytes, charset: str) -> bytes:
    encoding: str = json.detect_encoding(data)
    if encoding == "utf-8" and charset:
        try:
            encoding = codecs.lookup(charset).name
            "".encode(encoding)  # some codecs are not text encodings
        except (LookupError, ValueError):
            raise LotwiseError("unsupported_media_type", f"unknown charset {printable(charset)}; use utf-8") from None
    return data if encoding == "utf-8" else data.decode(encoding).encode()


def depth_of(data: bytes) -> int:
    structure = np.frombuffer(data.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, NOT_STRUCTURE), np.uint8)
    deepest, depth, in_text = 0, 0, False
    for start in range(0, len(structure), BLOCK):
        block = structure[start : start + BLOCK]
        quoted = np.logical_xor.accumulate(block == ord('"')) ^ in_text
        depths = depth + np.cumsum(np.where(quoted, 0, DEPTH_CHANGE[block]))
        deepest, depth, in_text = max(deepest, int(depths.max())), int(depths[-1]), bool(quoted[-1])
    return deepest


def check_shape(data: bytes, settings: Settings, limit_for: Callable[[Settings], ValueLimit]) -> None:
    containers = data.count(b"{") + data.count(b"[")
    if containers <= settings.max_json_depth and len(data) < BLOCK:
        return
    if depth_of(data) > settings.max_json_depth:
        raise too_large("", f"the JSON is nested more than {settings.max_json_depth} deep", "max_json_depth")
    limit = limit_for(settings)
    if containers > limit.containers or data.count(b",") > limit.values:
        raise too_large(
            "", f"the JSON holds more values than {limit.enough_for} need; split the request", limit.setting
        )


def parse_json(
    data: bytes, settings: Settings, charset: str = "", limit_for: Callable[[Settings], ValueLimit] = limit_for_items
) -> Any:
    try:
        data = as_utf8(data, charset)
        check_shape(data, settings, limit_for)
        return DECODER.decode(data.decode())
    except UnicodeError:
        raise invalid("", "the body is not UTF-8; encode it so, or name its charset in Content-Type") from None
    except json.JSONDecodeError as error:
        raise invalid("", f"the body is not JSON: {error.msg} at line {error.lineno}, column {error.colno}") from None
    except ValueError:
        raise invalid("", "the body holds a number with thousands of digits") from None
