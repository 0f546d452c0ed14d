"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

from ..cycle import Json
from ..cycle.advice import notice
from ..errors import LotwiseError, invalid, printable

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# In order of preference: a few accented letters fit several equally well.
CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman", "cp850"),
]
FOREIGN_CELL = re.compile(rb"[^,;\t\r\n]{0,40}[\x80-\xff][^,;\t\r\n]{0,80}")
SYMBOL_IN_WORD = re.compile("[A-Za-zà-ÿ][¡-¬¯±-³¶¸¹¼-¿ˆ˜‚„†‡‰‹ƒŠŒ][a-zà-ÿ]")  # a letter of another code page
POUNDS, RUN = re.compile(rb"(?<![\x80-\xff])\xa3 ?[0-9]"), re.compile(rb"[\x80-\xff]{3}")
SAMPLE = 1 << 20


def guess_code_page(data: bytes) -> str:
    """From the cells that are not ASCII, since thousands of digits would drown them."""
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 40, 0) if first else 0
    cells = list(dict.fromkeys(FOREIGN_CELL.findall(data[start : start + SAMPLE])))
    words = [cell for cell in cells if re.search(rb"[A-Za-z]|[\x80-\xff]{3}", cell)]
    scores = {}
    for name in CODE_PAGES:
        for match in from_bytes(b" ".join(words[:200] or cells[:200]), cp_isolation=[name], threshold=1.0):
            scores[name] = match.chaos - match.coherence / 10 + 0.3 * bool(SYMBOL_IN_WORD.search(str(match)))
    # Western text has its accents one or two at a time, and its pound signs before digits.
    if (
        not words
        or POUNDS.search(b" ".join(cells))
        or (scores.get("cp1252", 1.0) < 0.2 and not RUN.search(b" ".join(words)))
    ):
        scores["cp1252"] = -1.0 if "cp1252" in scores else 2.0
    best = min(scores.values(), default=0.0)
    return next((name for name, score in scores.items() if score <= best + 0.06), "cp1252")


def decode(data: bytes, encoding: str) -> tuple[str, list[Json]]:
    """A byte-order mark wins over the caller's `encoding`, and that over a guess. A guess comes with a warning."""
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), encoding)
    head, warnings = data[:4096], []
    if not encoding and head.count(0) > len(head) // 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if not encoding:
        try:
            return data.decode(), []
        except UnicodeDecodeError:
            text = data.decode(errors="replace")
            damaged = text.count("\ufffd")
            if len(text) - len(text.encode("ascii", "ignore")) >= 3 * damaged:  # no code page is so like UTF-8
                message = f"The file is UTF-8 but for {damaged:,} bytes, which were read as “\ufffd”."
                return text, [notice("damaged_text", message)]
            encoding = guess_code_page(data)
            message = f"The file is not UTF-8, and was read as {encoding}. If names look wrong, give its encoding."
            warnings.append(notice("guessed_encoding", message))
    try:
        text = data.decode(encoding)
        text.encode()  # some codecs let a lone surrogate through
    except UnicodeError:
        message = (
            f"the file is not valid {printable(encoding)} text; save it as CSV UTF-8 or XLSX, or give its encoding"
        )
        raise invalid("encoding", message) from None
    except (LookupError, ValueError):
        raise LotwiseError("unsupported_media_type", f"unknown encoding {printable(encoding)}; try cp1252") from None
    return text, warnings
