"""A typed client for a Lotwise server."""

import json
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime
from email.utils import parsedate_to_datetime
from typing import Any, Literal, Self, TypeAlias, TypedDict, TypeVar, Unpack

import httpx
import orjson
from pydantic import BaseModel, ValidationError

import lotwise_schemas as schemas
from lotwise_schemas.daily.rules import Style

from .errors import LotwiseError
from .wire import Json
from .wire.bodies import Body, as_json_object
from .wire.replies import NDJSON, cut_short, error_of, joined, lines_of, not_lotwise, promised_in

Model = TypeVar("Model", bound=BaseModel)
Day: TypeAlias = date | str  # such as "2026-03-02"

SHOP_FILES = ("items", "sales", "stock", "open_orders", "suppliers", "calendar")
LONGEST_WAIT = 120.0  # seconds; a server that asks for more gets its 503 raised instead
JSON = "application/json"
STREAMED = {"Content-Type": JSON, "Accept": NDJSON}


def seconds_to_wait(response: httpx.Response, attempt: int) -> float:
    """Retry-After is a number of seconds or a date. Without it, back off from half a second."""
    header = response.headers.get("Retry-After", "")
    try:
        return max(float(header), 0.0)
    except ValueError:
        pass
    try:
        return max((parsedate_to_datetime(header) - datetime.now(UTC)).total_seconds(), 0.0)
    except (ValueError, TypeError):
        return 0.5 * 2.0**attempt


def as_text(value: object) -> str:
    """A date, or a Decimal as a plain decimal."""
    return value.isoformat() if isinstance(value, date) else format(value, "f")


def json_of(request: Body) -> bytes:
    """NaN goes out as it is, for the server to refuse by name."""
    return json.dumps(as_json_object(request), default=as_text).encode()


def query_of(options: Mapping[str, Any]) -> Json:
    """A mapping becomes a name=value for each of its entries. An option that is None or empty is left out."""
    return {
        option: [f"{name}={entry}" for name, entry in value.items()] if isinstance(value, Mapping) else value
        for option, value in options.items()
        if value not in (None, "")
    }


class Shop(TypedDict, total=False):
    """The files beside an item list, each as its bytes, and the options for reading them."""

    sales: bytes | None
    stock: bytes | None
    open_orders: bytes | None
    suppliers: bytes | None
    calendar: bytes | None
    set: Mapping[str, float | str] | None
    column: Mapping[str, str] | None
    terms: Mapping[str, str] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    dates: Literal["day-first", "month-first"] | None


class Client:
    """Each method takes its route's body, as a dict or as its `lotwise_schemas` class.

    Every failure is a `LotwiseError`. Beside the server's codes there are `connection_failed`, `timeout`,
    `incomplete_stream` and `http_error`. `timeout` bounds each wait on the network, in seconds, and a 503 is tried
    again up to `retries` times, after the wait that the server asks for. The daily routes are read as streams, which
    the server keeps alive, so they may take longer than `timeout`.
    """

    def __init__(
        self,
        base_url: str = "http://127.0.0.1:8000",
        *,
        api_key: str | None = None,
        timeout: float | None = 60.0,
        retries: int = 3,
        transport: httpx.BaseTransport | None = None,
    ) -> None:
        headers = {"Authorization": f"Bearer {api_key.strip()}"} if api_key else {}
        self._http = httpx.Client(base_url=base_url, headers=headers, timeout=timeout, transport=transport)
        self._retries = retries

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    @contextmanager
    def _send(self, method: str, path: str, **request: Any) -> Iterator[httpx.Response]:
        try:
            for attempt in range(max(self._retries, 0) + 1):
                with self._http.stream(method, path, **request) as response:
                    if response.is_success:
                        try:
                            yield response
                        except (ValidationError, orjson.JSONDecodeError, httpx.DecodingError) as error:
                            raise not_lotwise(response) from error
                        return
                    wait = seconds_to_wait(response, attempt)
                    if response.status_code != 503 or attempt >= self._retries or not wait <= LONGEST_WAIT:
                        raise error_of(response)
                time.sleep(wait)
        except httpx.TimeoutException as error:
            raise LotwiseError("timeout", f"{path} timed out; raise the client's timeout") from error
        except httpx.TransportError as error:
            raise LotwiseError("connection_failed", f"the connection for {path} failed: {error}") from error

    def _read(self, schema: type[Model], method: str, path: str, **request: Any) -> Model:
        with self._send(method, path, **request) as response:
            return schema.model_validate_json(response.read())

    def _post(self, schema: type[Model], path: str, request: Body) -> Model:
        return self._read(schema, "POST", path, content=json_of(request), headers={"Content-Type": JSON})

    def _post_daily(self, schema: type[Model], path: str, request: Body, last_field: str = "") -> Model:
        with self._send("POST", path, content=json_of(request), headers=STREAMED) as response:
            return schema.model_validate(joined(response, last_field))

    def _post_files(self, schema: type[Model], path: str, given: Mapping[str, Any], last_field: str = "") -> Model:
        files = {name: given[name] for name in SHOP_FILES if given.get(name) is not None}
        query = query_of({name: value for name, value in given.items() if name not in SHOP_FILES})
        with self._send("POST", path, files=files, params=query, headers={"Accept": NDJSON}) as response:
            return schema.model_validate(joined(response, last_field))

    def optimize(self, request: Body) -> schemas.Answer:
        return self._post(schemas.Answer, "/optimize", request)

    def evaluate(self, request: Body) -> schemas.Evaluation:
        return self._post(schemas.Evaluation, "/evaluate", request)

    def sweep(self, request: Body) -> schemas.SweepResult:
        return self._post(schemas.SweepResult, "/sweep", request)

    def stream_sweep(self, request: Body) -> Iterator[schemas.SweepPoint]:
        """The points as they are solved. If the stream breaks, resume with `offset` after the last `index` seen."""
        with self._send("POST", "/sweep", content=json_of(request), headers=STREAMED) as response:
            seen = 0
            for line in lines_of(response):
                yield schemas.SweepPoint.model_validate_json(line)
                seen += 1
            if promised_in(response, "Lotwise-Points") not in (None, seen):
                raise cut_short(response, seen)

    def batch(self, request: Body) -> schemas.BatchResult:
        return self._post(schemas.BatchResult, "/batch", request)

    def batch_file(
        self,
        content: bytes,
        *,
        set: Mapping[str, float | str] | None = None,
        column: Mapping[str, str] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        encoding: str | None = None,
        terms: Mapping[str, str] | None = None,
    ) -> schemas.FileResult:
        """Solve a CSV, TSV, XLSX, XLS or ODS file. The options are those of `lotwise batch`."""
        query = query_of({"set": set, "column": column, "terms": terms, "decimal": decimal, "encoding": encoding})
        return self._read(schemas.FileResult, "POST", "/batch/file", content=content, params=query)

    def rules(self, request: Body) -> schemas.RulesResult:
        return self._post_daily(schemas.RulesResult, "/rules", request)

    def plan(self, request: Body) -> schemas.PlanResult:
        suppliers = request.get("suppliers") if isinstance(request, Mapping) else getattr(request, "suppliers", None)
        return self._post_daily(schemas.PlanResult, "/plan", request, "purchase_orders" if suppliers else "")

    def backtest(self, request: Body) -> schemas.BacktestResult:
        return self._post_daily(schemas.BacktestResult, "/backtest", request, "summary")

    def rules_file(self, items: bytes, *, style: Style | None = None, **shop: Unpack[Shop]) -> schemas.RulesFileResult:
        """Rules from a shop's exports. The other files and the options are those of `lotwise rules`."""
        return self._post_files(schemas.RulesFileResult, "/rules/file", {"items": items, "style": style, **shop})

    def plan_file(self, items: bytes, *, date: Day | None = None, **shop: Unpack[Shop]) -> schemas.PlanFileResult:
        """Today's orders from a shop's exports. The other files and the options are those of `lotwise plan`."""
        given = {"items": items, "date": date, **shop}
        return self._post_files(schemas.PlanFileResult, "/plan/file", given, "purchase_orders")

    def backtest_file(
        self,
        items: bytes,
        *,
        start: Day | None = None,
        warm_up_days: int | None = None,
        policies: Sequence[str] | None = None,
        detail: bool = False,
        sample: int | None = None,
        **shop: Unpack[Shop],
    ) -> schemas.BacktestFileResult:
        """A replay of a shop's exports. The other files and the options are those of `lotwise backtest`."""
        choices = {"start": start, "warm_up_days": warm_up_days, "policies": policies, "detail": detail}
        given = {"items": items, "sample": sample, **choices, **shop}
        return self._post_files(schemas.BacktestFileResult, "/backtest/file", given, "summary")

    def curves(self, request: Body) -> schemas.Curves:
        return self._post(schemas.Curves, "/curves", request)

    def fit_deterioration(self, request: Body) -> schemas.DeteriorationFit:
        return self._post(schemas.DeteriorationFit, "/fit/deterioration", request)

    def list_models(self) -> schemas.ModelList:
        return self._read(schemas.ModelList, "GET", "/models")
