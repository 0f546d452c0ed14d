"""The one error that Lotwise raises."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, TypedDict

STATUS = {
    "unauthorized": 401,
    "not_found": 404,
    "method_not_allowed": 405,
    "not_acceptable": 406,
    "request_timeout": 408,
    "too_large": 413,
    "unsupported_media_type": 415,
    "invalid_request": 422,
    "infeasible": 422,
    "internal_error": 500,
    "overloaded": 503,
    "not_ready": 503,
    "cluster_unavailable": 503,
}


class Fault(TypedDict):
    field: str
    message: str


class LotwiseError(Exception):
    """`code` is stable, `errors` names the fields at fault, and `status` is the HTTP status (0 if there is none)."""

    def __init__(self, code: str, message: str, errors: Iterable[Fault] = (), status: int | None = None) -> None:
        super().__init__(code, message)
        self.code, self.message, self.errors = code, message, list(errors)
        self.status = STATUS.get(code, 0) if status is None else status

    def __str__(self) -> str:
        return self.message


def of_faults(faults: list[Fault], code: str = "invalid_request") -> LotwiseError:
    shown = "; ".join(f"{f['field']}: {f['message']}" if f["field"] else f["message"] for f in faults[:5])
    return LotwiseError(code, shown + (f"; and {len(faults) - 5} more" if len(faults) > 5 else ""), faults)


def invalid(field: str, message: str) -> LotwiseError:
    return of_faults([{"field": field, "message": message}])


def too_large(field: str, message: str, setting: str) -> LotwiseError:
    return of_faults([{"field": field, "message": f"{message} (LOTWISE_{setting.upper()})"}], "too_large")


@contextmanager
def fields_under(prefix: str) -> Iterator[None]:
    """For the errors of an item that sits at `prefix` in a larger body."""
    try:
        yield
    except LotwiseError as error:
        faults: list[Fault] = [{**f, "field": f"{prefix}.{f['field']}".rstrip(".")} for f in error.errors]
        raise LotwiseError(error.code, error.message, faults) from None


def as_item_error(error: LotwiseError) -> dict[str, Any]:
    return {"code": error.code, "message": error.message, "errors": error.errors}


def printable(text: object, longest: int = 60) -> str:
    """A caller's text, cut short and safe to encode, for a message."""
    whole = str(text)
    return whole[:longest].encode(errors="replace").decode() + ("…" if len(whole) > longest else "")


def did_you_mean(name: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    close = get_close_matches(name[:60].lower(), list(known), 1, cutoff)
    return f"did you mean {close[0]}?" if close else ""
