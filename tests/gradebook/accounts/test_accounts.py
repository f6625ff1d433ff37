"""Passwords, links and sessions, on both databases. The people are made up."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import select

from gradebook import clock
from gradebook.accounts import (
    invitations,
    passwords,
    sessions,
    setup,
    student_links,
    tables,
    throttle,
)
from gradebook.accounts.throttle import Throttled
from gradebook.actors import administrator, member_actor, person_actor
from gradebook.courses import create_course
from gradebook.errors import Forbidden, GradebookError, Invalid, NotFound, Unauthenticated
from gradebook.people import count_people
from gradebook.roster import Entry, enrol, erase_student
from gradebook.staff import add_staff

ADMIN, EMAIL, PASSWORD = administrator("tests"), "first@example.edu", "crème brûlée for two"


@pytest.fixture
def first(database):
    token = setup.new_setup_token(database)
    return setup.create_first_account(database, token, "First", EMAIL, PASSWORD)


def travel(monkeypatch, **span):
    later = clock.now() + timedelta(**span)
    monkeypatch.setattr(clock, "now", lambda: later)


def outcome(function, *arguments):
    try:
        return function(*arguments)
    except GradebookError as error:
        return type(error)


def staffed_course(database, email, role="instructor"):
    course = create_course(database, ADMIN, "A course").id
    return course, invitations.invite(database, ADMIN, course, role, "Someone", email)[0]


def test_only_one_first_account_is_made_however_many_try(database):
    tokens = [setup.new_setup_token(database)] * 3
    with pytest.raises(Invalid, match="10 to"):
        setup.create_first_account(database, tokens[0], "First", EMAIL, "short")
    spare = setup.new_setup_token(database)

    def create(number, token):
        return outcome(
            setup.create_first_account, database, token, "A", f"{number}@x.edu", PASSWORD
        )

    with ThreadPoolExecutor() as pool:
        assert list(pool.map(create, range(3), tokens)).count(NotFound) == 2
    assert create(4, spare) is NotFound
    assert count_people(database) == 1
    assert setup.new_setup_token(database) is None


def test_no_secret_is_stored_as_it_is(database, first):
    secrets = [
        PASSWORD,
        sessions.start(database, person_id=first.id),
        invitations.new_password_token(database, ADMIN, first.id),
    ]
    outcome(passwords.verify, database, PASSWORD, "typed into the wrong box", "here")
    with database.read() as connection:
        kept = (tables.passwords, tables.sessions, tables.links, tables.sign_in_tries)
        stored = str([connection.execute(select(table)).all() for table in kept])
    assert "$argon2id$" in stored
    assert [secret for secret in secrets if secret in stored] == []


def test_a_password_matches_however_its_accents_are_composed(database, first):
    decomposed = "cre\u0300me bru\u0302le\u0301e for two"
    assert passwords.verify(database, EMAIL, decomposed, "here") == first
    assert outcome(passwords.verify, database, "nobody@x.edu", PASSWORD, "here") is Unauthenticated


def test_guessing_is_stopped_for_a_while_at_that_address_only(database, first, monkeypatch):
    with ThreadPoolExecutor(8) as pool:
        tries = pool.map(lambda _: outcome(passwords.verify, database, EMAIL, "x", "a"), range(8))
    assert list(tries).count(Unauthenticated) <= 5
    while outcome(passwords.verify, database, EMAIL, "x", "a") is Unauthenticated:
        pass
    assert outcome(passwords.verify, database, EMAIL.upper(), PASSWORD, "a") is Throttled
    assert passwords.verify(database, EMAIL, PASSWORD, "b") == first
    travel(monkeypatch, minutes=16)
    assert passwords.verify(database, EMAIL, PASSWORD, "a") == first


@pytest.mark.parametrize(
    ("limit", "tries"),
    [("FOR_ACCOUNT", ["ax", "ay", "az"]), ("FOR_ADDRESS", ["ax", "bx", "cx"])],
)
def test_spreading_guesses_is_limited_too(sqlite_database, monkeypatch, limit, tries):
    monkeypatch.setattr(throttle, limit, 2)
    found = [outcome(passwords.verify, sqlite_database, who, "x", where) for who, where in tries]
    assert found == [Unauthenticated, Unauthenticated, Throttled]


def test_a_reset_gives_an_instructor_no_way_into_what_is_not_theirs(database, first):
    course, owner = staffed_course(database, "owner@example.edu")
    _, elsewhere = staffed_course(database, "elsewhere@example.edu", "assistant")

    def invite(email):
        actor = person_actor(database, owner.id)
        return invitations.invite(database, actor, course, "assistant", "Someone", email)

    def reset(by, person):
        return outcome(invitations.new_password_token, database, by, person.id)

    own, token = invite("own@example.edu")
    assert invitations.invited_person(database, token) == own
    for person in (first, elsewhere):
        assert invite(person.email) == (person, None)
        assert reset(person_actor(database, owner.id), person) is Forbidden
    assert reset(person_actor(database, own.id), owner) is Forbidden
    launched = add_staff(database, ADMIN, course, "instructor", name="From an LMS")
    assert reset(member_actor(database, launched.id), own) is Forbidden


def test_only_the_newest_password_link_works_once_and_not_for_ever(database, first, monkeypatch):
    old, new = (invitations.new_password_token(database, ADMIN, first.id) for _ in range(2))
    assert outcome(student_links.enter, database, new) is NotFound
    assert outcome(invitations.choose_password, database, old, PASSWORD) is NotFound
    assert invitations.choose_password(database, new, PASSWORD) == first
    assert outcome(invitations.choose_password, database, new, PASSWORD) is NotFound
    late = invitations.new_password_token(database, ADMIN, first.id)
    travel(monkeypatch, days=8)
    assert outcome(invitations.choose_password, database, late, PASSWORD) is NotFound


def test_the_newest_live_session_wins(database, first, monkeypatch):
    own = sessions.start(database, person_id=first.id)
    framed = sessions.start(database, person_id=first.id, framed_by="https://lms.example.edu")
    assert sessions.find(database, [own, framed, "unknown"]).token == framed
    travel(monkeypatch, days=1)
    assert sessions.find(database, [own, framed]).token == own


def test_revoking_a_class_or_erasing_a_student_ends_those_links_only(database):
    def signed_in_student():
        course = create_course(database, ADMIN, "A course").id
        enrol(database, ADMIN, course, [Entry(student="007")])
        [(_, link)] = student_links.issue_links(database, ADMIN, course)
        return course, student_links.enter(database, link)

    (revoked, a), (erased, b), (_, c) = (signed_in_student() for _ in range(3))
    student_links.revoke_links(database, ADMIN, revoked)
    erase_student(database, ADMIN, erased, "007")
    assert [bool(sessions.find(database, [token])) for token in (a, b, c)] == [False, False, True]
