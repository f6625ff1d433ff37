"""Options that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

Units = Literal["si", "us"]
Properties = Literal["printed", "lookup"]

TemplatesArgument = Annotated[
    list[str],
    typer.Argument(metavar="TEMPLATE", help="An id from `heatgrade templates`, or a TOML file."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON Lines and nothing else.")]
UnitsOption = Annotated[
    Units | None, typer.Option(help="SI or US customary units. By default, the template's own.")
]
PropertiesOption = Annotated[
    Properties, typer.Option(help="Print fluid properties, or have students look them up.")
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Pin a given: V=20 or 'D=5 mm'. A bare number is in SI, with °C. Repeatable.",
    ),
]
RubricOption = Annotated[
    Path | None,
    typer.Option("--rubric", metavar="FILE", help="Points, tolerances and credits: TOML or JSON."),
]
