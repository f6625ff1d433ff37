"""The LTI tables. A change here needs a revision in migrations/versions/."""

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    ForeignKey,
    Integer,
    Table,
    Text,
    UniqueConstraint,
)

from gradebook.columns import CleanText, Id, Json, Moment, partial_index, reference, required
from gradebook.tables import metadata, numbered_table

platforms = numbered_table(
    "lti_platforms",
    required("issuer", CleanText),
    required("client_id", CleanText),
    required("details", Json),
    Column("key_set", Json),
    Column("key_set_at", Moment),
    # When fetching the key set last failed to bring a wanted key.
    Column("key_missed_at", Moment),
    # No service is called before then, after this many outages or throttles in a row.
    Column("paused_until", Moment),
    required("outages", Integer, server_default="0"),
    UniqueConstraint("issuer", "client_id"),
)

signing_keys = Table(
    "lti_signing_keys",
    metadata,
    Column("kid", Text, primary_key=True),
    required("pem", Text),
    required("signs_from", Moment),
)

invitations = Table(
    "lti_invitations",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("site", Text),
    required("expires_at", Moment),
)

logins = Table(
    "lti_logins",
    metadata,
    Column("state", Text, primary_key=True),
    reference("platform_id", "lti_platforms.id"),
    required("nonce", Text),
    # A digest of the secret that only the browser which logged in holds.
    required("binding", Text),
    Column("storage_target", CleanText),
    required("expires_at", Moment, index=True),
)

access_tokens = Table(
    "lti_access_tokens",
    metadata,
    reference("platform_id", "lti_platforms.id", primary_key=True),
    Column("scope", Text, primary_key=True),
    required("value", Text),
    required("expires_at", Moment),
)

# A course's place in an LMS, and the job that fetches its roster.
contexts = Table(
    "lti_contexts",
    metadata,
    reference("course_id", "courses.id", primary_key=True),
    reference("platform_id", "lti_platforms.id"),
    required("deployment", CleanText),
    required("context", CleanText),
    Column("roster_url", CleanText),
    Column("synced_at", Moment),
    Column("run_at", Moment, index=True),
    required("tries", Integer, server_default="0"),
    Column("error", CleanText),
    UniqueConstraint("platform_id", "deployment", "context"),
)

# Someone whose role changes has two members, so that their work as a student is kept.
users = Table(
    "lti_users",
    metadata,
    reference("member_id", "members.id", primary_key=True),
    reference("course_id", "lti_contexts.course_id"),
    required("sub", CleanText),
    required("is_staff", Boolean),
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

links = numbered_table(
    "lti_links",
    reference("course_id", "lti_contexts.course_id"),
    required("resource_link", CleanText),
    required("title", CleanText),
    # Null until an instructor chooses one.
    reference("assignment_id", "assignments.id", nullable=True, index=True),
    Column("line_item", CleanText),
    Column("line_items", CleanText),
    # The scopes of the token for sending scores; null if this link takes none.
    Column("scope", Text),
    UniqueConstraint("course_id", "resource_link"),
)

# A deep-linking request, waiting for its choice.
picks = numbered_table(
    "lti_picks",
    reference("member_id", "members.id", index=True),
    required("settings", Json),
    required("expires_at", Moment),
)

# One student's score in one link's column. It holds no score to send: the newest is read then.
deliveries = numbered_table(
    "lti_deliveries",
    reference("link_id", "lti_links.id"),
    reference("member_id", "lti_users.member_id", index=True),
    required("state", Text),
    # Grows with each change, which shows a sender whether what it sent is still the newest.
    required("version", Integer),
    Column("run_at", Moment),
    # The end of a sender's lease, or of the pause between two scores.
    Column("busy_until", Moment),
    Column("claim", Text),
    required("tries", Integer, server_default="0"),
    Column("error", CleanText),
    # Whether the LMS may hold something other than what was last sent.
    required("in_doubt", Boolean),
    Column("sent_score", Double),
    Column("sent_max_score", Double),
    Column("sent_submitted_at", Moment),
    Column("sent_at", Moment),
    UniqueConstraint("link_id", "member_id"),
    partial_index("ix_lti_deliveries_due", "run_at", "run_at IS NOT NULL"),
)
