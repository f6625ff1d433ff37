"""The tables of signing in. A token is stored only as its digest."""

from sqlalchemy import Column, Table, Text

from gradebook.columns import CleanText, Moment, id_column, reference
from gradebook.tables import metadata

passwords = Table(
    "passwords",
    metadata,
    reference("person_id", "people.id", primary_key=True),
    Column("hash", Text, nullable=False),
)

links = Table(
    "links",
    metadata,
    id_column(),
    Column("digest", Text, nullable=False, unique=True),
    Column("purpose", Text, nullable=False),
    reference("person_id", "people.id", nullable=True, index=True),
    reference("member_id", "members.id", nullable=True, index=True),
    Column("expires_at", Moment),
    sqlite_autoincrement=True,
)

sessions = Table(
    "sessions",
    metadata,
    id_column(),
    Column("digest", Text, nullable=False, unique=True),
    # A session is a staff account's, in all its courses, or else one member's, in one course.
    reference("person_id", "people.id", nullable=True, index=True),
    reference("member_id", "members.id", nullable=True, index=True),
    # Revoking a link ends the sessions that it began.
    reference("link_id", "links.id", nullable=True, index=True),
    Column("framed_by", CleanText, nullable=False),
    Column("notice", CleanText, nullable=False),
    Column("expires_at", Moment, nullable=False, index=True),
    sqlite_autoincrement=True,
)

sign_in_tries = Table(
    "sign_in_tries",
    metadata,
    id_column(),
    # A digest, because people sometimes type their password into the email box.
    Column("account", Text, nullable=False),
    Column("address", CleanText, nullable=False),
    Column("at", Moment, nullable=False, index=True),
    sqlite_autoincrement=True,
)
