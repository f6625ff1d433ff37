"""The five core problems with their published figures, and an independent solution of each."""

from math import exp, log, pi, sqrt

EXAMPLES = {
    "plate_transition": {
        "V": 20,
        "L": 1,
        "W": 0.5,
        "T_s": 100,
        "T_inf": 20,
        "nu": 19.2e-6,
        "k": 0.0287,
        "Pr": 0.7,
    },
    "chip_array": {
        "N": 10,
        "L_chip": 0.01,
        "V": 40,
        "T_inf": 24,
        "T_max": 80,
        "nu": 18.4e-6,
        "k": 0.0282,
        "Pr": 0.703,
    },
    "pin_fin": {
        "D": 0.005,
        "V": 5,
        "T_b": 127,
        "T_inf": 27,
        "k_fin": 15.8,
        "nu": 20.92e-6,
        "k": 0.030,
        "Pr": 0.700,
    },
    "oil_duct": {
        "m_dot": 0.5,
        "D": 0.05,
        "L": 25,
        "T_in": 20,
        "T_s": 150,
        "rho": 852,
        "nu": 37.5e-6,
        "k": 0.138,
        "Pr": 490,
        "cp": 2131,
        "mu_s": 0.0053,
    },
    "pipe_cross_flow": {
        "m_dot": 0.2,
        "D": 0.01,
        "L": 2,
        "T_in": 47,
        "T_inf": 100,
        "V": 10,
        "mu_w": 855e-6,
        "k_w": 0.613,
        "Pr_w": 5.83,
        "cp_w": 4179,
        "nu_a": 20.92e-6,
        "k_a": 0.030,
        "Pr_a": 0.70,
    },
}

# Each solver takes the givens, `put` (which writes a step down and returns what the student
# carries on) and `pick` (which chooses among valid methods). None of them uses Heatgrade.


def plate_transition(g, put, pick):
    put("T_f", (g.T_s + g.T_inf) / 2)
    Re = put("Re_L", g.V * g.L / g.nu)
    regime = put("regime", "mixed" if Re > 5e5 else "laminar")
    put("x_c", pick(5e5 * g.nu / g.V, 5e5 * g.L / Re))
    smooth = 0.037 * Re**0.8 - 871 if regime == "mixed" else 0.664 * Re**0.5
    for end, factor in (("", smooth), ("_trip", 0.037 * Re**0.8)):
        h = put(f"h{end}", put(f"Nu{end}", factor * g.Pr ** (1 / 3)) * g.k / g.L)
        put(f"q{end}", h * g.L * g.W * (g.T_s - g.T_inf))


def chip_array(g, put, pick):
    x = put("x", (g.N - 0.5) * g.L_chip)
    Re = put("Re_x", g.V * x / g.nu)
    for Nu, h, q, factor in (
        ("Nu_x", "h", "q_max", 0.453 * Re**0.5),
        ("Nu_trip", "h_trip", "q_trip", 0.0308 * Re**0.8),
    ):
        coefficient = put(h, put(Nu, factor * g.Pr ** (1 / 3)) * g.k / x)
        put(q, coefficient * g.L_chip**2 * (g.T_max - g.T_inf))
    put("orientation", "normal")


def _cylinder(Re, Pr, pick):
    rows = [(4, 0.989, 0.33), (40, 0.911, 0.385), (4e3, 0.683, 0.466), (4e4, 0.193, 0.618)]
    C, m = next((row[1:] for row in rows if Re < row[0]), (0.027, 0.805))
    rows = [(40, 0.75, 0.4), (1e3, 0.51, 0.5), (2e5, 0.26, 0.6)]
    Z, n = next((row[1:] for row in rows if Re < row[0]), (0.076, 0.7))
    laminar = 0.62 * Re**0.5 * Pr ** (1 / 3) / (1 + (0.4 / Pr) ** (2 / 3)) ** 0.25
    churchill = 0.3 + laminar * (1 + (Re / 282000) ** 0.625) ** 0.8
    return pick(C * Re**m * Pr ** (1 / 3), churchill, Z * Re**n * Pr**0.37)


def pin_fin(g, put, pick):
    P, A, theta = pi * g.D, pi * g.D**2 / 4, g.T_b - g.T_inf
    Nu = put("Nu", _cylinder(put("Re_D", g.V * g.D / g.nu), g.Pr, pick))
    h = put("h", Nu * g.k / g.D)
    m = put("m", sqrt(h * P / (g.k_fin * A)))
    q = put("q_f", pick(sqrt(h * P * g.k_fin * A), g.k_fin * A * m) * theta)
    put("L_inf", 2.65 / m)
    put("effectiveness", pick(q / (h * A * theta), sqrt(g.k_fin * P / (h * A))))


def _outlet(g, put, pick, conductance, cp, far):
    T_out = put("T_out", far - (far - g.T_in) * exp(-conductance / (g.m_dot * cp)))
    ratio = (far - g.T_in) / (far - T_out) if far != T_out else 0
    log_mean = (T_out - g.T_in) / log(ratio) if ratio > 1 else 0
    put("q", pick(g.m_dot * cp * (T_out - g.T_in), conductance * log_mean))


def oil_duct(g, put, pick):
    Re = put("Re_D", 4 * g.m_dot / (pi * g.D * g.rho * g.nu))
    laminar = put("regime", "turbulent" if Re > 2300 else "laminar") == "laminar"
    put("x_t", 0.05 * Re * g.Pr * g.D if laminar else 10 * g.D)
    Gz = g.D / g.L * Re * g.Pr
    hausen = [3.66 + c * Gz / (1 + 0.04 * Gz ** (2 / 3)) for c in (0.0668, 0.065)]
    entry = pick(*hausen, 1.86 * Gz ** (1 / 3) * (g.rho * g.nu / g.mu_s) ** 0.14)
    Nu = put("Nu", (3.66 if g.developed else entry) if laminar else 0.023 * Re**0.8 * g.Pr**0.4)
    _outlet(g, put, pick, put("h", Nu * g.k / g.D) * pi * g.D * g.L, g.cp, g.T_s)


def pipe_cross_flow(g, put, pick):
    Re, Pr = put("Re_i", 4 * g.m_dot / (pi * g.D * g.mu_w)), g.Pr_w
    f = (0.79 * log(Re) - 1.64) ** -2
    gnielinski = f / 8 * (Re - 1000) * Pr / (1 + 12.7 * sqrt(f / 8) * (Pr ** (2 / 3) - 1))
    powers = [0.023 * Re**0.8 * Pr**n for n in (0.4 if g.T_inf > g.T_in else 0.3, 1 / 3)]
    Nu_i = put("Nu_i", pick(*powers, gnielinski) if Re > 2300 else pick(3.66, 4.36))
    h_i = put("h_i", Nu_i * g.k_w / g.D)
    Nu_o = put("Nu_o", _cylinder(put("Re_o", g.V * g.D / g.nu_a), g.Pr_a, pick))
    U = put("U", 1 / (1 / h_i + 1 / put("h_o", Nu_o * g.k_a / g.D)))
    _outlet(g, put, pick, U * pi * g.D * g.L, g.cp_w, g.T_inf)


SOLVERS = {
    solver.__name__: solver
    for solver in (plate_transition, chip_array, pin_fin, oil_duct, pipe_cross_flow)
}
