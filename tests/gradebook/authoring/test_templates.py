import pytest

from gradebook.authoring import examination, templates
from gradebook.authoring.admission import findings
from gradebook.authoring.isolation import TooCostly
from gradebook.course_copy import copy_course
from gradebook.errors import Conflict, Forbidden, Invalid, NotFound
from gradebook.problem_specs import ProblemSpec
from gradebook.problems import add_problem, problem_template, update_problem
from problem_bank.starter import starting_text
from tests.gradebook.classroom import ADMIN, Classroom
from tests.problem_bank.awkward import AWKWARD, template

WIRE = starting_text("wire")
RETITLED = WIRE.replace("Heated wire", "Hot wire")
# It loads and deals, but its second mistake would be taken for its first.
FAILING = template(
    rest="symbols = ['x']\n" + "[[step.y.mistakes]]\nsay = 'No'\nformula = 'x'\n" * 2
)


def test_a_template_is_saved_edited_and_deleted_and_problems_keep_their_text(room):
    db, instructor = room.db, room.instructor
    saved = templates.create_template(db, instructor, room.id, WIRE.replace("\n", "\r\n"))
    assert (saved.template, saved.title, saved.text) == ("wire", "Heated wire in cross flow", WIRE)
    homework = room.homework(ProblemSpec(template_text=saved.text), ProblemSpec(template="pin_fin"))
    assert [use.current for use in templates.template_uses(db, instructor, saved.id)] == [True]

    renamed = RETITLED.replace('"wire"', '"rod"')
    templates.update_template(db, instructor, saved.id, renamed, replaces=saved.template_hash)
    [use] = templates.template_uses(db, instructor, saved.id)
    assert (use.problem_id, use.current) == (homework.problem, False)
    with pytest.raises(Conflict, match="Another version"):
        templates.update_template(db, instructor, saved.id, WIRE, replaces=saved.template_hash)
    with pytest.raises(Conflict, match="whose id is rod"):
        templates.create_template(db, instructor, room.id, renamed)

    next_term = copy_course(db, ADMIN, room.id, "Next term")
    templates.delete_template(db, instructor, saved.id)
    assert templates.list_templates(db, instructor, room.id) == []
    assert [each.text for each in templates.list_templates(db, ADMIN, next_term.id)] == [renamed]
    assert problem_template(db, instructor, homework.problem).text == WIRE


def test_only_a_course_s_staff_read_its_templates(room):
    db, other = room.db, Classroom(room.db)
    saved = templates.create_template(db, room.instructor, room.id, WIRE)
    assert templates.get_template(db, room.assistant, saved.id) == saved
    assert templates.list_templates(db, other.instructor, other.id) == []
    for actor, refusal in ((other.instructor, NotFound), (room.student("ada"), Forbidden)):
        for read in (templates.get_template, templates.template_uses):
            with pytest.raises(refusal):
                read(db, actor, saved.id)
        with pytest.raises(refusal):
            templates.list_templates(db, actor, room.id)


def test_no_way_in_admits_a_template_that_fails_its_check(room):
    db, homework = room.db, room.homework()
    saved = templates.create_template(db, ADMIN, room.id, WIRE)
    spec = ProblemSpec(template_text=FAILING)
    for way in (
        lambda: templates.create_template(db, ADMIN, room.id, FAILING),
        lambda: templates.update_template(db, ADMIN, saved.id, FAILING),
        lambda: room.homework(spec),
        lambda: add_problem(db, ADMIN, homework.id, spec),
        lambda: update_problem(db, ADMIN, homework.problem, template_text=FAILING),
    ):
        with pytest.raises(Invalid, match="mistake_2 in y is taken for mistake_1"):
            way()
    assert templates.list_templates(db, ADMIN, room.id) == [saved]


def test_a_template_that_is_slow_to_mark_is_refused(sqlite_database):
    room = Classroom(sqlite_database)
    with pytest.raises(TooCostly):
        room.homework(ProblemSpec(template_text=AWKWARD["most methods"]))


@pytest.mark.parametrize("task", examination.LIMITS)
def test_each_task_is_timed(monkeypatch, task):
    monkeypatch.setattr(examination, "_level_the_ground", lambda: None)
    monkeypatch.setitem(examination.LIMITS, task, (0, "Advice."))
    [problem] = examination.examine(WIRE)["problems"]
    assert problem.endswith(f"s to {task}, and may take 0 s. Advice.")


def test_what_fails_only_in_other_units_is_a_note():
    text = template(
        given="D = { unit = 'm', value = 1, us = { unit = 'ft', value = 90 } }",
        top="require = [{ that = 'D < 2 * unit.m', why = 'it must be short' }]",
    )
    found = findings(text)
    assert found.problems == []
    assert any("in US units" in note and "it must be short" in note for note in found.notes)


def test_a_template_that_is_never_fair_fails_with_its_rule():
    [problem] = findings(AWKWARD["never fair"]).problems
    assert problem.endswith("The rule that fails: it must be negative")
