"""The one parser of typed arithmetic, for numbers and for formulas.

It differs from a calculator's in what it refuses: wherever people disagree about the order of
operations (`a/bc`, `x^1/2`, `2^3^2`, `√kb`), it asks for brackets.
"""

import math
import re
from collections.abc import Callable, Sequence

from grader.reading.numerals import NUMERAL, read_numeral
from grader.reading.tree import FUNCTIONS, Call, Node, Operation
from problem_bank.errors import UnreadableAnswer

#: A number, a name, or one character of punctuation; "" ends the text.
Token = float | str

_MOST_DEPTH = 25
_MOST_TOKENS = 250
_CLOSING: dict[Token, str] = {"(": ")", "[": "]"}
_ROOTS = {"√": "sqrt", "∛": "cbrt"}
_TIMES_TEN = re.compile(r" ?[*·xX] ?10 ?\^")


def token_pattern(word: str) -> re.Pattern[str]:
    return re.compile(rf"({NUMERAL})|({word})|(\S)")


def parse(
    text: str,
    pattern: re.Pattern[str],
    spell_out: Callable[[str], Sequence[Token]],
    decimal_comma: bool = False,
) -> Node:
    """Parse plain text. `spell_out` gives the tokens that each word of `pattern` stands for."""
    if "+-" in text or "+/-" in text or "±" in text:
        raise UnreadableAnswer("Type one value, without ±.")
    tokens: list[Token] = []
    for match in pattern.finditer(text):
        numeral, word, sign = match.groups()
        if numeral:
            if tokens[-1:] in (["^"], ["/"]) and "/" in numeral:
                raise UnreadableAnswer(f"Write “{numeral}” as a decimal number.")
            scaled = bool(_TIMES_TEN.match(text, match.end()))
            tokens.append(read_numeral(numeral, decimal_comma, scaled=scaled))
        elif word:
            tokens += spell_out(word)
        elif sign in "+-*·/^()[]√∛":
            tokens.append("*" if sign == "·" else _ROOTS.get(sign, sign))
        else:
            raise UnreadableAnswer(f"“{sign}” cannot be read here. Type one answer, without it.")
    # One character may stand for several symbols, and each deepens the tree.
    if len(tokens) > _MOST_TOKENS:
        raise UnreadableAnswer("This is too long when written out. Simplify it.")
    return _Parser(tokens).closed_by("")


def _is_name(token: Token) -> bool:
    return isinstance(token, str) and token.isidentifier()


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = [*tokens, "", "", ""]
        self.at = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def at_factor(self) -> bool:
        """Whether a factor follows with no sign before it, as in `2 pi` or `k(a + b)`."""
        return self.next in _CLOSING or _is_name(self.next)

    def closed_by(self, closing: str) -> Node:
        self.depth += 1
        if self.depth > _MOST_DEPTH:
            raise UnreadableAnswer("There are too many brackets inside one another. Simplify it.")
        node = self.sum()
        found = self.take()
        if isinstance(found, float):
            raise UnreadableAnswer(
                f"A sign is missing before {found:g}. Use * to multiply and ^ for a power."
            )
        if found != closing:
            raise UnreadableAnswer("The brackets do not match. Close each one that you open.")
        self.depth -= 1
        return node

    def sum(self) -> Node:
        node = self.signed(self.product)
        while self.next in ("+", "-"):
            node = Operation(str(self.take()), node, self.signed(self.product))
        return node

    def signed(self, operand: Callable[[], Node]) -> Node:
        if self.next in ("+", "-") and self.take() == "-":
            return Call("-", operand())
        return operand()

    def product(self) -> Node:
        node = self.power()
        while self.next in ("*", "/") or self.at_factor():
            sign = "*" if self.at_factor() else str(self.take())
            right = self.signed(self.power)
            if sign == "/" and (self.at_factor() or self.at_power_of_ten(right)):
                raise UnreadableAnswer(
                    "It is not clear where the divisor ends. Add brackets: a/(b*c) or (a/b)*c."
                )
            node = Operation(sign, node, right)
        return node

    def at_power_of_ten(self, mantissa: Node) -> bool:
        return isinstance(mantissa, float) and self.tokens[self.at : self.at + 3] == ["*", 10, "^"]

    def power(self) -> Node:
        base = self.atom()
        if self.next != "^":
            return base
        self.take()
        exponent = self.signed(self.atom)
        last = self.tokens[self.at - 1]
        if self.next == "^" or (_is_name(last) and self.at_factor()) or self.at_fraction(last):
            raise UnreadableAnswer(
                "It is not clear where the power ends. Add brackets: x^(1/3) or (x^2)/3."
            )
        return Operation("^", base, exponent)

    def at_fraction(self, above: Token) -> bool:
        """Whether an exponent runs on as a likely fraction: x^1/3 does, and D^2/4 does not."""
        below = self.tokens[self.at + 1]
        if self.next != "/" or above not in (1, 2, 3, 4) or below not in range(2, 11):
            return False
        return math.gcd(int(above), int(below)) == 1

    def atom(self) -> Node:
        token = self.take()
        if token in _CLOSING:
            return self.closed_by(_CLOSING[token])
        if isinstance(token, float):
            return token
        if token in FUNCTIONS:
            return Call(token, self.argument(token))
        if _is_name(token):
            return token
        place = f"before “{token}”" if token else "at the end"
        raise UnreadableAnswer(f"Something is missing {place}. Complete it or remove the sign.")

    def argument(self, function: str) -> Node:
        if self.next in _CLOSING:
            return self.atom()
        if self.next not in FUNCTIONS:
            argument = self.atom()
            runs_on = ("^", "*", "/") if _is_name(self.tokens[self.at - 1]) else ("^",)
            if not self.at_factor() and self.next not in runs_on:
                return argument
        raise UnreadableAnswer(f"Put brackets round all that {function} acts on: {function}(…).")
