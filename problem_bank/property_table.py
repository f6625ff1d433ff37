"""The property table that students get in look-up mode, on the page and in print."""

from dataclasses import dataclass
from functools import cache

from problem_bank.customary import counterpart
from problem_bank.fluids import FLUIDS, PROPERTY_LABELS, PROPERTY_UNITS
from problem_bank.schema import System
from problem_bank.units import SUPERSCRIPTS, Unit, unit_of

# Air's β is 1/T, and α follows from the other columns.
_PROPERTIES = {
    "air": ("rho", "cp", "mu", "nu", "k", "Pr"),
    "water": ("rho", "cp", "mu", "nu", "k", "Pr", "beta"),
}
# In °C and °F. The rows close up where a straight line would otherwise miss by 1%.
_TEMPERATURES = {
    ("air", "si"): (-70, *range(-50, 200, 25), *range(200, 500, 50), *range(500, 1201, 100)),
    ("air", "us"): (-90, *range(-50, 400, 50), *range(400, 1000, 100), *range(1000, 2201, 200)),
    ("water", "si"): (0.01, *range(5, 60, 5), *range(60, 201, 10)),
    ("water", "us"): (32.02, *range(40, 140, 10), *range(140, 381, 20), 390),
}


@dataclass(frozen=True, slots=True)
class PropertyTable:
    """A table in plain text. Each cell is the value itself, with no factor in its heading."""

    title: str
    #: (heading, unit).
    columns: list[tuple[str, str]]
    rows: list[list[str]]


@cache
def property_table(fluid: str, units: System = "si") -> PropertyTable:
    """The table of `air` or `water`. Linear interpolation in it is good to 1%."""
    if (fluid, units) not in _TEMPERATURES:
        raise ValueError(
            f"there is no look-up table for {fluid!r} in {units!r} units; "
            "the fluids are air and water, and the units si and us"
        )
    scale = counterpart(unit_of("degC"), units)
    shown = {name: counterpart(unit_of(PROPERTY_UNITS[name]), units) for name in _PROPERTIES[fluid]}
    return PropertyTable(
        title=f"Properties of {FLUIDS[fluid].title}",
        columns=[
            ("Temperature", scale.text),
            *((PROPERTY_LABELS[name], unit.text) for name, unit in shown.items()),
        ],
        rows=[
            [f"{T:g}".replace("-", "−"), *_cells(fluid, scale.to_si(T), shown)]
            for T in _TEMPERATURES[fluid, units]
        ],
    )


def _cells(fluid: str, T: float, shown: dict[str, Unit]) -> list[str]:
    functions = FLUIDS[fluid].functions
    return [_printed(unit.from_si(functions[name](T))) for name, unit in shown.items()]


def _printed(value: float) -> str:
    if abs(value) >= 0.005:
        return f"{value:#.4g}".rstrip(".")
    digits, exponent = f"{value:.3e}".split("e")
    return f"{digits.replace('-', '−')}×10{str(int(exponent)).translate(SUPERSCRIPTS)}"
