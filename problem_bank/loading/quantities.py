"""Build a step or a working value from its part of the file."""

from collections.abc import Mapping
from dataclasses import replace

from problem_bank.customary import counterpart, usual_unit
from problem_bank.engine import REGISTRY
from problem_bank.formula import Formula
from problem_bank.formula.dimensions import Kind, described
from problem_bank.formula.syntax import called, substituted
from problem_bank.loading.places import at
from problem_bank.markup import check_markup, to_text
from problem_bank.notation import default_symbol
from problem_bank.schema import MethodSpec, MistakeSpec, StepSpec, System, UnitSpec, WorkSpec
from problem_bank.steps import Method, Mistake, Step
from problem_bank.units import TEMPERATURE, Unit, unit_of

Scope = Mapping[str, Kind]


def formula_of(text: str, scope: Scope, wanted: Kind, unit: str = "") -> Formula:
    formula = Formula(text, scope)
    kind = formula.kind
    if isinstance(wanted, frozenset) and isinstance(kind, frozenset):
        if not kind <= wanted:
            raise ValueError(f"{min(kind - wanted)!r} is not one of the choices")
    elif kind != wanted and not (kind == "zero" and isinstance(wanted, tuple)):
        # The bases stay, because the difference between them is what is missing.
        named = f" for a value in {unit}" if unit not in ("", described(wanted)) else ""
        raise ValueError(
            f"wrong dimension: {formula.text} gives {described(kind)}, "
            f"where {described(wanted)} is needed{named}"
        )
    return formula


def build_work(name: str, spec: WorkSpec, scope: Scope, system: System) -> tuple[Step, Kind]:
    """A working value. Without a unit, it is whatever its first method gives."""
    kind = unit_of(spec.unit).dimension if spec.unit else None
    if kind is None:
        found = [Formula(method.formula, scope).kind for method in _method_specs(spec).values()]
        words = [each for each in found if isinstance(each, frozenset)]
        inferred = frozenset.union(*words) if words else found[0]
        if inferred == TEMPERATURE:
            raise ValueError("give its unit: degC for a temperature, delta_K for a difference")
        unit = usual_unit(inferred, system) if isinstance(inferred, tuple) else unit_of("")
        return _quantity(name, spec, unit, scope, inferred), inferred
    return _quantity(name, spec, unit_of(spec.unit), scope, kind), kind


def step_kind(spec: StepSpec) -> Kind:
    return frozenset(spec.choices) if spec.choices else unit_of(spec.unit).dimension


def build_step(name: str, spec: StepSpec, scope: Scope) -> Step:
    unit, kind = unit_of(spec.unit), step_kind(spec)
    if spec.choices and (spec.symbols or spec.unit):
        raise ValueError("a choice has no unit and no symbols")
    if spec.choices and len(set(spec.choices)) < len(spec.choices):
        raise ValueError("a choice is listed twice")
    if unit.absolute != bool(spec.ends) and not spec.symbols:
        raise ValueError(
            "a temperature needs ends, the temperatures that its change is measured from"
            if unit.absolute
            else "only a temperature has ends"
        )
    step = _quantity(name, spec, unit, scope, kind)
    for symbol in spec.symbols or []:
        if not isinstance(Formula(symbol, scope).kind, tuple):
            raise ValueError(f"the symbol {symbol} is not a number")
    if spec.symbols and (unlisted := set(step.needs) - set(spec.symbols)):
        raise ValueError(f"its formula uses {min(unlisted)}, which is not among its symbols")
    with at("ends"):
        ends = tuple(formula_of(end, scope, TEMPERATURE) for end in spec.ends)
    mistakes: dict[str, Mistake] = {}
    for number, mistake in enumerate(spec.mistakes, start=1):
        with at(f"mistake {mistake.id or number}"):
            built = _mistake(mistake.id or f"mistake_{number}", mistake, step, scope, kind)
            if mistakes.setdefault(built.id, built) is not built:
                raise ValueError("another mistake of this step has the same id")
    check_markup(spec.hint)
    choices = spec.choices or []
    return replace(
        step,
        kind="choice" if spec.choices else "formula" if spec.symbols else "number",
        points=float(spec.points),
        hint=spec.hint,
        if_wrong=to_text(spec.if_wrong),
        mistakes=tuple(mistakes.values()),
        tolerance=spec.tolerance,
        ends=ends,
        signed=spec.signed,
        at_most=spec.at_most and unit.to_si(spec.at_most),
        choices=choices if isinstance(choices, dict) else {c: c.replace("_", " ") for c in choices},
        symbols=tuple(spec.symbols or ()),
        scale=spec.scale,
    )


def in_system(step: Step, spec: WorkSpec, written: System, system: System) -> Step:
    """The same step with the unit that it has in `system`."""
    override: UnitSpec | None = getattr(spec, system)
    unit = step.unit if system == written else counterpart(step.unit, system)
    if override:
        unit = unit_of(override.unit)
        if (unit.dimension, unit.absolute) != (step.unit.dimension, step.unit.absolute):
            raise ValueError(f"its {system} unit, {unit.name}, is not a unit of the same quantity")
    return replace(step, unit=unit_of("") if step.kind == "formula" else unit)


def _method_specs(spec: WorkSpec) -> dict[str, MethodSpec]:
    methods = spec.methods or {"formula": spec.formula or ""}
    return {n: MethodSpec(formula=m) if isinstance(m, str) else m for n, m in methods.items()}


def _quantity(name: str, spec: WorkSpec, unit: Unit, scope: Scope, kind: Kind) -> Step:
    methods = []
    for method_id, method in _method_specs(spec).items():
        with at(f"method {method_id}" if spec.methods else "formula"):
            formula = formula_of(method.formula, scope, kind, unit.name)
            when = formula_of(method.when, scope, "condition") if method.when else None
        titles = [REGISTRY[call].short_title for call in called(formula.tree) if call in REGISTRY]
        fallback = method_id.replace("_", " ") if spec.methods else ""
        methods.append(Method(method_id, method.title or (*titles, fallback)[0], formula, when))
    needs = dict.fromkeys(needed for way in methods for needed in way.needs)
    symbol = spec.symbol or default_symbol(name)
    check_markup(f"${symbol}$")
    return Step(name, spec.label, symbol, unit, tuple(methods), needs=tuple(needs), signed=True)


def _mistake(name: str, spec: MistakeSpec, step: Step, scope: Scope, kind: Kind) -> Mistake:
    ways: list[tuple[str, str | None]] = [(spec.formula, spec.when)] if spec.formula else []
    if spec.instead:
        for method in step.methods:
            if not spec.instead.keys().isdisjoint(method.formula.names):
                conditions = filter(None, (spec.when, method.when and method.when.text))
                when = " and ".join(f"({condition})" for condition in conditions)
                ways.append((substituted(method.formula.text, spec.instead), when))
    if not ways:
        raise ValueError("no method of this step uses the names in instead")
    forms = []
    for text, condition in ways:
        # A mistake may well have the wrong dimension, as when ν is used for μ.
        formula = Formula(text, scope)
        if not (isinstance(kind, tuple) and isinstance(formula.kind, tuple)):
            formula = formula_of(text, scope, kind)
        applies = formula_of(condition, scope, "condition") if condition else None
        forms.append(Method(name, "", formula, applies))
    credit = 0.0 if spec.credit is None and isinstance(kind, frozenset) else spec.credit
    return Mistake(name, to_text(spec.say), credit, tuple(forms))
