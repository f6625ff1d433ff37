"""The LTI tables. A change here needs a revision in migrations/versions/."""

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    text,
)

from gradebook.columns import CleanText, Id, Json, Moment, id_column, reference
from gradebook.tables import metadata

platforms = Table(
    "lti_platforms",
    metadata,
    id_column(),
    Column("issuer", CleanText, nullable=False),
    Column("client_id", CleanText, nullable=False),
    Column("details", Json, nullable=False),
    Column("key_set", Json),
    Column("key_set_at", Moment),
    # When fetching the key set last failed to bring a wanted key.
    Column("key_missed_at", Moment),
    # No service is called before then, after this many outages or throttles in a row.
    Column("paused_until", Moment),
    Column("outages", Integer, nullable=False, server_default="0"),
    UniqueConstraint("issuer", "client_id"),
    sqlite_autoincrement=True,
)

signing_keys = Table(
    "lti_signing_keys",
    metadata,
    Column("kid", Text, primary_key=True),
    Column("pem", Text, nullable=False),
    Column("signs_from", Moment, nullable=False),
)

invitations = Table(
    "lti_invitations",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("site", Text),
    Column("expires_at", Moment, nullable=False),
)

logins = Table(
    "lti_logins",
    metadata,
    Column("state", Text, primary_key=True),
    reference("platform_id", "lti_platforms.id"),
    Column("nonce", Text, nullable=False),
    # A digest of the secret that only the browser which logged in holds.
    Column("binding", Text, nullable=False),
    Column("storage_target", CleanText),
    Column("expires_at", Moment, nullable=False, index=True),
)

access_tokens = Table(
    "lti_access_tokens",
    metadata,
    reference("platform_id", "lti_platforms.id", primary_key=True),
    Column("scope", Text, primary_key=True),
    Column("value", Text, nullable=False),
    Column("expires_at", Moment, nullable=False),
)

# A course's place in an LMS, and the job that fetches its roster.
contexts = Table(
    "lti_contexts",
    metadata,
    reference("course_id", "courses.id", primary_key=True),
    reference("platform_id", "lti_platforms.id"),
    Column("deployment", CleanText, nullable=False),
    Column("context", CleanText, nullable=False),
    Column("roster_url", CleanText),
    Column("synced_at", Moment),
    Column("run_at", Moment, index=True),
    Column("tries", Integer, nullable=False, server_default="0"),
    Column("error", CleanText),
    UniqueConstraint("platform_id", "deployment", "context"),
)

# Someone whose role changes has two members, so that their work as a student is kept.
users = Table(
    "lti_users",
    metadata,
    reference("member_id", "members.id", primary_key=True),
    reference("course_id", "lti_contexts.course_id"),
    Column("sub", CleanText, nullable=False),
    Column("is_staff", Boolean, nullable=False),
    UniqueConstraint("course_id", "sub", "is_staff"),
)

# What a link names its assignment by. In a copied course the same tag names the copy.
tags = Table(
    "lti_tags",
    metadata,
    Column("tag", CleanText, primary_key=True),
    reference("course_id", "lti_contexts.course_id", primary_key=True),
    # Null once the assignment is deleted, so that it is not copied in again.
    Column("assignment_id", Id, ForeignKey("assignments.id", ondelete="SET NULL"), index=True),
)

links = Table(
    "lti_links",
    metadata,
    id_column(),
    reference("course_id", "lti_contexts.course_id"),
    Column("resource_link", CleanText, nullable=False),
    Column("title", CleanText, nullable=False),
    # Null until an instructor chooses one.
    reference("assignment_id", "assignments.id", nullable=True, index=True),
    Column("line_item", CleanText),
    Column("line_items", CleanText),
    # The scopes of the token for sending scores; null if this link takes none.
    Column("scope", Text),
    UniqueConstraint("course_id", "resource_link"),
    sqlite_autoincrement=True,
)

# A deep-linking request, waiting for its choice.
picks = Table(
    "lti_picks",
    metadata,
    id_column(),
    reference("member_id", "members.id", index=True),
    Column("settings", Json, nullable=False),
    Column("expires_at", Moment, nullable=False),
    sqlite_autoincrement=True,
)

# One student's score in one link's column. It holds no score to send: the newest is read then.
deliveries = Table(
    "lti_deliveries",
    metadata,
    id_column(),
    reference("link_id", "lti_links.id"),
    reference("member_id", "lti_users.member_id", index=True),
    Column("state", Text, nullable=False),
    # Grows with each change, which shows a sender whether what it sent is still the newest.
    Column("version", Integer, nullable=False),
    Column("run_at", Moment),
    # The end of a sender's lease, or of the pause between two scores.
    Column("busy_until", Moment),
    Column("claim", Text),
    Column("tries", Integer, nullable=False, server_default="0"),
    Column("error", CleanText),
    # Whether the LMS may hold something other than what was last sent.
    Column("in_doubt", Boolean, nullable=False),
    Column("sent_score", Double),
    Column("sent_max_score", Double),
    Column("sent_submitted_at", Moment),
    Column("sent_at", Moment),
    UniqueConstraint("link_id", "member_id"),
    Index(
        "ix_lti_deliveries_due",
        "run_at",
        sqlite_where=text("run_at IS NOT NULL"),
        postgresql_where=text("run_at IS NOT NULL"),
    ),
    sqlite_autoincrement=True,
)
