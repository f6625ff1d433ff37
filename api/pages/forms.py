"""Read what a form sent."""

import math
from datetime import datetime
from typing import Annotated, Any

from fastapi import Depends, Request
from pydantic import ValidationError
from starlette.datastructures import FormData, UploadFile

from gradebook import clock
from gradebook.errors import Conflict, Invalid
from lms.sheets import SheetError

# A rubric has a few fields for each step, and a page of students a box for each.
_MOST_FIELDS = 5000


class FormError(Invalid):
    """Something typed into a form cannot be used. The message names the field."""


#: What someone can put right by changing the form that they sent.
REFUSALS = (Invalid, Conflict, SheetError, ValidationError)


class Form:
    """A posted form. Passed to a page as `typed`, it refills the fields."""

    def __init__(self, data: FormData) -> None:
        self._data = data

    def __bool__(self) -> bool:
        return bool(self._data)

    def __contains__(self, name: str) -> bool:
        return name in self._data

    def getlist(self, name: str) -> list[str]:
        # PostgreSQL cannot store a NUL, and no keyboard types one.
        values = self._data.getlist(name)
        return [value.replace("\0", "\ufffd") for value in values if isinstance(value, str)]

    def get(self, name: str, default: str = "") -> str:
        """A field exactly as typed."""
        return next(iter(self.getlist(name)), default)

    def text(self, name: str) -> str:
        return self.get(name).strip()

    def prefixed(self, prefix: str) -> dict[str, str]:
        """The fields whose names start with `prefix`, under the rest of their names."""
        names = (name for name in self._data if name.startswith(prefix))
        return {name.removeprefix(prefix): self.get(name) for name in names}

    def number(self, name: str, label: str) -> float | None:
        if not (text := self.text(name)):
            return None
        try:
            number = float(text.replace(",", ".").removesuffix("%"))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise FormError(f"{label} must be a number, not “{text[:40]}”.")
        return number

    def fraction(self, name: str, label: str) -> float | None:
        """A percentage, as a fraction of one."""
        percent = self.number(name, label)
        if percent is not None and not 0 <= percent <= 100:
            raise FormError(f"{label} must be from 0 to 100%.")
        return None if percent is None else round(percent / 100, 12)

    def whole(self, name: str, label: str) -> int | None:
        number = self.number(name, label)
        if number is not None and not (number.is_integer() and abs(number) < 2**31):
            raise FormError(f"{label} must be a whole number.")
        return None if number is None else int(number)

    def time(self, name: str, label: str, zone: str) -> datetime | None:
        """A time on the course's clocks."""
        if not (text := self.text(name)):
            return None
        try:
            if ":" not in text:
                raise ValueError("a date alone could mean either end of its day")
            return clock.to_utc(datetime.fromisoformat(text), zone)
        except ValueError:
            raise FormError(f"{label} must be a date and a time, like 2030-03-01 23:59.") from None
        except Invalid as error:
            raise FormError(f"{label}: {error.message}") from None

    def refused(self, error: Exception) -> dict[str, Any]:
        """What `render` needs to show this form again, as typed, with the cause."""
        cause = explained(error) if isinstance(error, ValidationError) else str(error)
        return {"status": getattr(error, "status", 422), "error": cause, "typed": self}

    def file(self, name: str) -> tuple[bytes, str]:
        """An uploaded file's content and name."""
        upload = self._data.get(name)
        if not isinstance(upload, UploadFile) or not upload.filename:
            raise FormError("Choose a file first.")
        upload.file.seek(0)
        return upload.file.read(), upload.filename


def explained(error: ValidationError) -> str:
    fault = error.errors()[0]
    field = " ".join(map(str, fault["loc"])).replace("_", " ")
    cause = fault["msg"].removeprefix("Value error, ").rstrip(".")
    sentence = f"{field}: {cause[0].lower()}{cause[1:]}." if field else f"{cause}."
    return sentence[0].upper() + sentence[1:]


async def _posted(request: Request) -> Form:
    if request.method in ("GET", "HEAD"):
        return Form(FormData())
    return Form(await request.form(max_fields=_MOST_FIELDS))


Posted = Annotated[Form, Depends(_posted)]
