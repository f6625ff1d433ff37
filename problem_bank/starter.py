"""The text that an author starts from: a commented example, or a copy of a bundled template."""

import re
from pathlib import Path

from problem_bank import toml_text
from problem_bank.errors import TemplateError
from problem_bank.library import bundled
from problem_bank.schema import TEMPLATE_ID

_EXAMPLE = Path(__file__).with_name("starter.toml")


def starting_text(template_id: str, copy_of: str | None = None) -> str:
    """A working template whose id is `template_id`. Raises TemplateError."""
    if not re.fullmatch(TEMPLATE_ID, template_id):
        raise TemplateError(
            f"{template_id[:80]!r} cannot be a template's id: "
            "use up to 64 letters (A to Z), digits, _ and -, with a letter first"
        )
    text = toml_text.read_text(_EXAMPLE) if copy_of is None else bundled(copy_of).text
    return re.sub(r"(?m)^id = .*", f'id = "{template_id}"', toml_text.normalised(text), count=1)
