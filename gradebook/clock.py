"""The time now, and times in a course's zone."""

from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from gradebook.errors import Invalid

# Leaves room for any extension to be added without passing the last year that Python has.
YEARS = range(1970, 5000)


def now() -> datetime:
    return datetime.now(UTC)


@cache
def zone_names() -> frozenset[str]:
    return frozenset(available_timezones() - {"localtime", "Factory"})


def in_zone(moment: datetime, zone: str) -> datetime:
    return moment.astimezone(ZoneInfo(zone))


def to_utc(moment: datetime, zone: str) -> datetime:
    """Fix a time that someone gave. One without an offset is read on the course's clocks."""
    if moment.year not in YEARS:
        raise Invalid(f"The year must be from {YEARS[0]} to {YEARS[-1]}, not {moment.year}.")
    if moment.tzinfo is not None:
        return moment.astimezone(UTC)
    fixed = _latest_reading(moment, zone)
    if in_zone(fixed, zone).replace(tzinfo=None) != moment:
        raise Invalid(f"There is no {moment:%Y-%m-%d %H:%M} in {zone}: the clocks skip that time.")
    return fixed


def days_later(moment: datetime, days: int, zone: str) -> datetime:
    """The same time on the course's clocks, which is not always a multiple of 24 hours later."""
    return _latest_reading(in_zone(moment, zone) + timedelta(days=days), zone)


def _latest_reading(clock_time: datetime, zone: str) -> datetime:
    # An hour repeats when the clocks go back. The later reading makes nobody late.
    local = clock_time.replace(tzinfo=ZoneInfo(zone))
    return max(local.replace(fold=fold).astimezone(UTC) for fold in (0, 1))
