"""Numbers, arithmetic and what students put round them. Expected values are model-labelled."""

import math

import pytest

from grader.reading import UnreadableAnswer, read_answer

READ = {
    1.2e5: [
        *("1.2E 5", "1.2 e5", "1.2 E +05", "1.2e+005", "1.2 x 10 ^ 5", "1.2×10⁵", "1.2 * 10^(+5)"),
        *(r"1.2\times10^{5}", r"$1.2 \cdot 10^5$", r"\(1{,}2\times 10^{5}\)", "1.2 times 10^5"),
        *("1,2e5", "1.2(10^5)", "1.2(10)^5", "1.2х10^5", "12×10^⁴", "120 thousand", "0.12 million"),
        *("120,000", "1,20,000", "120'000", "120’000", "120_000", "120 000,0", "120.000,00"),
        *("١٢٠٠٠٠", "१२००००", "𝟏𝟐𝟎𝟎𝟎𝟎", "+120000", "120000.", "\ufeff120000\r\n", r"120\,000"),
    ],
    1195: [
        *("Re = 1195", "Re=1,195", "Nu_D ≈ 1195", "Re = VD/nu = 1195", "Re = ρVD/μ ≈ 1195"),
        *("Re_{D} = 1195", "Re_D: 1195", "Re:1195", "Re₁ = 1195", "Re_x,c = 1195", "=1195"),
        *("Re = 5*0.005/20.92e-6 = 1195", "Reynolds number is 1195.", "Re => 1195", "Re ~ 1195"),
        *("~1195", "about 1195", "approx. 1195", '"1195"', "(1195)", "1195 [-]", "Re (-) = 1195"),
        *("1195 (dimensionless)", "Nu = 0.023 Re^0.8 Pr^0.4 = 1195", r"\overline{Nu}_L = 1195"),
        *("Nu̅ = 1195", "Re_L1 = 1195", "θ(0,t) = 1195", "Re = 4m/(πDμ) = 1195", "Re(x=L) = 1195"),
    ],
    1.04e6: ["1.04 10^6", "Re_L = 1.04 × 10⁶"],
    1234567: ["1.234.567", "12,34,567", "1 234 567", "1,234,567.0"],
    2.5: ["2 1/2", "2½", "2 ½", "5/2", "5÷2", r"2\frac{1}{2}", r"\frac{5}{2}", "2,5", "250 %"],
    -2.5: ["-2 1/2", "-2½", "− 2.5", "(-2.5)", "5/-2", "0.5-3"],
    1e4: ["10⁴", "10^4", "10**4", "10^{4}", "100²", "100*100", "10e3"],
    1e-6: ["10⁻⁶", "10^-6", "10-⁶", "10⁻6", "1e−6", "0.000 001", "1/10^6", ".000001"],
    2 * math.pi: ["2pi", "2 π", "2*PI", r"2\pi", "pi*8/2/2"],
    3: ["sqrt(9)", "√9", "SQRT(9)", "∛27", "27^(1/3)", "27^⅓", "ln(exp(3))", "log10(1000)"],
    math.exp(-0.5): ["e^-0.5", "exp(-1/2)", "1/e^0.5"],
    25: ["20--5", "20 - (-5)", "(10)(2.5)", "[2+3]*5", "10^2/4", "5 · 5", "2.5*10", "0.25x100"],
}
REFUSED = {
    "Start with the number": ["", "  ", "inf", "-inf", "N/A", "-", "two", "Re =", "not 5"],
    "two ways": [
        *("15.89*10-6", "15.89 x 10 -6", "10-6", "1.04x105", "1.04*106", "2.1×1012", "4.2x10e4"),
        *("4.2e^4", "4.10^4", "0·71", "0x10", "2-1/2", "40 (50)", "1,234e5", "1,042x10^3"),
    ],
    "Add brackets": ["0.7^1/3", "2^3^2", "1/2pi", "6/2(1+2)", "0.025/20.92x10^-6"],
    "one clear number": ["1.2.3", "12,34,56", "1,2,3", "40 50", "1234,567", "1.5 2.5", "1,234,5"],
    "as a decimal number": ["10^2 1/2", "1/2 1/2", "2 3/2"],
    "range": ["40-50", "40 – 50"],
    "without ±": ["40 ± 2", "40+-2", "40+/-2"],
    "cannot be read": ["40, 50", "40;50", "5!", "5?", ">5", "1:30", "①", "3.14...", "$5", "5 #"],
    "hidden character": ["4\x002", "4\ud8002", "10^\u00ad5", "\u202e21", "\x1b5"],
    "exponent is not complete": ["4.2e", "4.2e-", "4.2*E4", "e5"],
    "too large or too small": ["1e999", "1e-999", "10^400", "exp(1000)", "1e-200*1e-200"],
    "no real value": ["sqrt(-1)", "ln(0)"],
    "brackets": ["(1+2", "1+2)", "(1+2]", "(" * 60 + "1" + ")" * 60, "√2pi"],
    "missing": ["5+", "5^", "*5", "4.2x10 ^", "10⁴5"],
    "200 characters": ["1" * 201, "1" + " " * 200],
    "Remove": [
        *("Re = 40, Nu = 50", "Re = 40 or Re = 50", "Re = 40 Nu = 50", "Re >= 5", "Re != 5"),
        *("Re/1000 = 42", "Re x 10^-4 = 4.2", "-Nu = 5", "log(Re) = 4", "2Re = 5", "Re^2 = 4"),
    ],
    "not equal": ["40 = 50", "Re = 2*3 = 7"],
    "no unit": ["42k", "5 m", "50°", "1195 laminar", "1.2D5", "5%%"],
    "% applies": ["50-10%"],
}


def cases(table):
    return [(text, outcome) for outcome, texts in table.items() for text in texts]


@pytest.mark.parametrize(("text", "value"), cases(READ))
def test_is_read(text, value):
    assert read_answer(text, "") == pytest.approx(value, rel=1e-12, abs=0)


@pytest.mark.parametrize(("text", "advice"), cases(REFUSED), ids=ascii)
def test_is_refused_with_advice(text, advice):
    with pytest.raises(UnreadableAnswer, match=advice) as refusal:
        read_answer(text, "")
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize(
    ("text", "value"),
    cases(
        {
            1.234: ["1,234", "Re = 1,234", "1.234e0", "1.2340"],
            0.707: ["0,707", "0.707", ",707"],
            1234.5: ["1.234,5", "1 234,5", "1,234.5", "1234,500", "1234.5", "1,2345·10^3"],
            123400: ["1,234e5", "1,234x10^5", "1.234x10^5", "123 400"],
            1234567: ["1.234.567", "1,234,567"],
        }
    ),
)
def test_with_decimal_commas(text, value):
    assert read_answer(text, "", decimal_comma=True) == pytest.approx(value, rel=1e-12)


def test_a_point_before_three_digits_is_not_guessed_with_decimal_commas():
    with pytest.raises(UnreadableAnswer, match="Type 1,234 or 1234"):
        read_answer("1.234 W", "W", decimal_comma=True)
