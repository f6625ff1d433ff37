import math

import pytest

from grader.reading import UnreadableAnswer, read_expression

SYMBOLS = ["k", "b", "h", "rho", "c", "V", "nu", "G", "x", "Pr", "T_inf", "c_p", "L_1"]
SHOWN = {
    "sqrt(k*b/h)": [
        *("sqrt(kb/h)", "√(k b / h)", "Sqrt(K*B/H)", "L_1 = sqrt(k·b/h).", "L₁ ≈ √[kb/h]"),
        *(r"\sqrt{\frac{k b}{h}}", r"$L_{1} \sim \sqrt{kb/h}$", "sqrt(k×b÷h)", "=sqrt(𝑘𝑏/ℎ)"),
    ],
    "(k*b/h)^0.5": ["(kb/h)^0.5", "(kb/h)**.5", "(kb/h)^0,5", "(kb/h)⁰·⁵"],
    "rho*c*V*b/h": ["rho c V b / h", "ρcVb/h", "rhocVb/h", "(ρ)(c)(V)(b)/h", r"\rho c V b/h"],
    "sqrt(nu/G)": ["√(ν/G)", "delta ~ sqrt(nu/G)", "δ(x) ∝ sqrt(nu/g)"],
    "Pr^(-1/3)": ["Pr^(-1/3)", "Pr^{-1/3}", "δ_t/δ ~ pr^(-1/3)"],
    "rho*c_p*V": ["rho cp V", "ρc_pV", r"\rho c_{p} V", "ρcₚV"],
    "T_inf": ["T∞", "T_∞", r"T_\infty", "Tinf"],
    "2*pi*L_1^2": ["2πL1²", "2 pi L_1^2"],
    "k*sqrt(b)": ["ksqrt(b)", "k√b"],
    "x^0": ["x^0", "x⁰"],
    "1": ["1", "~1"],
    "k/b*h": ["k/b*h", "(k/b)h"],
    "k/(b*h)": ["k/(bh)"],
    "-x^2 - (b - h)": ["-x^2-(b-h)"],
    "e^(-k*x)": ["e^(-kx)"],
    "(x^1)/2": ["x^(1)/2"],
    "(x^2)/4": ["x^2/4"],
}


@pytest.mark.parametrize(
    ("text", "shown"), [(text, shown) for shown, texts in SHOWN.items() for text in texts]
)
def test_shows_how_it_was_read(text, shown):
    assert read_expression(text, SYMBOLS).text == shown
    assert read_expression(shown, SYMBOLS).text == shown


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        *((text, "brackets") for text in ("k/bh", "k/b h", "1/2 rho V^2", "Pr^1/3", "x^-1/2")),
        *((text, "brackets") for text in ("√kb/h", "√k/h", "sqrt k b", "e^-kx", "x^b^h", "(k")),
        ("k*q", "“q” is not a symbol of this step. Use only k, b, h"),
        ("sqrt(v/G)", "“v” is not a symbol"),
        ("k e", "“e” is not a symbol"),
        ("k2", "“k2” is not a symbol"),
        ("__import__('os')", "not a symbol"),
        ("log(x)", "ln or log10"),
        ("k 2", "sign is missing"),
        ("k, b", "cannot be read"),
        ("", "Type a formula"),
        ("delta/x ~ Pr", "only the formula"),
        ("delta^2 = nu/G", "only the formula"),
        ("L = k/h = 5", "only the formula"),
        ("ρ" * 100, "too long"),
    ],
)
def test_refusal(text, advice):
    with pytest.raises(UnreadableAnswer, match=advice):
        read_expression(text, SYMBOLS)


@pytest.mark.parametrize(
    ("text", "symbols"), [("mcp", ["m", "c", "p", "c_p"]), ("NU", ["nu", "Nu"])]
)
def test_letters_with_two_readings_are_refused(text, symbols):
    with pytest.raises(UnreadableAnswer, match="two ways"):
        read_expression(text, symbols)


def test_value_and_names():
    length = read_expression("2π√(kb/h)", SYMBOLS)
    assert length.names == {"k", "b", "h"}
    assert length.evaluate({"k": 8, "b": 9, "h": 2}) == pytest.approx(12 * math.pi)


def test_a_symbol_hides_the_constant_of_its_name():
    assert read_expression("e^2", ["e"]).evaluate({"e": 3}) == 9
    assert read_expression("e^2", ["k"]).evaluate({"e": 3}) == pytest.approx(math.e**2)


@pytest.mark.parametrize("text", ["1/(k-k)", "(-k)^0.5", "ln(-k)", "k^9999", "b"])
def test_no_value_is_nan(text):
    assert math.isnan(read_expression(text, SYMBOLS).evaluate({"k": 2}))


def test_characters_that_expand_cannot_exhaust_the_stack():
    with pytest.raises(UnreadableAnswer, match="too long"):
        read_expression("㎉" * 200, ["k", "c", "a", "l"])
