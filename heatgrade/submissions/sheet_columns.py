"""Which column of an answer sheet holds what, whatever the case of its headings."""

from dataclasses import dataclass, field

from heatgrade.submissions.model import Unusable
from heatgrade.submissions.sheet_layout import RECORD, WHO, split_heading
from lms.sheets import SheetError, Table, heading_key

_FIXED = {heading_key(name): name for name in (*WHO, *RECORD)}
_ALIASES = {"studentid": "student", "id": "student", "studentname": "name", "problem": "template"}


def known_headings(cells: list[str]) -> int:
    keys = {heading_key(cell) for cell in cells}
    known = keys & (_FIXED.keys() | _ALIASES.keys())
    return len(known) if keys & {"template", "problem"} else 0


def fixed_columns(table: Table) -> dict[str, int]:
    """The columns that are neither answers nor givens."""
    keys = [heading_key(cell) for cell in table.header.cells]
    for key in _FIXED:
        if keys.count(key) > 1:
            raise SheetError(f"{table.place(table.header)}: two columns are headed {key}")
    names = {**_ALIASES, **_FIXED}
    return {name: keys.index(key) for key, name in names.items() if key in keys}


@dataclass(slots=True)
class ValueColumns:
    """By name, the column's index and the unit in its heading."""

    steps: dict[str, tuple[int, str]] = field(default_factory=dict)
    givens: dict[str, tuple[int, str]] = field(default_factory=dict)
    ignored: list[int] = field(default_factory=list)


def value_columns(
    header: list[str], taken: set[int], steps: list[str], givens: list[str], *, seeded: bool
) -> ValueColumns:
    """Exact names come first. In a row with a seed, a lone `nu` is the step `Nu`, not the given."""
    left = {i: split_heading(text) for i, text in enumerate(header) if i not in taken}
    columns = ValueColumns()
    exact_givens, loose_steps = (columns.givens, givens, str), (columns.steps, steps, str.casefold)
    for found, names, spell in (
        (columns.steps, steps, str),
        *((loose_steps, exact_givens) if seeded else (exact_givens, loose_steps)),
        (columns.givens, givens, str.casefold),
        (columns.steps, steps, heading_key),
        (columns.givens, givens, heading_key),
    ):
        for name in names:
            fitting = [i for i, (text, _) in left.items() if spell(text) == spell(name)]
            if name in found or not fitting:
                continue
            rivals = [each for each in names if each not in found and spell(each) == spell(name)]
            if len(fitting) > 1 or len(rivals) > 1:
                raise Unusable(
                    f"cannot tell which column is {name}: "
                    "give each heading once, in the template's own capitals"
                )
            found[name] = (fitting[0], left.pop(fitting[0])[1])
    columns.ignored = list(left)
    return columns
