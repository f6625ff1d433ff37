"""What the engine knows about each of its functions."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

Function = TypeVar("Function", bound=Callable[..., float])


@dataclass(frozen=True, slots=True)
class Range:
    """Where a correlation holds, for one argument or for a quantity made from its arguments."""

    #: An argument's name or, with `of`, how to print the quantity (`Re·Pr`).
    quantity: str
    low: float | None = None
    high: float | None = None
    #: How far courses stretch the published range. Dealing uses these where they are set.
    dealt_low: float | None = None
    dealt_high: float | None = None
    #: Takes the function's arguments, all of them and in order.
    of: Callable[..., float] | None = None
    #: Values inside the range at which the constants change. Dealing stays 10% away.
    boundaries: tuple[float, ...] = ()


@dataclass(frozen=True, slots=True)
class Correlation:
    """An engine function with its equation, source and validity."""

    name: str
    function: Callable[..., float]
    title: str
    #: LaTeX.
    equation: str
    source: str
    #: The temperature at which its properties are taken; empty if it takes none.
    properties_at: str
    #: Each argument's unit, in order; "" for a pure number.
    arguments: Mapping[str, str]
    defaults: Mapping[str, float]
    returns: str
    ranges: tuple[Range, ...]

    @property
    def short_title(self) -> str:
        """The title without the remarks that follow a colon or a semicolon."""
        return self.title.partition(";")[0].partition(":")[0]


REGISTRY: dict[str, Correlation] = {}


def correlation(
    *,
    title: str,
    equation: str,
    source: str,
    properties_at: str = "",
    units: Mapping[str, str] | None = None,
    returns: str = "",
    ranges: Sequence[Range] = (),
) -> Callable[[Function], Function]:
    """Offer a function to templates. The function itself never checks its range."""

    def register(function: Function) -> Function:
        parameters = inspect.signature(function).parameters
        REGISTRY[function.__name__] = Correlation(
            name=function.__name__,
            function=function,
            title=title,
            equation=equation,
            source=source,
            properties_at=properties_at,
            arguments={name: (units or {}).get(name, "") for name in parameters},
            defaults={n: p.default for n, p in parameters.items() if p.default is not p.empty},
            returns=returns,
            ranges=tuple(ranges),
        )
        return function

    return register
