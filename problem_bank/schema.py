"""The shape of a template file. The descriptions are what an editor shows an author."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

TEMPLATE_ID = r"^[A-Za-z][A-Za-z0-9_-]{0,63}$"

System = Literal["si", "us"]
Properties = Literal["printed", "lookup"]
Name = Annotated[str, Field(pattern=r"^[A-Za-z][A-Za-z0-9_]{0,39}$")]
Line = Annotated[str, Field(max_length=300)]
Prose = Annotated[str, Field(max_length=1500)]
Number = Annotated[float, Field(allow_inf_nan=False, ge=-1e30, le=1e30)]
Positive = Annotated[Number, Field(ge=1e-30)]
Scalar = bool | Number | Line


class Spec(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, strict=True, use_attribute_docstrings=True
    )

    def _one_of(self, *fields: str) -> None:
        if sum(getattr(self, field) is not None for field in fields) != 1:
            raise ValueError(f"needs exactly one of {', '.join(fields).replace('start', 'from')}")


class UnitSpec(Spec):
    unit: Line = ""
    """As in `mm` or `W/(m^2*K)`. `degC` and `K` are temperatures, `delta_K` a difference."""


class DrawSpec(UnitSpec):
    start: Number | None = Field(None, alias="from")
    """The smallest value to deal."""
    to: Number | None = None
    """The largest value to deal."""
    by: Positive | None = None
    """The spacing of dealt values, or what a computed given is rounded to."""
    one_of: list[Scalar] | None = Field(None, min_length=1, max_length=100)
    """The values to deal: numbers, words, or true and false."""
    value: Scalar | None = None
    """One value for everyone, unless an instructor pins another."""

    @model_validator(mode="after")
    def _whole_range(self) -> Self:
        if self.start is not None or self.to is not None:
            if self.start is None or self.to is None or self.by is None:
                raise ValueError("a range needs from, to and by")
            if self.to < self.start:
                raise ValueError("to is below from")
            if (self.to - self.start) / self.by > 1e9:
                raise ValueError("by is too small for this range")
        if len({type(value) for value in self.one_of or []}) > 1:
            raise ValueError("one_of mixes numbers, words and flags")
        return self


class GivenSpec(DrawSpec):
    label: Line = ""
    """What the value is, in words."""
    symbol: Line = ""
    """LaTeX. By default it is made from the name."""
    pick: Name | None = None
    """The [pick] table that supplies this value together with others."""
    property: str | None = Field(None, min_length=1)
    """A formula that calls a fluid's table, such as `air.nu(T_f)`."""
    at: Line = ""
    """Where a property is taken, in words: `the film temperature`."""
    formula: str | None = Field(None, min_length=1)
    """Computes the value from other givens. It is rounded, then printed."""
    digits: int | None = Field(None, ge=1, le=10)
    """Significant digits of a computed given: 4 for a property and 3 otherwise by default."""
    hidden: bool = False
    """Drawn only to compute other givens from. Students never see it."""
    printed: bool = False
    """Print this property even in look-up mode."""
    signed: bool = False
    """An instructor may pin zero or a negative value."""
    us: DrawSpec | None = None
    """The unit and values in US units, where the automatic ones do not suit."""
    si: DrawSpec | None = None
    """The same for SI, in a template that is written in US units."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("start", "one_of", "value", "pick", "property", "formula")
        return self


class PickSpec(Spec):
    options: list[dict[Name, Number | Line]] = Field(min_length=1, max_length=50)
    """Each has a `name` for the statement and a value for every given that uses this pick."""
    otherwise: Line
    """What the statement says when pinned values fit no option."""


class StorySpec(Spec):
    fake: Literal["first_name", "last_name", "name", "company", "city"] | None = None
    """A made-up name of this kind."""
    one_of: list[Prose] | None = Field(None, min_length=1, max_length=50)
    """Wordings to choose from."""
    when: str | None = None
    """A condition on the givens that chooses between `text` and `otherwise`."""
    text: Prose = ""
    """The wording where `when` holds."""
    otherwise: Prose = ""
    """The wording where it does not."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("fake", "one_of", "when")
        return self


class MethodSpec(Spec):
    formula: str
    """Arithmetic over givens, working values and earlier steps."""
    when: str | None = None
    """The method is valid only where this holds, judged on the student's own values."""
    title: Line = ""
    """Its name in feedback and solutions. By default that of the correlation it calls."""


class MistakeSpec(Spec):
    id: Name | None = None
    """Its name in reports."""
    formula: str | None = None
    """What a student who makes this mistake computes."""
    instead: dict[Name, str] | None = Field(None, min_length=1)
    """Or: what they put for some names, in whichever valid method they use."""
    when: str | None = None
    """The mistake is possible only where this holds."""
    say: Prose = Field(min_length=1)
    """Feedback that teaches, and gives no value away."""
    credit: float | None = Field(None, ge=0, le=1)
    """The share of the points that it earns: by default 0.25, or 0 for a choice."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("formula", "instead")
        return self


class WorkSpec(UnitSpec):
    label: Line = ""
    """What the value is, in words."""
    symbol: Line = ""
    """LaTeX. By default it is made from the name."""
    formula: str | None = None
    """The one way to compute it."""
    methods: dict[Name, str | MethodSpec] | None = Field(None, min_length=1, max_length=12)
    """Every valid way to compute it. The first that applies is the key."""
    us: UnitSpec | None = None
    """The US unit, where the automatic one does not suit."""
    si: UnitSpec | None = None
    """The same for SI, in a template that is written in US units."""

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        self._one_of("formula", "methods")
        return self


class StepSpec(WorkSpec):
    label: Line = Field(min_length=1)
    """What is asked for."""
    points: float = Field(1, ge=0, le=1000)
    """What the step is worth, unless a rubric says otherwise."""
    hint: Prose = ""
    """Shown on request. It takes LaTeX, but no `{name}`."""
    mistakes: list[MistakeSpec] = Field([], max_length=16)
    """The usual mistakes, each with its feedback."""
    if_wrong: Prose = ""
    """Feedback for a wrong answer that fits no mistake."""
    tolerance: float | None = Field(None, gt=0, le=0.5)
    """A wider tolerance than 0.02, for a value that is read off a chart."""
    ends: list[str] = Field([], max_length=2)
    """For a temperature: the one or two temperatures that its change is measured from."""
    signed: bool = False
    """A negative value is possible, so marking follows it."""
    at_most: Positive | None = None
    """A larger value is impossible, so marking does not follow it."""
    choices: list[Name] | dict[Name, Line] | None = Field(None, min_length=2, max_length=8)
    """Makes this a choice: the words that its formula can give, or a label for each."""
    symbols: list[Name] | None = Field(None, min_length=1, max_length=20)
    """Makes this a formula that the student types, using these names."""
    scale: bool = False
    """A typed formula is right up to a constant factor."""


class RequireSpec(Spec):
    that: str
    """A condition that every dealt variant meets."""
    why: Line
    """The rule in words, for the error when no variant can meet it."""


class SchematicSpec(Spec):
    drawing: Name
    """One of the bundled drawings."""
    alt: Prose = Field(min_length=1)
    """What it shows, for those who cannot see it."""
    labels: dict[Name, Line] = {}
    """Text for the drawing's slots, with `{name}` for a given."""


class TemplateSpec(Spec):
    """A Heatgrade problem template."""

    format: Literal[1] = 1
    """The version of this file format."""
    id: Annotated[str, Field(pattern=TEMPLATE_ID)]
    """Names the template in commands and results."""
    title: Line = Field(min_length=1)
    """What students and instructors see it called."""
    topic: Line = "Other"
    """The heading that it is listed under."""
    summary: Line = ""
    """One line for the list of problems."""
    units: System = "si"
    """The system that the template is written in and dealt in by default."""
    statement: str = Field(min_length=1, max_length=8000)
    """`{name}` prints a given, a pick or a piece of story. `$...$` is LaTeX."""
    require: list[RequireSpec] = Field([], max_length=30)
    """Rules that every dealt variant meets."""
    story: dict[Name, StorySpec] = Field({}, max_length=20)
    """Words that differ between variants."""
    pick: dict[Name, PickSpec] = Field({}, max_length=10)
    """Sets of givens that are drawn together, such as the properties of a metal."""
    given: dict[Name, GivenSpec] = Field(min_length=1, max_length=50)
    """The values that a student is given."""
    variable: dict[Name, Line] = Field({}, max_length=10)
    """The unit of each name that appears in typed formulas but has no value."""
    iterate: dict[Name, str] = Field({}, max_length=4)
    """A first guess for each result that a property depends on."""
    work: dict[Name, str | WorkSpec] = Field({}, max_length=40)
    """Working values that are not asked for."""
    step: dict[Name, StepSpec] = Field(min_length=1, max_length=30)
    """What is asked for, in order."""
    schematic: SchematicSpec | None = None
    """A bundled drawing, labelled with the variant's numbers."""
