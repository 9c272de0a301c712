"""The base of the picks, parameters and models that one stage hands to another."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

Fraction = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
NotNegative = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Finite = Annotated[float, Field(allow_inf_nan=False)]


class Validated(BaseModel):
    """Checked when it is made, when it is stored and when it is read back."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)
