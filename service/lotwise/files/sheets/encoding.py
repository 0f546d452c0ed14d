"""Any text as UTF-8."""

import codecs
import re

from charset_normalizer import from_bytes

from lotwise_schemas import Notice

from ...errors import LotwiseError, invalid, printable

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = "cp1252"
# In order of preference: a few accented letters fit several equally well.
CODE_PAGES = [
    *(WESTERN, "cp1250", "cp1251", "cp1254", "cp1253", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman", "cp850"),
]
# The accented letters of French, German, Spanish, Portuguese, Italian, Dutch, Swedish with Finnish, and Danish.
WESTERN_ALPHABETS = [
    set(letters)
    for letters in ("àâçéèêëîïôùûüœ", "äöüßé", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "éèëïö", "åäöé", "æøåé")
]
WESTERN_SIGNS = "€£¢°½¼¾×®™©§µ²³ºª’‘“”«»–—…·´¡¿\u00a0"
WORD = re.compile(rf"(?:[A-Za-z]|[^\x00-\x7f{WESTERN_SIGNS}])+")
NOT_ASCII = re.compile(rb"[\x80-\xff]")
FOREIGN_CELL = re.compile(rb"[^,;\t\r\n]{0,40}[\x80-\xff][^,;\t\r\n]{0,80}")
HAS_LETTERS = re.compile(rb"[A-Za-z]|[\x80-\xff]{3}")
SYMBOL_IN_WORD = re.compile("[A-Za-zà-ÿ][¡-¬¯±-³¶¸¹¼-¿ˆ˜‚„†‡‰‹ƒŠŒ][a-zà-ÿ]")  # a letter of another code page
POUNDS = re.compile(rb"(?<![\x80-\xff])\xa3 ?[0-9]")
RUN_OF_ACCENTS = re.compile(rb"[\x80-\xff]{3}")  # Western text has its accents one or two at a time

HEAD_BYTES, SAMPLE_BYTES, SAMPLE_CELLS = 4096, 1 << 20, 200
ZEROS_IN_UTF_16 = 1 / 8  # the least share of its bytes; digits and delimiters have one each, in any script
LETTERS_PER_STRAY_BYTE = 3
# On charset_normalizer's scale of chaos, where clean text is near 0.
SYMBOL_PENALTY, COHERENCE_WEIGHT, CALM, CLOSE_CALL = 0.3, 0.1, 0.2, 0.06


def misfit(sample: bytes, code_page: str) -> float | None:
    """How unlike a language the sample is in this code page, or None if it is not valid there."""
    for match in from_bytes(sample, cp_isolation=[code_page], threshold=1.0):
        return (
            match.chaos - COHERENCE_WEIGHT * match.coherence + SYMBOL_PENALTY * bool(SYMBOL_IN_WORD.search(str(match)))
        )
    return None


def is_western(sample: bytes) -> bool:
    """Whether each word could be spelt in one of the Western languages."""
    text = sample.decode(WESTERN, errors="replace")
    if SYMBOL_IN_WORD.search(text):
        return False
    for word in WORD.findall(text):
        accents = [letter for letter in word.lower() if not letter.isascii()]
        if len(accents) == len(word) > 1 or not any(alphabet.issuperset(accents) for alphabet in WESTERN_ALPHABETS):
            return False
    return True


def guess_code_page(data: bytes) -> str:
    """From the cells that are not ASCII, since thousands of digits would drown them."""
    first = NOT_ASCII.search(data)
    start = max(first.start() - 40, 0) if first else 0
    cells = list(dict.fromkeys(FOREIGN_CELL.findall(data[start : start + SAMPLE_BYTES])))
    words = [cell for cell in cells if HAS_LETTERS.search(cell)]
    sample = b" ".join((words or cells)[:SAMPLE_CELLS])
    if is_western(sample):
        return WESTERN
    misfits = {name: score for name in CODE_PAGES if (score := misfit(sample, name)) is not None}
    if WESTERN in misfits:
        calm = misfits[WESTERN] < CALM and not RUN_OF_ACCENTS.search(sample)
        if calm or not words or POUNDS.search(b" ".join(cells)):
            return WESTERN
    best = min(misfits.values(), default=0.0)
    return next((name for name, score in misfits.items() if score <= best + CLOSE_CALL), WESTERN)


def evident_encoding(data: bytes, stated: str) -> str:
    """A byte-order mark wins over what the caller has stated. Without either, UTF-16 shows in its zero bytes."""
    encoding = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), stated)
    head = data[:HEAD_BYTES]
    if not encoding and head.count(0) > ZEROS_IN_UTF_16 * len(head):
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def recoded(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError:
        fix = "save it as CSV UTF-8 or XLSX, or give its encoding"
        raise invalid("encoding", f"the file is not valid {printable(encoding)} text; {fix}") from None
    except (LookupError, ValueError):
        raise LotwiseError("unsupported_media_type", f"unknown encoding {printable(encoding)}; try cp1252") from None


def as_utf8(data: bytes, stated: str = "") -> tuple[bytes, list[Notice]]:
    """A guess comes with a warning."""
    is_marked = data.startswith(codecs.BOM_UTF8)
    if not is_marked and (encoding := evident_encoding(data, stated)):
        return recoded(data, encoding), []
    if data.isascii():
        return data, []
    try:
        data.decode()
    except UnicodeDecodeError:
        return mended_or_guessed(data, is_marked)
    return data, []


def mended_or_guessed(data: bytes, is_marked: bool) -> tuple[bytes, list[Notice]]:
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    not_ascii = len(text) - len(text.encode("ascii", "ignore"))
    if is_marked or not_ascii >= LETTERS_PER_STRAY_BYTE * damaged:  # no code page is so like UTF-8
        message = f"The file is UTF-8 but for {damaged:,} bytes, which were read as “\ufffd”."
        return text.encode(), [Notice(code="damaged_text", message=message)]
    del text  # it may be twice the size of a large file
    encoding = guess_code_page(data)
    message = f"The file is not UTF-8, and was read as {encoding}. If names look wrong, give its encoding."
    return recoded(data, encoding), [Notice(code="guessed_encoding", message=message)]
