"""A session with a Tryton server, over JSON-RPC."""

import json
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from http import HTTPStatus
from typing import Any, NamedTuple

import httpx

from ...errors import LotwiseError, invalid, printable

Record = dict[str, Any]
Domain = list[Any]  # Tryton's search conditions

PAGE = 2_000  # records in one call, which Tryton must answer within a minute
BATCH = 200  # records written in one call. Tryton checks them in one query, which SQLite limits to 1,000 terms
TIMEOUT = httpx.Timeout(300, connect=10)
LONGEST_MESSAGE = 400
URL_FORM = "must look like http://host:8000/database"
# Tryton's names for the errors that it means a user to read. Anything else is a fault in the server.
USER_ERRORS = ("UserError", "UserWarning", "ConcurrencyException")


class Login(NamedTuple):
    user: str
    password: str

    def __repr__(self) -> str:
        return "Login(…)"


class Refusal(LotwiseError):
    """Tryton turned one call down and undid it. The session can go on."""

    def __init__(self, message: str) -> None:
        super().__init__("erp_refused", message)


class TooMuch(Refusal):
    """The call was over the server's limit on records or on time."""


def encoded(value: object) -> Record:
    if isinstance(value, Decimal):
        return {"__class__": "Decimal", "decimal": str(value)}
    if isinstance(value, timedelta):
        return {"__class__": "timedelta", "seconds": value.total_seconds()}
    if type(value) is date:
        return {"__class__": "date", "year": value.year, "month": value.month, "day": value.day}
    raise TypeError(f"Tryton takes no {type(value).__name__}")


def decoded(value: Record) -> object:
    match value.get("__class__"):
        case "date":
            return date(value["year"], value["month"], value["day"])
        case "datetime":
            return datetime(*(value[part] for part in ("year", "month", "day", "hour", "minute", "second")))
        case "timedelta":
            return timedelta(seconds=value["seconds"])
        case "Decimal":
            return Decimal(value["decimal"])
    return value


def database_url(text: str) -> httpx.URL:
    """The text is never repeated in a message, since someone may have put a password in it."""
    try:
        url = httpx.URL(text)
    except httpx.InvalidURL:
        raise invalid("URL", URL_FORM) from None
    if "@" in text:
        raise invalid("URL", "must hold no login; set LOTWISE_TRYTON_USER and LOTWISE_TRYTON_PASSWORD")
    if url.scheme not in ("http", "https") or not url.host or not url.path.strip("/") or url.query or url.fragment:
        raise invalid("URL", URL_FORM)
    return url.copy_with(path=url.path.rstrip("/"))


def error_in(method: str, error: Sequence[Any]) -> LotwiseError:
    kind, details = error[0], error[1]
    if kind == "LoginException":
        return LotwiseError("erp_login_failed", "Tryton asks for more than a password; use a user that needs no more")
    if kind in USER_ERRORS:
        words = details[1] if kind == "UserWarning" else details[0] if isinstance(details, list) else details
        return Refusal(f"Tryton refused {method}: {printable(' '.join(str(words).split()), LONGEST_MESSAGE)}")
    return LotwiseError("erp_failed", f"Tryton failed in {method}: {printable(kind, LONGEST_MESSAGE)}")


class Client:
    def __init__(self, http: httpx.Client, url: httpx.URL) -> None:
        self.http, self.url = http, url
        self.context: Record = {}

    def error_of(self, method: str, status: int) -> LotwiseError:
        match status:
            case HTTPStatus.UNAUTHORIZED:
                fix = "check LOTWISE_TRYTON_USER and LOTWISE_TRYTON_PASSWORD"
                return LotwiseError("erp_login_failed", f"Tryton did not accept the user or the password; {fix}")
            case HTTPStatus.TOO_MANY_REQUESTS:
                return LotwiseError("erp_login_failed", "Tryton has blocked this user after too many failed logins")
            case HTTPStatus.NOT_FOUND | HTTPStatus.METHOD_NOT_ALLOWED:
                fix = "check the database's name, and that the server runs Tryton 8"
                return LotwiseError("erp_unreachable", f"there is no Tryton database at {self.url}; {fix}")
            case HTTPStatus.REQUEST_ENTITY_TOO_LARGE | HTTPStatus.GATEWAY_TIMEOUT:
                return TooMuch(f"{method} is over the server's limits (HTTP {status})")
        return LotwiseError("erp_failed", f"{self.url} answered {method} with HTTP {status}")

    def send(self, method: str, *params: object) -> Any:
        body = json.dumps({"id": 0, "method": method, "params": params}, default=encoded)
        try:
            response = self.http.post(f"{self.url}/rpc/", content=body, headers={"Content-Type": "application/json"})
        except httpx.RequestError as error:
            why = str(error) or type(error).__name__
            fix = "check the URL, and that the server is running"
            raise LotwiseError("erp_unreachable", f"cannot reach Tryton at {self.url} ({why}); {fix}") from None
        if response.status_code != HTTPStatus.OK:
            raise self.error_of(method, response.status_code)
        try:
            answer = json.loads(response.content, object_hook=decoded)
            if "error" in answer:
                raise error_in(method.removeprefix("model."), answer["error"])
            return answer["result"]
        except (ValueError, LookupError, TypeError):
            raise LotwiseError("erp_unreachable", f"{self.url} does not answer as Tryton does; check the URL") from None

    def call(self, model: str, method: str, *arguments: object, context: Record | None = None) -> Any:
        return self.send(f"model.{model}.{method}", *arguments, self.context | (context or {}))

    def records(
        self, model: str, domain: Domain, fields: str, page: int = PAGE, context: Record | None = None
    ) -> Iterator[Record]:
        """In the order of their ids. A page starts after the last id, so that others' work cannot shift it."""
        last_id = -1
        while True:
            after = [domain, ["id", ">", last_id]]
            try:
                found = self.call(
                    model, "search_read", after, 0, page, [["id", "ASC"]], fields.split(), context=context
                )
            except TooMuch:
                if page == 1:
                    raise
                page //= 2
                continue
            yield from found
            if len(found) < page:
                return
            last_id = found[-1]["id"]

    def by_id(self, model: str, domain: Domain, fields: str) -> dict[int, Record]:
        """Inactive records too, since active ones may still refer to them."""
        return {record["id"]: record for record in self.records(model, domain, fields, context={"active_test": False})}


@contextmanager
def connect(url: str, login: Login) -> Iterator[Client]:
    with httpx.Client(timeout=TIMEOUT) as http:
        client = Client(http, database_url(url))
        user_id, session, *_ = client.send("common.db.login", login.user, {"password": login.password})
        http.headers["Authorization"] = "Session " + b64encode(f"{login.user}:{user_id}:{session}".encode()).decode()
        try:
            client.context = client.call("res.user", "get_preferences", True)
            yield client
        finally:
            with suppress(LotwiseError):  # a session that is left open runs out by itself
                client.send("common.db.logout")


def in_sequence(records: Iterator[Record]) -> list[Record]:
    """The order of a list in Tryton's forms: by sequence, those with none first, and then by id."""
    return sorted(records, key=lambda record: (record["sequence"] is not None, record["sequence"] or 0, record["id"]))
