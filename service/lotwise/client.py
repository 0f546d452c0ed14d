"""A typed client for a Lotwise server."""

import json
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from email.utils import parsedate_to_datetime
from typing import Any, Literal, Self, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

import lotwise_schemas as schemas

from .errors import LotwiseError
from .wire.bodies import Body, as_json_object

Model = TypeVar("Model", bound=BaseModel)
LONGEST_WAIT = 120.0  # seconds; a server that asks for more gets its 503 raised instead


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


def error_of(response: httpx.Response) -> LotwiseError:
    try:
        problem = schemas.Problem.model_validate_json(response.read())
    except ValidationError:  # perhaps a proxy's page
        return LotwiseError("http_error", f"the server answered {response.status_code}", status=response.status_code)
    faults: Any = [{"field": fault.field, "message": fault.message} for fault in problem.errors]
    return LotwiseError(problem.code, problem.detail, faults, response.status_code)


def as_text(value: object) -> str:
    """A date, or a Decimal as a plain decimal."""
    return value.isoformat() if isinstance(value, date) else format(value, "f")


def json_of(request: Body) -> bytes:
    """NaN goes out as it is, for the server to refuse by name."""
    return json.dumps(as_json_object(request), default=as_text).encode()


class Client:
    """Each method takes its route's body, as a dict or as its `lotwise_schemas` class.

    Every failure is a `LotwiseError`. Beside the server's codes there are `connection_failed`, `timeout`,
    `incomplete_stream` and `http_error`. `timeout` bounds each wait on the network, in seconds, and a 503 is tried
    again up to `retries` times, after the wait that the server asks for.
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
                        yield response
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
            try:
                return schema.model_validate_json(response.read())
            except ValidationError as error:
                message = f"the answer of {path} is not Lotwise's; check base_url"
                raise LotwiseError("http_error", message, status=response.status_code) from error

    def _post(self, schema: type[Model], path: str, request: Body) -> Model:
        return self._read(schema, "POST", path, content=json_of(request), headers={"Content-Type": "application/json"})

    def optimize(self, request: Body) -> schemas.Answer:
        return self._post(schemas.Answer, "/optimize", request)

    def evaluate(self, request: Body) -> schemas.Evaluation:
        return self._post(schemas.Evaluation, "/evaluate", request)

    def sweep(self, request: Body) -> schemas.SweepResult:
        return self._post(schemas.SweepResult, "/sweep", request)

    def stream_sweep(self, request: Body) -> Iterator[schemas.SweepPoint]:
        """The points as they are solved. If the stream breaks, resume with `offset` after the last `index` seen."""
        headers = {"Content-Type": "application/json", "Accept": "application/x-ndjson"}
        with self._send("POST", "/sweep", content=json_of(request), headers=headers) as response:
            promised, seen, rest = int(response.headers.get("Lotwise-Points", -1)), 0, b""
            try:
                for data in response.iter_bytes():
                    *lines, rest = (rest + data).split(b"\n")  # not iter_lines, which also splits at U+2028
                    for line in lines:
                        yield schemas.SweepPoint.model_validate_json(line)
                        seen += 1
            except httpx.TransportError as error:
                raise LotwiseError("incomplete_stream", f"the sweep broke off after {seen:,} points") from error
            if rest or promised not in (seen, -1):
                raise LotwiseError("incomplete_stream", f"the sweep ended after {seen:,} of {promised:,} points")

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
        """Solve a CSV, TSV or XLSX file. The options are those of `lotwise batch`."""
        query = {
            "set": [f"{name}={value}" for name, value in (set or {}).items()],
            "column": [f"{header}={name}" for header, name in (column or {}).items()],
            "terms": [f"{code}={text}" for code, text in (terms or {}).items()],
            "decimal": decimal,
            "encoding": encoding,
        }
        params = {name: value for name, value in query.items() if value}
        return self._read(schemas.FileResult, "POST", "/batch/file", content=content, params=params)

    def rules(self, request: Body) -> schemas.RulesResult:
        return self._post(schemas.RulesResult, "/rules", request)

    def plan(self, request: Body) -> schemas.PlanResult:
        return self._post(schemas.PlanResult, "/plan", request)

    def backtest(self, request: Body) -> schemas.BacktestResult:
        return self._post(schemas.BacktestResult, "/backtest", request)

    def curves(self, request: Body) -> schemas.Curves:
        return self._post(schemas.Curves, "/curves", request)

    def fit_deterioration(self, request: Body) -> schemas.DeteriorationFit:
        return self._post(schemas.DeteriorationFit, "/fit/deterioration", request)

    def list_models(self) -> schemas.ModelList:
        return self._read(schemas.ModelList, "GET", "/models")
