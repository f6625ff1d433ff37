"""A template's givens: the values that each can take, in one system of units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from problem_bank.customary import counterpart, round_spacing
from problem_bank.formula import Formula, Value
from problem_bank.formula.syntax import called
from problem_bank.notation import default_symbol, given_text, significant
from problem_bank.schema import DrawSpec, GivenSpec, Scalar, System
from problem_bank.units import Unit, unit_of

# Textbooks agree within a few percent only on these.
_LOOKED_UP = {"air", "water"}, {"rho", "cp", "mu", "nu", "k", "Pr", "alpha"}
# A list is quicker to draw from than a Grid.
_MOST_LISTED = 500


@dataclass(frozen=True, slots=True)
class Grid:
    """Evenly spaced round numbers in a unit, indexed like a list of SI values."""

    start: float
    spacing: float
    count: int
    unit: Unit

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        return self.unit.to_si(significant(self.start + index * self.spacing, 12))


@dataclass(frozen=True, slots=True)
class Given:
    id: str
    label: str
    symbol: str
    unit: Unit
    #: What is drawn from; empty for a computed given.
    options: Grid | tuple[Value, ...]
    #: Givens with the same pick take the same position in their options.
    pick: str | None
    formula: Formula | None
    digits: int
    spacing: float | None
    #: For a property: its fluid, its name there, and where it is taken in words.
    fluid: str
    tabulated: str
    at: str
    can_be_looked_up: bool
    hidden: bool
    signed: bool
    numeric: bool

    def rounded(self, value: float) -> float:
        """A computed value as the statement will print it."""
        number = self.unit.from_si(value)
        if self.spacing:
            return self.unit.to_si(significant(round(number / self.spacing) * self.spacing, 12))
        return self.unit.to_si(significant(number, self.digits))

    def text(self, value: Value, space: str = " ") -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return value if isinstance(value, str) else given_text(value, self.unit, space)


def build_given(
    name: str,
    spec: GivenSpec,
    formula: Formula | None,
    picked: Sequence[Scalar],
    written: System,
    system: System,
) -> Given:
    own = unit_of(spec.unit)
    override: DrawSpec | None = getattr(spec, system)
    unit = own if system == written else counterpart(own, system)
    if override and override.unit:
        unit = unit_of(override.unit)
    if (unit.dimension, unit.absolute) != (own.dimension, own.absolute):
        raise ValueError(f"its {system} unit, {unit.name}, is not a unit of the same quantity")
    options = override and _options(override, (), unit, unit)
    options = options or _options(spec, picked, own, unit)
    if override and (formula or picked) and _options(override, (), unit, unit):
        raise ValueError(f"it is computed or picked, so {system} can set only unit and by")
    spacing = spec.by and _spacing(spec.by, own, unit)
    calls = [name.split(".") for name in called(formula.tree) if "." in name] if formula else []
    fluid, tabulated = calls[0] if calls and spec.property else ("", "")
    return Given(
        id=name,
        label=spec.label,
        symbol=spec.symbol or default_symbol(name),
        unit=unit,
        options=options,
        pick=spec.pick,
        formula=formula,
        digits=spec.digits or (4 if spec.property else 3),
        spacing=(override and override.by) or spacing or (0.1 if unit.absolute else None),
        fluid=fluid,
        tabulated=tabulated,
        at=spec.at,
        can_be_looked_up=not spec.printed and fluid in _LOOKED_UP[0] and tabulated in _LOOKED_UP[1],
        hidden=spec.hidden,
        signed=spec.signed or any(isinstance(v, float) and v <= 0 for v in _lowest(options)),
        numeric=not options or isinstance(options[0], float),
    )


def _lowest(options: Grid | tuple[Value, ...]) -> Sequence[Value]:
    return [options[0]] if isinstance(options, Grid) else options


def _spacing(spacing: float, own: Unit, unit: Unit) -> float:
    return spacing if unit is own else round_spacing(spacing * own.scale / unit.scale)


def _options(
    spec: DrawSpec, picked: Sequence[Scalar], own: Unit, unit: Unit
) -> Grid | tuple[Value, ...]:
    """The values that `spec` allows in the unit `own`, as round numbers in `unit`."""
    if spec.start is None or spec.to is None or spec.by is None:
        listed = spec.one_of or ([spec.value] if spec.value is not None else picked)
        return tuple(_converted(value, own, unit) for value in listed)
    spacing = _spacing(spec.by, own, unit)
    low, high = (unit.from_si(own.to_si(end)) for end in (spec.start, spec.to))
    start = spec.start if unit is own else math.ceil(low / spacing - 1e-9) * spacing
    grid = Grid(start, spacing, max(1, math.floor((high - start) / spacing + 1e-6) + 1), unit)
    return grid if len(grid) > _MOST_LISTED else tuple(grid[index] for index in range(len(grid)))


def _converted(value: Scalar, own: Unit, unit: Unit) -> Value:
    if isinstance(value, bool | str):
        return value
    if unit is own:
        return own.to_si(float(value))
    number = unit.from_si(own.to_si(value))
    return unit.to_si(float(round(number)) if unit.absolute else significant(number, 3))
