"""What users add to the pipeline: [[checks]], [curves] and [[stages]]."""

from typing import Annotated, Literal, Self

from pydantic import ConfigDict, Field, JsonValue, model_validator

from petrocore.settings.section import Section

CurveName = Annotated[str, Field(pattern=r"^[A-Z][A-Z0-9_]*$")]


class CheckSettings(Section):
    """A check of your own. Its other keys are the expectation's own arguments, such as `column` and `max_value`."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, JsonValue] = Field(init=False)

    table: str
    """The table that it checks, as STAGE.TABLE: "petrophysics.logs"."""
    expectation: str
    """Any expectation of Great Expectations: "expect_column_values_to_be_between"."""
    severity: Literal["critical", "warning"] = "critical"
    """A critical check fails the well. A warning only warns."""


class CurveSettings(Section):
    """A curve of your own, kept from the log files through to the results under this NAME, in capitals."""

    mnemonics: list[str] = Field(default_factory=list)
    """What the files call it, the best first. Where one has no value, the next is used. Without it, NAME."""
    unit: str = ""
    """Its unit in the results. A file that states another is converted, or refused if petrocore cannot convert it."""
    description: str = ""
    """What it measures."""
    min: float | None = None
    """A value below this fails the well."""
    max: float | None = None
    """A value above this fails the well."""


class StageSettings(Section):
    """Stages of your own: every task that one Python file, or one installed module, declares."""

    file: str | None = None
    """A Python file. It is run as code, so name only what you trust."""
    package: str | None = None
    """Or a module or package that is installed beside petrocore: "our_tools.brittleness"."""
    parameters: dict[str, JsonValue] = Field(default_factory=dict)
    """Passed to its tasks as `context.parameters`."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.file is None) == (self.package is None):
            raise ValueError("give either file or package")
        return self
