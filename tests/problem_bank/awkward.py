"""Templates that are within the size limit, but are written to be as costly as they can."""

GIVEN = "x = { from = 1.1, to = 1.9, by = 0.001 }"
SLOW_ROOT = "root(cylinder_lambda(u) * sphere_lambda(u) - {of}, u, 0.001, 90)"


def template(formula="2 * x", *, statement="Take {x}.", top="", given="", rest=""):
    return (
        f"id = 'odd'\ntitle = 'Odd'\nstatement = '''{statement}'''\n{top}\n"
        f"[given]\n{GIVEN}\n{given}\n[step.y]\nlabel = 'y'\nformula = '{formula}'\n{rest}\n"
    )


def many_methods(steps, methods, formula="{a} * {f} + {b} / {f}", mistakes=0):
    """Each step uses the two before it, by methods that all give different values."""
    names, rest = ["x", "y"], []
    for number in range(steps):
        a, b = names[-2:]
        names.append(f"s{number}")
        rest.append(f"[step.s{number}]\nlabel = 's'")
        for way in range(methods):
            rest.append(f"methods.m{way} = '{formula.format(a=a, b=b, f=1.01 + way / 17)}'")
        wrong = (f"{{ say = 'No.', formula = '{a} * {b} * {9**n}e9' }}" for n in range(mistakes))
        rest.append(f"mistakes = [{', '.join(wrong)}]")
    return template(rest="\n".join(rest))


def roots_in_an_iteration(roots, root=SLOW_ROOT):
    """Its iteration never settles, so every draw takes all the rounds that there are."""
    work = "\n".join(f"r{n} = '{root.format(of='x')}'" for n in range(roots))
    total = " + ".join(f"r{n}" for n in range(roots))
    rest = f"[iterate]\ny = 'x'\n[work]\n{work}"
    return template(f"p * 3 + {total}", given="p = { formula = 'y' }", rest=rest)


def growing_dimension():
    power = "(" * 12 + "{}" + ")**20" * 12
    work = "\n".join(f"w{n + 1} = '{power.format(f'w{n}')}'" for n in range(39))
    return template("w39", given="w0 = { unit = 'm', value = 1 }", rest=f"[work]\n{work}")


def maths(latex):
    return template(statement=f"${latex}$")


AWKWARD = {
    "nested exponent": template(
        "D**(" + "1/(" * 35 + "2" + ")" * 36, given="D = { unit = 'm', value = 1 }"
    ),
    "growing dimension": growing_dimension(),
    "dotted key": "a." * 45_000 + "a = 1",
    "unknown settings": template(top="\n".join(f"k{n}=1" for n in range(10_000))),
    "wrong list": template(given="z = { one_of = [" + "[]," * 30_000 + "] }"),
    "story in story": template(
        statement="{s}" * 2600,
        given=f"w = {{ one_of = ['{'w' * 300}'] }}",
        rest=f"[story]\ns = {{ one_of = ['{'{w}' * 500}'] }}",
    ),
    "maths in story": template(
        statement="{s}" * 2600, rest=f"[story]\ns = {{ one_of = ['${'{x}' * 50 + 'y' * 1300}$'] }}"
    ),
    "long maths": maths("x+" * 3900),
    "nested brackets": maths(r"\left(" * 500 + "x" + r"\right)" * 500),
    "nested roots": maths(r"\sqrt[" * 900 + "x" + "]2" * 900),
    "many overs": maths(r"a\over " * 1100 + "b"),
    "many scripts": maths("x^" * 3900 + "x"),
    "many primes": maths("x" + "'" * 2 + "_'" * 3000 + "x"),
    "wide table": maths(r"\begin{alignat}{900000000}a&b\end{alignat}"),
    "repeated columns": maths(r"\begin{array}{*{900000000}{c}}a&b\end{array}"),
    "open dollars": template(statement="\\\\$" * 2600),
    "spaces": template(statement="a\n" + " \t" * 3900 + "b"),
    "spaced unit": template(given="D = { unit = 'm" + " " * 290 + "m', value = 1 }"),
    "tower unit": template(given=f"D = {{ unit = '{'(' * 18}km{')^9' * 18}', value = 1 }}"),
    "huge unit": template(given=f"D = {{ unit = '{'*'.join(['Ym^9'] * 16)}', value = 1 }}"),
    "long range": template(given="z = { from = 1, to = 1e9, by = 1 }"),
    "never fair": template(top="require = [{ that = 'y < 0', why = 'it must be negative' }]"),
    "many methods and mistakes": many_methods(29, 12, mistakes=16),
    "many slow methods": many_methods(29, 12, "cylinder_lambda({a} * {f}) + sphere_lambda({b})"),
    "roots in methods": many_methods(5, 3, SLOW_ROOT.format(of="{f} - tanh({a} / {b})")),
    "roots in an iteration": roots_in_an_iteration(18),
    # These are as costly as the loader allows.
    "most methods": many_methods(28, 12),
    "most slow methods": many_methods(14, 3, "cylinder_A({a} * {f}) + {b} / {f}"),
    "most roots": many_methods(14, 3, "root(u**9 + u - {a} * {f} - {b}, u, 0, 1e9)"),
    "most iterating": roots_in_an_iteration(1, "root(cylinder_A(u) - x / 1.5, u, 1e-9, 1e9)"),
    "most formulas": many_methods(29, 1, "+".join(["({a} * {b} / 9e9 + {f})"] * 19)),
}
