"""Match the words of a typed formula with the symbols that its step allows."""

import re
from collections import defaultdict
from collections.abc import Sequence

from grader.reading.tree import CONSTANTS, FUNCTIONS
from problem_bank.errors import UnreadableAnswer
from problem_bank.notation import GREEK

_SMALL = {letter: name for name, letter in GREEK.items() if name.islower()} | {"ε": "epsilon"}
_CAPITAL = {letter.upper(): name.capitalize() for letter, name in _SMALL.items()}
_NAMED = str.maketrans({**_SMALL, **_CAPITAL, "∞": "inf", "ṁ": "m_dot"})
_SYNONYMS = {"inf": ("infty", "infinity", "oo"), "eps": ("epsilon",), "epsilon": ("eps",)}
# Other names that a course gives to the same thing, where the step leaves no doubt.
_ALIASES = {"c": ("cp", "c_p"), "Re_x": ("Re",), "Re_D": ("Re",), "Re_L": ("Re",)}
_BUILT_IN = {**{name: name for name in (*FUNCTIONS, *CONSTANTS)}, "log_10": "log10"}

Names = tuple[str, ...]


def in_latin(text: str) -> str:
    """The text with each Greek letter replaced by its name."""
    return text.translate(_NAMED)


class Symbols:
    def __init__(self, allowed: Sequence[str]) -> None:
        self.allowed = allowed
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._folded: dict[str, set[str]] = defaultdict(set)
        for name in allowed:
            aliases = set(_ALIASES.get(name, ())).difference(*map(_spellings, allowed))
            for spelling in _spellings(name) | aliases:
                self._exact[spelling].add(name)
                self._folded[spelling.lower()].add(name)
        for spelling, name in _BUILT_IN.items():
            if spelling not in allowed:
                self._exact[spelling].add(name)
                self._folded[spelling].add(name)
        # A typed v may be a slip for V or a stand-in for ν.
        if "nu" in allowed and "v" not in allowed:
            self._folded.pop("v", None)

    def spell_out(self, word: str) -> Names:
        """The names that a word runs together: `rhocV` is rho, c and V."""
        if word in self.allowed or word in _BUILT_IN:
            return (word if word in self.allowed else _BUILT_IN[word],)
        for name in self.allowed:
            # Rex is Re_x, although Re alone stands for it too and x may be a symbol.
            if name in _ALIASES and word in _spellings(name):
                return (name,)
        if word.lower() == "log":
            raise UnreadableAnswer("“log” can be read in two ways. Type ln or log10.")
        if word == "C" and "c" in self.allowed:
            raise UnreadableAnswer("“C” may be c or a constant. Type c, or leave the constant out.")
        ways = _splits(word, self._exact) or _splits(word.lower(), self._folded)
        if len(ways) > 1:
            first, second = ("*".join(way) for way in ways[:2])
            raise UnreadableAnswer(f"“{word}” can be read in two ways. Type {first} or {second}.")
        if not ways:
            raise self.unknown(word)
        return ways[0]

    def unknown(self, word: str) -> UnreadableAnswer:
        advice = f"Use only {', '.join(self.allowed)}" if self.allowed else "Use only numbers"
        return UnreadableAnswer(f"“{word}” is not a symbol of this step. {advice}.")


def _spellings(name: str) -> set[str]:
    latin = in_latin(name)
    stem, joint, last = latin.rpartition("_")
    spellings = {latin, *(stem + joint + other for other in _SYNONYMS.get(last, ()))}
    if re.fullmatch(r"cp|cv|[A-Za-z][0-9]", latin):
        spellings.add(f"{latin[0]}_{latin[1]}")
    return spellings | {spelling.replace("_", "") for spelling in spellings}


def _splits(word: str, names: dict[str, set[str]]) -> list[Names]:
    """Up to two ways to cut a word into names, which is enough to know that it is ambiguous."""
    ways: dict[int, list[Names]] = {len(word): [()]}
    longest = max(map(len, names))
    for start in reversed(range(len(word))):
        ways[start] = [
            (name, *rest)
            for end in range(start + 1, min(start + longest, len(word)) + 1)
            for name in sorted(names.get(word[start:end], ()))
            for rest in ways[end]
        ][:2]
    return ways[0]
