"""Put a template together from its validated parts."""

from collections.abc import Iterator
from typing import get_args

from problem_bank.errors import TemplateError
from problem_bank.formula import Formula
from problem_bank.formula.dimensions import Kind
from problem_bank.formula.vocabulary import SCALE_ZERO
from problem_bank.givens import Given, build_given
from problem_bank.layout import Layout
from problem_bank.loading.graph import ordered
from problem_bank.loading.places import at, places
from problem_bank.loading.quantities import build_step, build_work, formula_of, in_system, step_kind
from problem_bank.loading.wording import check_wording
from problem_bank.schema import GivenSpec, Scalar, System, TemplateSpec, WorkSpec
from problem_bank.steps import Step
from problem_bank.template import Template
from problem_bank.units import TEMPERATURE, unit_of

#: Bounds the arithmetic in one pass over a template, so that an uploaded one cannot hold a worker.
MOST_WORK = 30_000


def assemble(spec: TemplateSpec, text: str, source: str) -> Template:
    place, order = places(spec), ordered(spec)
    specs: dict[str, WorkSpec] = {
        **{n: WorkSpec(formula=w) if isinstance(w, str) else w for n, w in spec.work.items()},
        **spec.step,
    }
    scope = _declared(spec, place)
    quantities: dict[str, Step] = {}
    for name in order:
        if name in spec.work:
            with at(place[name]):
                quantities[name], scope[name] = build_work(name, specs[name], scope, spec.units)
    for name, step in spec.step.items():
        with at(place[name]):
            quantities[name] = build_step(name, step, scope)
    formulas: dict[str, Formula] = {}
    for name, given in spec.given.items():
        if computed := given.property or given.formula:
            with at(place[name]):
                formulas[name] = formula_of(computed, scope, scope[name])

    def layout(system: System) -> Layout:
        nodes: dict[str, Given | Step] = {}
        for name, given in spec.given.items():
            with at(place[name]):
                picked = _picked(spec, name, given)
                nodes[name] = build_given(
                    name, given, formulas.get(name), picked, spec.units, system
                )
        givens = {name: node for name, node in nodes.items() if isinstance(node, Given)}
        for name, quantity in quantities.items():
            with at(place[name]):
                nodes[name] = in_system(quantity, specs[name], spec.units, system)
        computing = tuple(nodes[name] for name in order)
        return Layout(system, givens, computing, tuple(spec.step), frozenset(spec.iterate))

    template = Template(
        id=spec.id,
        title=spec.title,
        topic=spec.topic,
        summary=spec.summary,
        units=spec.units,
        text=text,
        source=source,
        spec=spec,
        systems={system: layout(system) for system in get_args(System)},
        requires=tuple(_requires(spec, scope)),
        first_guesses=dict(_first_guesses(spec, scope, formulas)),
        story_conditions=dict(_story_conditions(spec, scope)),
    )
    _check_use(template)
    _check_work(template)
    check_wording(template)
    return template


def _declared(spec: TemplateSpec, place: dict[str, str]) -> dict[str, Kind]:
    scope: dict[str, Kind] = {SCALE_ZERO: TEMPERATURE}
    for name, given in spec.given.items():
        with at(place[name]):
            scope[name] = _given_kind(given)
    for name, unit in spec.variable.items():
        with at(place[name]):
            scope[name] = unit_of(unit).dimension
    for name, step in spec.step.items():
        with at(place[name]):
            scope[name] = step_kind(step)
    return scope


def _given_kind(given: GivenSpec) -> Kind:
    values = [*(given.one_of or ()), given.value]
    if not isinstance(values[0], bool | str):
        overrides = [v for o in (given.us, given.si) if o for v in (*(o.one_of or ()), o.value)]
        if any(isinstance(value, bool | str) for value in overrides):
            raise ValueError("it must be a number in both systems of units")
        return unit_of(given.unit).dimension
    if given.unit or given.us or given.si:
        raise ValueError("a word or a flag has no unit; write a number without quotes")
    words = frozenset(value for value in values if isinstance(value, str))
    return words or "condition"


def _picked(spec: TemplateSpec, name: str, given: GivenSpec) -> list[Scalar]:
    if given.pick is None:
        return []
    if given.pick not in spec.pick:
        raise ValueError(f"there is no [pick.{given.pick}]")
    options = spec.pick[given.pick].options
    if not all(isinstance(o.get("name"), str) and isinstance(o.get(name), float) for o in options):
        raise ValueError(f"each option of {given.pick} needs a name, and a number for {name}")
    return [option[name] for option in options]


def _requires(spec: TemplateSpec, scope: dict[str, Kind]) -> Iterator[tuple[Formula, str]]:
    for number, rule in enumerate(spec.require, start=1):
        with at(f"require {number}"):
            yield formula_of(rule.that, scope, "condition"), rule.why


def _first_guesses(
    spec: TemplateSpec, scope: dict[str, Kind], computed: dict[str, Formula]
) -> Iterator[tuple[str, Formula]]:
    drawn = {name: scope[name] for name in spec.given if name not in computed}
    for name, guess in spec.iterate.items():
        with at(f"iterate {name}"):
            if (
                name in spec.given
                or name in spec.variable
                or not isinstance(scope.get(name), tuple)
            ):
                raise ValueError("this must be a numeric step or working value")
            yield name, formula_of(guess, drawn, scope[name])


def _story_conditions(spec: TemplateSpec, scope: dict[str, Kind]) -> Iterator[tuple[str, Formula]]:
    shown = {name: scope[name] for name, given in spec.given.items() if not given.hidden}
    for name, story in spec.story.items():
        if story.when is not None:
            with at(f"story {name}"):
                yield name, formula_of(story.when, shown, "condition")


def _check_use(template: Template) -> None:
    """A student must be able to work every step from what they are shown, in order."""
    spec, layout = template.spec, template.layout(template.units)
    hidden = {name for name, given in spec.given.items() if given.hidden}
    for position, step in enumerate(layout.steps):
        wrong_ways = [formula for way in step.wrong_ways for formula in way.formulas]
        names = [*step.needs, *(n for f in (*wrong_ways, *step.ends) for n in f.names)]
        used = layout.upstream(names)
        barred = dict.fromkeys(layout.asked[position:], "is not an earlier step")
        barred |= dict.fromkeys(hidden, "is hidden from students")
        if step.kind != "formula":
            barred |= dict.fromkeys(spec.variable, "is a variable and has no value")
        for name in sorted(used & barred.keys()):
            raise TemplateError(f"step {step.id}: it uses {name}, which {barred[name]}")
    for name in spec.work:
        if used := hidden.intersection(layout.quantities[name].needs):
            raise TemplateError(f"work {name}: it uses {min(used)}, which is hidden from students")


def _check_work(template: Template) -> None:
    layout = template.layout(template.units)
    formulas = [formula for formula, _ in template.requires]
    formulas += [*template.first_guesses.values(), *template.story_conditions.values()]
    formulas += [given.formula for given in layout.givens.values() if given.formula]
    for step in layout.computed:
        ways = [*step.methods, *step.wrong_ways]
        formulas += [*step.ends, *(formula for way in ways for formula in way.formulas)]
    if sum(formula.cost for formula in formulas) > MOST_WORK:
        raise TemplateError("it needs too much computing; use fewer roots, methods or mistakes")
