"""The tables of signing in. A token is stored only as its digest."""

from sqlalchemy import Column, Table, Text

from gradebook.columns import CleanText, Moment, reference, required
from gradebook.tables import metadata, numbered_table

passwords = Table(
    "passwords",
    metadata,
    reference("person_id", "people.id", primary_key=True),
    required("hash", Text),
)

links = numbered_table(
    "links",
    required("digest", Text, unique=True),
    required("purpose", Text),
    reference("person_id", "people.id", nullable=True, index=True),
    reference("member_id", "members.id", nullable=True, index=True),
    Column("expires_at", Moment),
)

sessions = numbered_table(
    "sessions",
    required("digest", Text, unique=True),
    # A session is a staff account's, in all its courses, or else one member's, in one course.
    reference("person_id", "people.id", nullable=True, index=True),
    reference("member_id", "members.id", nullable=True, index=True),
    # Revoking a link ends the sessions that it began.
    reference("link_id", "links.id", nullable=True, index=True),
    required("framed_by", CleanText),
    required("notice", CleanText),
    required("expires_at", Moment, index=True),
)

sign_in_tries = numbered_table(
    "sign_in_tries",
    # A digest, because people sometimes type their password into the email box.
    required("account", Text),
    required("address", CleanText),
    required("at", Moment, index=True),
)
