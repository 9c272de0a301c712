"""The logs and the parameters of an evaluation, with a value for each depth."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from petrocore.common.arrays import Floats, Mask

Labels = NDArray[np.object_]


@dataclass(frozen=True)
class Rows:
    """Arrays with a value for each depth."""

    def take(self, rows: slice | Mask | NDArray[np.intp]) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    @classmethod
    def joined(cls, masks: Sequence[Mask], parts: Sequence[Self]) -> Self:
        """The reverse of ``take``, for masks that share out all the rows."""
        if len(parts) == 1:
            return parts[0]
        order = np.argsort(np.concatenate([np.flatnonzero(rows) for rows in masks]))
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts])[order] for field in fields(cls)))


@dataclass(frozen=True)
class Logs(Rows):
    """NaN where there is no reading."""

    gamma_ray: Floats
    sp_index: Floats
    """The SP, scaled from 0 in clean beds to 1 on the shale line."""
    density: Floats
    neutron: Floats
    slowness: Floats
    resistivity: Floats
    flushed_resistivity: Floats
    density_doubtful: Mask
    neutron_doubtful: Mask
    slowness_doubtful: Mask
    modelled_shale: Floats
    modelled_porosity: Floats
    """These two are the rock model's, where the facies came from it and no setting asks for another way."""
    modelled_porosity_doubtful: Mask
    """Where the model had no good density."""


@dataclass(frozen=True)
class Rock(Rows):
    """The parameters, named as in the settings."""

    gr_clean: Floats
    gr_shale: Floats
    shale_density: Floats
    shale_neutron: Floats
    shale_slowness: Floats
    shale_resistivity: Floats
    shale_porosity: Floats
    matrix_density: Floats
    matrix_slowness: Floats
    neutron_shift: Floats
    """Added to the neutron log to give the porosity of this matrix."""
    a: Floats
    m: Floats
    n: Floats
    without_pores: Mask
