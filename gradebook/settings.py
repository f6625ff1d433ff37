"""The service's settings, read from `HEATGRADE_*` environment variables."""

from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from platformdirs import user_data_path
from pydantic import Field, PositiveFloat, PositiveInt, ValidationError, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict
from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

_PREFIX = "HEATGRADE_"
_MEBIBYTE = 1024 * 1024


class SettingsError(ValueError):
    """A setting that cannot be used. The message names it and never repeats its value."""


class Settings(BaseSettings):
    """Everything an administrator can set. docs/deploying.md describes each one."""

    model_config = SettingsConfigDict(
        env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False
    )

    data_dir: Path = Field(default_factory=lambda: user_data_path("heatgrade", appauthor=False))
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    # `heatgrade serve` fills in the address it listens on when this is not set.
    public_url: str = "http://127.0.0.1:8000"
    trusted_proxies: str = "127.0.0.1,::1"

    max_body_bytes: PositiveInt = 2 * _MEBIBYTE
    max_upload_bytes: PositiveInt = 8 * _MEBIBYTE
    requests_per_minute: PositiveInt = 120_000
    session_requests_per_minute: PositiveInt = 6_000

    sweep_seconds: PositiveFloat = 2.0
    lease_seconds: PositiveFloat = 20.0
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @property
    def database(self) -> str:
        """Where the gradebook lives: `database_url`, or else a file in the data folder."""
        return self.database_url or sqlite_url(self.data_dir / "heatgrade.db")

    @property
    def database_file(self) -> Path | None:
        """The embedded database, or None on PostgreSQL."""
        url = make_url(self.database)
        return Path(url.database or "") if url.drivername == "sqlite" else None

    @field_validator("data_dir")
    @classmethod
    def _absolute(cls, path: Path) -> Path:
        return path.expanduser().absolute()

    @field_validator("log_level", mode="before")
    @classmethod
    def _any_case(cls, level: object) -> str:
        return str(level).lower()

    @field_validator("database_url")
    @classmethod
    def _supported_database(cls, text: str | None) -> str | None:
        if text is None:
            return None
        wanted = "must look like postgresql://USER:PASSWORD@HOST:PORT/NAME or sqlite:///FILE"
        try:
            url = make_url(text.strip())
        except (ArgumentError, ValueError):
            raise ValueError(wanted) from None
        names_a_file = url.drivername == "sqlite" and url.database not in (None, "", ":memory:")
        if not names_a_file and url.get_backend_name() not in ("postgresql", "postgres"):
            raise ValueError(wanted)
        return text.strip()

    @field_validator("broker_url")
    @classmethod
    def _redis(cls, text: str | None) -> str | None:
        if text is not None and not _is_address(text.strip(), ("redis", "rediss")):
            raise ValueError("must look like redis://:PASSWORD@HOST:PORT/0, or rediss:// for TLS")
        return text and text.strip()

    @field_validator("public_url")
    @classmethod
    def _origin(cls, text: str) -> str:
        text = text.strip().rstrip("/")
        if not _is_address(text, ("http", "https")) or any(urlsplit(text)[2:]):
            raise ValueError("must look like https://heatgrade.example.edu, with no path")
        return text


def load_settings() -> Settings:
    """Read the environment, or raise SettingsError naming each variable that is wrong."""
    try:
        return Settings()
    except ValidationError as error:
        causes = (
            f"{_PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise SettingsError("; ".join(causes)) from None


def sqlite_url(file: Path) -> str:
    return URL.create("sqlite", database=str(file)).render_as_string()


def _is_address(text: str, schemes: tuple[str, ...]) -> bool:
    try:
        parts = urlsplit(text)
        return parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
