"""Read which one of a step's choices was typed."""

import re
import unicodedata
from collections.abc import Mapping

from problem_bank.errors import UnreadableAnswer
from problem_bank.spelling.characters import check_length

_FILLER = re.findall(
    r"\w+",
    "a an the it its s is are be will would should this to of so i answer choice option use "
    "flow regime boundary layer fully entirely throughout everywhere "
    "row chips orientation direction air method model correlation equation",
)
# Signs that carry meaning (<, =, +, /, ?) count as words. Other punctuation only separates.
_WORD = re.compile(r"(?:(?<!\w)-)?\d+(?:\.\d+)?|[^\W\d_]+|!(?=.*\w)|[^\s\w.,;:!'\"`()\[\]{}$\\-]")
_SEPARATORS = str.maketrans("–—‐’‘“”−。", "---''\"\"-.")

Words = tuple[str, ...]


def read_choice(text: str, choices: Mapping[str, str]) -> str:
    """The id of the choice that the text names, by id or by label. `choices` maps id to label."""
    if text in choices:
        return text
    check_length(text)
    typed = _words(text)
    names = {id_: (_words(id_), _words(label)) for id_, label in choices.items()}
    found = [id_ for id_, label in choices.items() if text.strip() in (id_, label)]
    if typed and not found:
        squashed = "".join(typed)
        found = [id_ for id_, both in names.items() if squashed in map("".join, both)]
    if not found:
        own = {word for id_, label in names.values() for word in id_ + label * (len(label) == 1)}
        filler = set(_FILLER) - own
        said = _without(filler, typed).removeprefix("=")
        found = [
            id_
            for id_, label in choices.items()
            if said and said in (_without(filler, phrase) for phrase in _phrases(id_, label))
        ]
    if len(found) != 1:
        listed = "; ".join(
            id_ if names[id_][0] == names[id_][1] else f"{id_} ({label})"
            for id_, label in choices.items()
        )
        raise UnreadableAnswer(f"Type exactly one of these: {listed}.")
    return found[0]


def _words(text: str) -> Words:
    shown = "".join(c for c in text if unicodedata.category(c) != "Cf")
    plain = unicodedata.normalize("NFKC", shown).translate(_SEPARATORS).casefold()
    return tuple(_WORD.findall(plain))


def _phrases(id_: str, label: str) -> list[Words]:
    """The ways to name a choice. Either half of `Mixed: laminar, then turbulent` is one."""
    halves = re.split(r": | \(", label, maxsplit=1)
    return [_words(phrase) for phrase in (id_, label, f"{id_} {label}", *halves)]


def _without(filler: set[str], words: Words) -> str:
    # A final s is only grammar: asked "raise or lower?", a student types "raise" for "raises".
    kept = [word for word in words if word not in filler]
    return "".join(word.removesuffix("s") if len(word) > 3 else word for word in kept)
