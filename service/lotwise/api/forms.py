"""The files of a multipart form."""

import sys
from collections.abc import Collection
from typing import Any

from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, File, FormParser, parse_options_header

from ..errors import LotwiseError, did_you_mean, invalid, printable

MULTIPART = "multipart/form-data"


def boundary_of(content_type: str, example: str) -> bytes:
    media_type, parameters = parse_options_header(content_type)
    if media_type.decode("latin-1").lower() != MULTIPART or not parameters.get(b"boundary"):
        raise LotwiseError("unsupported_media_type", f"send the files as {MULTIPART}, as curl {example} does")
    return parameters[b"boundary"]


def files_of(body: bytes, boundary: bytes, names: Collection[str]) -> dict[str, bytes]:
    """By field. They stay in memory, since the service may have no folder to write to."""
    files: dict[str, bytes] = {}
    ended = []

    def keep(raw_name: bytes | None, content: bytes) -> None:
        name = (raw_name or b"").decode(errors="replace")
        if name not in names:
            hint = did_you_mean(name, names, 0.75) or f"use {', '.join(names)}, and put options in the query"
            raise invalid(printable(name), f"is not a field of the form; {hint}")
        if name in files:
            raise invalid(name, "was sent twice; join the files into one")
        files[name] = content

    def on_field(field: Field) -> None:
        keep(field.field_name, field.value or b"")

    def on_file(file: File) -> None:
        if file.size or file.file_name:  # a browser sends an input that was left empty as a file with neither
            file.file_object.seek(0)
            keep(file.field_name, file.file_object.read())

    config: dict[Any, Any] = {"MAX_MEMORY_FILE_SIZE": sys.maxsize}
    try:
        parser = FormParser(MULTIPART, on_field, on_file, lambda: ended.append(True), boundary, config=config)
        parser.write(body)
        parser.finalize()
    except (FormParserError, UnicodeError):
        raise invalid("", f"the body is not valid {MULTIPART}") from None
    if not ended:
        raise invalid("", "the form is cut short; send it again")
    return files
