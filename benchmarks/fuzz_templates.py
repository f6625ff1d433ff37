"""Feed damaged templates and random formulas to the loader, then deal, show and mark what loads.

    python -m benchmarks.fuzz_templates [--seconds 180] [--seed 1]

Only a TemplateError or a DealError may come out, within the caps on time and memory, and no text
of a template may become markup. Each input that does anything else is saved, and the exit status
is 1.
"""

import argparse
import contextlib
import json
import random
import re
import resource
import signal
import sys
import tempfile
import time
import tomllib
import traceback
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

from grader import mark
from grader.check import check_template
from grader.simulate import realistic_sheet
from problem_bank import DealError, TemplateError, deal
from problem_bank.engine import REGISTRY
from problem_bank.formula.vocabulary import PURE
from problem_bank.library import bundled, bundled_ids, parse_template
from problem_bank.markup import math_html, to_html
from problem_bank.schematic import schematic_svg
from problem_bank.solution import worked_solution
from problem_bank.statement import statement_html
from problem_bank.variant import restore

MOST_SECONDS = 15
MOST_BYTES = 2 * 1024**3

NUMBERS = [0, 1, -1, 2, 0.5, -273.15, 1e-30, 1e30, -1e30, 1e-300, 1e300, 1e9, 1e-9, 400]
UNITS = "m K degC degF delta_K % deg rad 1/K m^0.5 m^-9 Ym^9 ym^9 mol dB kg/s hp 1 degC/m".split()
PIECES = r"""$ \$ $$ { } {D} {x} \ \\ \frac \sqrt[ \left( \right) ^ _ & ' " \over \text{ \hspace{
    <script> </p> &lt;script&gt; &#60;script&#62; &#0; \href{javascript:x}{y} \style{a}{b} \verb|
    \class{a}{b} \unicode{x3C} \begin{matrix} \end{matrix} \color{ \mathbb ] [ ² é""".split()
SETTINGS = """unit from to by one_of value pick property formula digits hidden printed signed us si
    when instead ends choices symbols scale at_most tolerance points methods mistakes label symbol
    variable iterate require units text""".split()
FORMULAS = {"formula", "property", "when", "that", "methods", "instead", "ends", "work", "iterate"}
MARKUP = re.compile(
    r'<(?!/?(p|math|m[a-z]+|code)\b|span class="nowrap">|/span>)|<[^>]*\s(on\w+|href|style|src)='
)


def formula(rng, names, depth=3):
    def part():
        return formula(rng, names, depth - 1)

    kind = rng.randrange(12) if depth else rng.randrange(2)
    if kind == 0:
        return rng.choice([*map(repr, NUMBERS), "pi", "True", "'a'", "unit.m", "scale_zero"])
    if kind in (1, 2):
        return rng.choice(names)
    if kind in (3, 4, 5):
        return f"({part()} {rng.choice(['+', '-', '*', '/', '**'])} {part()})"
    if kind == 6:
        test = f"{part()} {rng.choice(['<', '>=', '==', '!='])} {part()}"
        return f"({part()} if {rng.choice(['', 'not ', 'True or '])}{test} else {part()})"
    if kind == 7:
        return f"{rng.choice([*PURE, 'sqrt', 'abs', '-'])}({part()})"
    if kind == 8:
        name, entry = rng.choice(list(REGISTRY.items()))
        return f"{name}({', '.join(formula(rng, names, 0) for _ in entry.arguments)})"
    if kind == 9:
        unknown = rng.choice(["u", "pi", *names])
        return f"root({unknown} - {part()}, {unknown}, {part()}, {part()})"
    return f"{rng.choice(['min', 'max'])}({part()}, {part()})"


def invented(rng):
    """A template of pure numbers, in which nearly any formula has the right dimension."""
    given = {name: {"from": rng.choice([0.1, 1, -2]), "to": 3, "by": 0.1} for name in "ab"}
    given["c"] = {"formula": formula(rng, ["a", "b"], 1)}
    names, steps = [*given], {}
    for name in "xyz"[: rng.randint(1, 3)]:
        methods = {way: formula(rng, names, 2) for way in "mn"[: rng.randint(1, 2)]}
        step = {"label": name, "signed": True, "methods": methods}
        if rng.random() < 0.3:
            step["mistakes"] = [{"say": "No.", "formula": formula(rng, names, 2)}]
        if rng.random() < 0.2:
            step |= {"symbols": [*names], "scale": rng.random() < 0.5}
        steps[name] = step
        names.append(name)
    return {"id": "t", "title": "T", "statement": "{a}", "given": given, "step": steps}


def places(node, path=()):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key, (*path, key)
        if isinstance(node[key], dict | list):
            yield from places(node[key], (*path, key))


def damage(rng, document):
    names = re.findall(r"\w+", " ".join([*document.get("given", ()), *document.get("step", ())]))
    names, found = names or ["x"], list(places(document))
    holder, key, path = rng.choice(found)
    value, roll = holder[key], rng.random()
    other = json.loads(json.dumps((place := rng.choice(found))[0][place[1]]))
    odd = [other, True, rng.choice(NUMBERS), rng.choice(names), [rng.choice(names)], "", [], {}]
    if len(path) == 1 and isinstance(value, dict):
        value[rng.choice([*names, "pi", "g", "name", "root"])] = other
    elif roll < 0.12:
        del holder[key]
    elif roll < 0.2:
        holder[key] = rng.choice(odd)
    elif isinstance(value, dict):
        value[rng.choice(SETTINGS)] = rng.choice(odd)
    elif isinstance(value, int | float):
        holder[key] = rng.choice([*NUMBERS, -value, value * 1000, value / 1000])
    elif key == "unit":
        holder[key] = rng.choice(["{}", "{}*{}", "{}/{}"]).format(*rng.sample(UNITS, 2))
    elif isinstance(value, str) and key not in ("label", "symbol") and FORMULAS & {*path[-2:]}:
        holder[key] = rng.choice(
            [
                f"({value}) * {rng.choice(NUMBERS)}",
                f"({value}) * {formula(rng, [f'({n} / {n})' for n in names], 2)}",
                re.sub(r"\b[A-Za-z]\w*\b(?![(.])", rng.choice(names), value, count=1),
            ]
        )
    elif isinstance(value, str):
        cut, pieces = rng.randint(0, len(value)), "".join(rng.choices(PIECES, k=rng.randint(1, 4)))
        holder[key] = value[:cut] + rng.choice([pieces, f"${pieces}$"]) + value[cut:]


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}" = {toml(each)}' for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml, value))}]"
    return json.dumps(value, ensure_ascii=False)


def sample(rng):
    original = bundled(rng.choice(bundled_ids())).text
    if rng.random() < 0.05:
        cut = rng.randrange(len(original))
        return original[:cut] + rng.choice(PIECES) + original[cut + rng.randrange(40) :]
    made_up = rng.random() < 0.8
    document = invented(rng) if made_up else tomllib.loads(original)
    for _ in range(rng.randint(0, 1) if made_up else rng.randint(1, 3)):
        damage(rng, document)
    return "\n".join(f"{key} = {toml(value)}" for key, value in document.items())


def exercise(text, rng, reached):
    template = parse_template.__wrapped__(text)
    reached["loaded"] += 1
    settings = {"units": rng.choice(["si", "us"]), "properties": rng.choice(["printed", "lookup"])}
    variant = deal(template, rng.randrange(100), **settings)
    reached["dealt"] += 1
    pieces = [statement_html(variant), *(math_html(x.latex) for x in worked_solution(variant))]
    pieces += [to_html(step.hint + step.label) + math_html(step.symbol) for step in variant.steps]
    assert not any(MARKUP.search(piece) for piece in pieces), "text became markup"
    if drawing := schematic_svg(variant):
        assert all("script" not in part.tag for part in ElementTree.fromstring(drawing).iter())
    again = restore(template, json.loads(json.dumps(variant.stored(), allow_nan=False)))
    for sheet in (variant.key_text, *(realistic_sheet(variant, rng, care=0) for _ in range(3))):
        json.dumps(mark(again, sheet).to_json(), allow_nan=False)
    check_template(template, count=1, **settings)


def out_of_time(*_):
    raise TimeoutError


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seconds", type=float, default=180, help="of processor time")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    signal.signal(signal.SIGPROF, out_of_time)
    # An unfair template is found out soon enough, and the time is better spent on others.
    sys.modules["problem_bank.dealing"].MOST_DRAWS = 40
    rng, reached, faults = random.Random(options.seed), Counter(), set()
    folder, end = Path(tempfile.mkdtemp(prefix="fuzz-")), time.process_time() + options.seconds
    while time.process_time() < end:
        text = sample(rng)
        reached["tried"] += 1
        signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
        try:
            with contextlib.suppress(TemplateError, DealError):
                exercise(text, rng, reached)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)[-4:]
            where = " > ".join(f"{Path(f.filename).name}:{f.lineno}" for f in frames)
            if where not in faults:
                faults.add(where)
                saved = folder / f"{len(faults)}.toml"
                saved.write_text(text, encoding="utf-8")
                print(f"{saved}: {error!r:.150} at {where}", flush=True)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    print(", ".join(f"{n:,} {stage}" for stage, n in reached.items()), f"; {len(faults)} faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
