"""Fluid properties by temperature, from the tables that scripts/fluid_tables.py computes."""

from problem_bank.fluids.fluid import Fluid

_FLUIDS = (
    Fluid("air", "air at 1 atm", "CoolProp", has_beta=True),
    Fluid("water", "saturated liquid water", "CoolProp", has_beta=True),
    Fluid("engine_oil", "unused engine oil", "A smooth fit to the values in textbook appendices"),
    Fluid("benzene", "saturated liquid benzene", "CoolProp"),
    Fluid(
        "ethylene_glycol",
        "ethylene glycol",
        "The VDI Heat Atlas and Perry's Handbook equations, as listed in the chemicals package",
    ),
    Fluid("sodium", "liquid sodium", "CoolProp"),
    Fluid("lead_bismuth", "liquid lead–bismuth eutectic", "CoolProp"),
)
FLUIDS: dict[str, Fluid] = {fluid.name: fluid for fluid in _FLUIDS}

_PROPERTIES = {
    "rho": ("kg/m^3", "Density", r"\rho"),
    "cp": ("J/(kg*K)", "Specific heat", "c_p"),
    "mu": ("Pa*s", "Dynamic viscosity", r"\mu"),
    "nu": ("m^2/s", "Kinematic viscosity", r"\nu"),
    "k": ("W/(m*K)", "Thermal conductivity", "k"),
    "Pr": ("", "Prandtl number", r"\mathrm{Pr}"),
    "alpha": ("m^2/s", "Thermal diffusivity", r"\alpha"),
    "beta": ("1/K", "Volumetric expansion coefficient", r"\beta"),
}
PROPERTY_UNITS = {name: unit for name, (unit, _, _) in _PROPERTIES.items()}
PROPERTY_LABELS = {name: label for name, (_, label, _) in _PROPERTIES.items()}
#: LaTeX.
PROPERTY_SYMBOLS = {name: symbol for name, (_, _, symbol) in _PROPERTIES.items()}

__all__ = ["FLUIDS", "PROPERTY_LABELS", "PROPERTY_SYMBOLS", "PROPERTY_UNITS", "Fluid"]
