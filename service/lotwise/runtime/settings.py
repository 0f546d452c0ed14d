"""The `LOTWISE_*` environment variables. docs/deployment.md lists them."""

import os
from functools import cache
from typing import Annotated, Literal, Self

from pydantic import Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from lotwise_schemas import base
from lotwise_schemas.daily import entries as daily

from ..errors import LotwiseError, did_you_mean
from .cores import usable_cores

PREFIX = "LOTWISE_"
Count = Annotated[int, Field(ge=1, le=2**53)]
Seconds = Annotated[float, Field(gt=0, le=86_400)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, frozen=True)

    max_body_bytes: Count = 100_000_000
    max_item_body_bytes: Count = 1_000_000
    max_json_depth: int = Field(default=16, ge=8, le=200)
    max_text_length: Count = base.MAX_TEXT
    max_offers: Count = base.MAX_OFFERS
    max_axes: Count = base.MAX_AXES
    max_items: Count = base.MAX_ITEMS
    max_observations: Count = base.MAX_OBSERVATIONS
    max_points: Count = 100_000_000
    max_buffered_points: Count = 100_000
    max_published_points: Count = 1_000
    max_unpacked_bytes: Count = 200_000_000

    max_daily_body_bytes: Count = 400_000_000
    max_daily_values: Count = 30_000_000
    max_daily_items: Count = daily.MAX_DAILY_ITEMS
    max_history_days: Count = 7_500
    max_lots: Count = 1_000
    max_lead_time_days: Count = 400
    max_daily_work: Count = 2_500_000

    threads: int = Field(default_factory=usable_cores, ge=1, le=1024)
    max_running: int = Field(default=2, ge=1, le=1024)
    max_queued: int = Field(default=8, ge=0, le=100_000)
    queue_seconds: Seconds = 30
    stall_seconds: Seconds = 30
    header_seconds: Seconds = 30
    keep_alive_seconds: int = Field(default=75, ge=1, le=86_400)  # longer than the 60 s that load balancers idle for
    heartbeat_seconds: Seconds = 10
    shutdown_seconds: int = Field(default=30, ge=1, le=86_400)

    api_keys: Annotated[tuple[SecretStr, ...], NoDecode] = ()
    cors_origins: Annotated[tuple[str, ...], NoDecode] = ()
    log_level: Literal["info", "warning", "error"] = "info"

    dask_scheduler: str = ""
    dask_timeout_seconds: Seconds = 120
    cache_dir: str = ""  # read by the solver, which knows nothing of Pydantic

    def without_keys(self) -> Self:
        """For chunks of work, which may travel to a cluster."""
        return self.model_copy(update={"api_keys": ()})

    @field_validator("api_keys", "cors_origins", mode="before")
    @classmethod
    def _split(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        parts = tuple(part.strip() for part in value.split(",") if part.strip())
        if not parts:
            raise ValueError("is empty; give values separated by commas, or unset it")
        if any(not part.isascii() or set(part) & set(' "[]') for part in parts):
            raise ValueError("must be ASCII values separated by commas, with no quotes, brackets or spaces")
        return parts

    @field_validator("log_level", mode="before")
    @classmethod
    def _lower(cls, value: object) -> object:
        return value.lower() if isinstance(value, str) else value


@cache
def from_environment() -> Settings:
    """Only near misses among unknown names are refused: Kubernetes sets LOTWISE_PORT and others of its own."""
    known = Settings.model_fields
    for variable in os.environ:
        name = variable.removeprefix(PREFIX).lower()
        if variable.startswith(PREFIX) and name not in known and (hint := did_you_mean(name, known, 0.85)):
            meant = PREFIX + hint.split()[-1].upper()
            raise LotwiseError("invalid_setting", f"{variable} is not a setting; did you mean {meant}")
    try:
        return Settings()
    except ValidationError as error:
        # The values stay out of the message, since one may be a key.
        faults = (
            f"{PREFIX}{str(e['loc'][0]).upper()}: {e['msg'].removeprefix('Value error, ')}" for e in error.errors()
        )
        raise LotwiseError("invalid_setting", "; ".join(faults)) from None
