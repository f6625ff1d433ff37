"""What the platform remembers about its courses."""

from dataclasses import dataclass, field
from datetime import datetime


@dataclass
class User:
    id: str
    name: str
    role: str = "student"
    school_id: str = ""
    active: bool = True
    suspended: bool = False
    due: str | None = None


@dataclass
class Grade:
    fraction: float | None
    timestamp: datetime
    submitted_at: datetime
    attempts: int
    comments: list[str]


@dataclass
class Column:
    id: str
    maximum: float
    link: str | None
    made_by_tool: bool = False
    grades: dict[str, Grade] = field(default_factory=dict)
    deleted: bool = False
    locked: bool = False
    published: bool = True
    allowed_attempts: int | None = None

    def points(self) -> dict[str, float]:
        return {
            user: round(grade.fraction * self.maximum, 5)
            for user, grade in list(self.grades.items())
            if grade.fraction is not None
        }


@dataclass
class Course:
    id: str
    title: str
    deployment: str
    users: dict[str, User] = field(default_factory=dict)
    links: list["Link"] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    history: list[str] = field(default_factory=list)
    concluded: bool = False


@dataclass
class Link:
    id: str
    title: str
    course: Course = field(repr=False)
    custom: dict[str, str] = field(default_factory=dict)
    column: Column | None = None
    history: list[str] = field(default_factory=list)
    due: str | None = None


@dataclass
class Tool:
    login_url: str
    launch_url: str
    keyset_url: str
    custom: dict[str, str]
    scopes: list[str]
    shares_names: bool = True
