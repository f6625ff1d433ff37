"""What students call each unit, mapped to the name that pint knows it by."""

from collections import defaultdict

#: The size of one degree of each scale, as a difference.
DEGREES = {"K": "delta_K", "degC": "delta_degC", "degF": "delta_degF", "degR": "delta_degF"}

_PREFIXES = {
    "n": "nano",
    "u": "micro",
    "m": "milli",
    "c": "centi",
    "d": "deci",
    "h": "hecto",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
}
# Symbol: the prefixes in real use, and the names in full.
_METRIC = {
    "m": ("numcdk", "meter metre"),
    "g": ("umk", "gram gramme"),
    "s": ("num", "second sec"),
    "W": ("umkMG", "watt"),
    "J": ("umkMG", "joule"),
    "N": ("umkM", "newton"),
    "Pa": ("umhkMG", "pascal"),
    "L": ("m", "liter litre"),
    "bar": ("m", "bar"),
    "cal": ("k", "calorie"),
    "P": ("c", "poise"),
    "St": ("c", "stoke"),
}
# pint's name: other spellings. One that ends in + also takes a plural s.
_OTHERS = {
    "K": "K °K oK kelvin+ °kelvin",
    "degC": "C °C oC C° celsius celcius centigrade °celsius °celcius °centigrade",
    "degF": "F °F oF F° fahrenheit farenheit °fahrenheit °farenheit",
    "degR": "R °R rankine °rankine",
    "mK": "mK millikelvin+",
    "um": "micron+",
    "thou": "mil+ thou",
    "inch": "in inch inches \" ''",
    "ft": "ft foot feet '",
    "yard": "yd yard+",
    "mile": "mi mile+",
    "minute": "min+ minute+",
    "hour": "h hr+ hour+",
    "day": "day+",
    "year": "yr+ year+",
    "kg": "kgs",
    "tonne": "tonne+",
    "lb": "lb+ lbm pound+",
    "slug": "slug+",
    "lbf": "lb+ lbf pound+",
    "kgf": "kgf",
    "dyne": "dyn dyne+",
    "Btu": "Btu+",
    "kBtu_it": "kBtu",
    "MBtu_it": "MMBtu",
    "Btu/hour": "Btuh",
    "hp": "hp horsepower",
    "psi": "psi psia psid",
    "lb/ft^3": "pcf",
    "lbf/ft^2": "psf",
    "atm": "atm atmosphere+",
    "torr": "torr",
    "mmHg": "mmHg",
    "inHg": "inHg",
    "mile/hour": "mph",
    "km/hour": "kph kmh kmph",
    "ft/s": "fps",
    "ft/minute": "fpm",
    "cm^3": "cc",
    "gallon": "gal gallon+",
    "gallon/minute": "gpm",
    "ft^3/minute": "cfm",
    "L/minute": "lpm",
    "percent": "% percent pct",
    "radian": "rad radian+",
}
# Each is one unit, and also two that students run together: kg/ms, W/Km, KW^-1, kgs^-1.
_ALSO_PRODUCTS = {"ms", "Ms", "MS", "mK", "mk", "km", "Km", "KW", "kgs", "lbF", "lbf", "LBF"}
# In their own case these are something else, which is no slip of the shift key.
_NOT_FOLDED = {"Mm", "Mg", "MK", "Mk", "Ms", "Nm", "Ns", "NM", "NS", "Cal", "p"}


def _spellings() -> dict[str, set[str]]:
    names = defaultdict(set)
    for symbol, (prefixes, words) in _METRIC.items():
        for prefix in ("", *prefixes):
            names[prefix + symbol].add(prefix + symbol)
            for word in words.split():
                for start in (prefix, _PREFIXES.get(prefix, "")):
                    names[start + word].add(prefix + symbol)
                    names[start + word + "s"].add(prefix + symbol)
    for name, spellings in _OTHERS.items():
        for spelling in spellings.split():
            names[spelling.rstrip("+")].add(name)
            names[spelling.replace("+", "s")].add(name)
    return dict(names)


def _by_lower_case(exact: dict[str, set[str]]) -> dict[str, set[str]]:
    folded: dict[str, set[str]] = defaultdict(set)
    for spelling, names in exact.items():
        folded[spelling.lower()] |= names
    return dict(folded)


SPELLINGS = _spellings()
_FOLDED = _by_lower_case(SPELLINGS)


def units_called(word: str) -> set[str]:
    """Every unit that one name may mean: `lb` is a mass or a force, `mw` is mW or MW."""
    if word in SPELLINGS:
        return SPELLINGS[word]
    if word in _NOT_FOLDED:
        return set()
    names = _FOLDED.get(word.lower(), set())
    return {name for name in names if name[0] == word[0] == "M"} or names


def products_called(word: str, before: str = "", room: int = 4) -> list[tuple[str, ...]]:
    """Every way to read a word as units run together, such as `kgK`."""
    products: list[tuple[str, ...]] = []
    for end in range(1, len(word) + 1 if room else 0):
        piece, rest = word[:end], word[end:]
        names = units_called(piece)
        # Otherwise mm would pass for an area, and the hr of Btu/hr for hour-rankines.
        if not names or (before and _is_one_name(before + piece)):
            continue
        tails = products_called(rest, piece, room - 1) if rest else [()]
        products += [(name, *tail) for name in sorted(names) for tail in tails]
    return products


def _is_one_name(word: str) -> bool:
    return word not in _ALSO_PRODUCTS and (word == "Mm" or bool(units_called(word)))
