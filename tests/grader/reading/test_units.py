"""Units as students spell them. Sizes are from the definitions, not from pint."""

import pytest

from grader.reading import Reading, UnreadableAnswer, read_answer, read_quantity
from problem_bank.spelling.unit_names import SPELLINGS
from problem_bank.units import unit_of

FT, INCH, LB, HOUR, BTU, DEG_F = 0.3048, 0.0254, 0.45359237, 3600, 1055.05585262, 5 / 9
LBF = LB * 9.80665

# The step's unit, the size of the typed one in it, and its spellings between bars.
SPELLED = [
    ("1/m", 1, "1/m|/m|m^-1|m-1|m⁻¹|(1/m)|[1/m]|per m|per metre|m^(-1)|m**-1|inverse meters"),
    ("1/m", 1, r"\frac{1}{m}|\mathrm{m^{-1}}|1 / m|* 1/m|1/(m)"),
    ("1/m", 1 / FT, "1/ft|ft^-1|per foot"),
    ("m", INCH, "in|in.|IN|inches|\"|”|''"),
    ("m", FT, "ft|feet|'|Ft."),
    ("m", 1e-6, r"µm|microns|micrometres|\mu m|\mu\text{m}"),
    ("m", 1e-3, "MM|millimeters|㎜|(mm)"),
    ("mm", 1000, "m|M|metres"),
    ("m^2", FT**2, "ft2|sq ft|sq. ft.|sqft|square feet|feet squared|ft*ft"),
    ("m^3", 1, "m3|m 3|cubic meters|㎥"),
    ("s", 60, "min|mins|Minutes|min."),
    ("s", 1, "S|sec|secs|seconds"),
    ("K/W", 1, "K/W|°C/W|C/W|k/w|K W^-1|KW-1|kelvin per watt|degrees C per watt|deg C/W"),
    ("K/W", HOUR * DEG_F / BTU, "h·°F/Btu|hr-F/Btu|°F hr/BTU|F/(Btu/hr)|hF/Btu"),
    ("m^2*K/W", 1, "m²K/W|m2K/W|m2.K/W|m^2-C/W|K m2/W|Km2/W|(m^2 K)/W|K/(W/m2)|K/W*m2"),
    ("m*K/W", 1, "mK/W|m·K/W|Km/W|m°C/W"),
    ("W", 1, r"Watts|J/s|joules per second|\text{ W}|W per chip|W/fin|Js-1|Nm/s"),
    ("W", 1e3, "kw|Kw|kilowatts|kilo watts|kJ/s|KJ/sec"),
    ("W", 1e6, "Mw|megawatt"),
    ("W", BTU / HOUR, "Btu/h|BTU/HR|btu per hour|Btuh|BTUs/hr"),
    ("W", 550 * FT * LBF, "hp|HP|horsepower"),
    ("W", FT * LBF, "ft·lbf/s|ft-lb/s"),
    ("W/m", 1, "W/m|Wm-1|w/M|watts per meter"),
    ("W/m^2", 1, "W/m²|Wm^-2|W m -2|W/(m2)|watts per square metre|W/m/m|J/s/m2|J/m2s|W/m*m"),
    ("W/m^2", 1e4, "W/cm2"),
    ("W/K", 1, "W/K|W/°C|W/C|W/oC|WK-1|W/degC|J/sK"),
    ("W/(m*K)", 1, "W/mk|W/Km|W/m.K|W/m°C|W/mC|Wm-1K-1|W/(mK)|W/m/K|W/mdegC|W/moC"),
    ("W/(m*K)", BTU / HOUR / FT / DEG_F, "Btu/hr-ft-F|Btu/h.ft.R|BTU/hrftF|Btu/(hr)(ft)(°F)"),
    ("W/(m^2*K)", 1, "W/m 2 K|W/M2K|W/Km2|W/m2 x K|W/m2oC|W/m²⁰C|W/(m^2)K|W/(m^2)(K)|(W/m2)/K"),
    ("W/(m^2*K)", 1, r"W (m2 K)^-1|\frac{W}{m^2K}|\mathrm{W/m^{2}\cdot K}|W/m^2 deg. C|W/m2-°K"),
    ("W/(m^2*K)", 1, "watts per square meter per kelvin|W per m2 K|watts per meter squared kelvin"),
    ("W/(m^2*K)", BTU / HOUR / FT**2 / DEG_F, "Btu/hr-ft2-F|Btu/hft2F|btu/hr/ft^2/degF"),
    ("Btu/(h*ft^2*degF)", 1, "Btu/(h·ft²·°F)|Btu/hr sq ft °F|Btu/h ft2 R|Btu/hr.ft^2.F"),
    ("J", 1, "J|j|joules|Nm|N-m|Ws|kg m2/s2"),
    ("J", 3.6e6, "kWh|kwh|kW-hr|KWH|kilowatt hours"),
    ("J/m^2", 1e6, "MJ/m²|MJ/m2|megajoules per square meter"),
    ("N", 1, "N|n|Newtons|kg m/s^2|kgms-2"),
    ("N", LBF, "lbf|lb|lbs|lb_f|pounds|pound-force"),
    ("N/m", 1e-3, "mN/m"),
    ("K/s", 1 / 60, "°C/min|C/min|K/min|degrees Celsius per minute"),
    ("K/s", DEG_F, "°F/s|F/sec|R/s"),
    ("kg/s", 1, "Kg/s|kgs-1|kg s⁻¹|KG/S|kilograms per second"),
    ("kg/s", LB / HOUR, "lbm/h|lb/hr|lbs/hr|lb_m/h|pounds per hour"),
    ("Pa", LBF / INCH**2, "psi|PSI|psid|lbf/in2|lb/in^2|pounds per square inch"),
    ("Pa", 1e6, "MPa|Mpa|N/mm2"),
    ("J/(kg*K)", 1, "J/kgK|j/kgk|J/KgK|J/kg°C|J/kg-K|J kg-1 K-1|J/Kkg"),
    ("J/(kg*K)", BTU / LB / DEG_F, "Btu/lbm·°F|Btu/lbF|Btu/lb-F|Btu/lbm-R|Btu/lbmF"),
    ("kg/m^3", 1000, "g/cm3|g/cc|kg/L|g/ml"),
    ("Pa*s", 1, "Pa s|Pas|Ns/m2|kg/(m s)|kgm-1s-1|N-s/m^2"),
    ("Pa*s", LB / FT / HOUR, "lbm/ft·h|lb/ft-hr"),
    ("m/s", 1, "ms-1|ms^-1|m/s.|meters/second"),
    ("m^2/s", 1e-6, "cSt|mm2/s"),
    ("W*s^0.5/(m^2*K)", 1, "W s^(1/2)/m2K|W·s^0.5/(m²·K)"),
    ("%", 1, "%|percent|per cent"),
    ("", 1, "rad"),
    ("delta_K", 1, "°|degrees|C°|Δ°C|delta_degC|kelvins"),
    ("delta_K", 1e-3, "mK"),
    ("delta_degF", 1.8, "K|°C"),
    ("furlong", 1, "furlong"),
]


@pytest.mark.parametrize(
    ("unit", "size", "spelling"),
    [(unit, size, one) for unit, size, spellings in SPELLED for one in spellings.split("|")],
)
def test_spelling(unit, size, spelling):
    assert read_answer(f"2.5 {spelling}", unit) == pytest.approx(2.5 * size, rel=1e-9)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        *((text, "degC", 50) for text in ("50°", "50 degrees", "50oC", "50⁰C", "50˚C", "50 °С")),
        *((text, "degC", 50) for text in (r"50^\circ C", r"50\,^{\circ}\mathrm{C}", "50*C")),
        *((text, "degC", 50) for text in ("50 c", "50 celcius", "122F", "581.67 °R", "50^oC")),
        *((text, "degC", 50) for text in ("T(°C) = 50", "T = 323.15 K = 50 °C", "50+273.15 K")),
        *((text, "degC", 50) for text in ("T(r=0) = 50", "T (x = 0.05 m, t=600 s) ≈ 323.15 K")),
        ("50°", "degF", 50),
        ("5 × 10⁰ K", "K", 5),
        ("10¹⁰ K", "K", 1e10),
        ("100 °C", "degF", 212),
        ("-300 °C", "K", -26.85),
        ("2 1/2 in", "m", 2.5 * INCH),
        ("5 ft 3 in", "m", 63 * INCH),
        ("5'3\"", "m", 63 * INCH),
        ("1 h 3 min 45 s", "s", 3825),
        ("x = 0.48 m = 480 mm", "m", 0.48),
        ("70.751/m", "1/m", 70.751),
        ("0.012 1/m", "1/m", 0.012),
        ("q'' = 2.5e3W/m2", "W/m^2", 2500),
        ("q/L = 520 W/m", "W/m", 520),
        ("dT/dt = -0.26 K/s", "K/s", -0.26),
        ("h = Nu k/L = 1368*0.0287/1 = 39.3", "W/(m^2*K)", 39.3),
        ("q = 2 h A ΔT = 6797 W", "W", 6797),
        ("(25 W/m2K)", "W/(m^2*K)", 25),
    ],
)
def test_whole_answer(text, unit, value):
    assert read_answer(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "advice"),
    [
        ("25 W/(m·K)", "W/(m^2*K)", r"is a conductivity; this step needs .* W/\(m²·K\)"),
        ("25 W/m2", "W", "heat flux"),
        ("1/m", "1/m", "Start with the number"),
        ("5 mK/W", "K/W", "unit length"),
        ("5 m 3", "m", "volume"),
        ("5 mm", "m^2", "length"),
        ("5 min", "m^2", "time"),
        ("5 mN", "J", "force"),
        ("5 Nm", "m", "energy"),
        ("5 kg/ms", "kg/s", "viscosity"),
        ("5 W/mK", "W/K", "conductivity"),
        ("5 W/cm", "W/(m*K)", "per length"),
        ("5 Btu/hr ft2", "W/(m^2*K)", "heat flux"),
        ("5 mw", "W", "m is milli"),
        ("5 Mm", "m", "not a known unit"),
        ("5 psig", "Pa", "unit like Pa"),
        ("5 MBtu", "J", "unit like J"),
        ("1500 W lost", "W", "“lost” is not a known unit"),
        ("50°", "K", "unit like K"),
        ("50 Δ°C", "degC", "unit like °C"),
        ("50%", "W", "unit like W"),
        ("q (kW) = 1.5", "W", "put the unit after"),
        ("T in K = 350", "degC", "put the unit after"),
        ("T(r=0) = 40, T(r=1) = 50", "degC", "Remove"),
        ("50 °C = 323", "K", "with its unit"),
        ("h = 25 W/m2K q = 300", "W", "Remove"),
        ("40 m 50 m", "m", "one number with one unit"),
        ("1e308 km", "m", "too large"),
        *((text, "m", "unit like m") for text in ("5 m 1", "5 m/", "5 m)", "5 (m", "5 m + 2 m")),
        *((text, "m", "unit like m") for text in ("5 m or 6 m", "5 m s^0", "5 m-", "5 m^1^1")),
    ],
)
def test_refusal(text, unit, advice):
    with pytest.raises(UnreadableAnswer, match=advice):
        read_answer(text, unit)


def test_a_reading_tells_what_was_typed():
    celsius = unit_of("degC")
    assert read_quantity("350 K", celsius) == Reading(350, 350, 1, 0, True)
    assert read_quantity("50", celsius) == Reading(323.15, 50, 1, 273.15, False)
    assert read_quantity("50°", celsius) == Reading(323.15, 50, 1, 273.15, False)
    assert read_quantity("q = 1.5 kW", unit_of("W")) == Reading(1500, 1.5, 1000, 0, True)


def test_every_spelling_is_read_as_its_unit():
    for spelling, names in SPELLINGS.items():
        for name in names:
            assert read_answer(f"3 {spelling}", name) == pytest.approx(3), spelling
