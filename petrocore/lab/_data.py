"""What a laboratory delivers, in standard names and units."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats
from petrocore.decisions import Decision
from petrocore.errors import InputError

WAVES = ("p", "s1", "s2")
"""The compressional wave, and the two polarisations of the shear wave."""
VELOCITY_LIMITS = (50.0, 10_000.0)
"""In m/s: from the shear wave of loose sand to beyond any rock-forming mineral."""
PLUG_LIMITS = {"porosity": (0.0, 0.7), "grain_density": (1.0, 6.0), "length_mm": (2.0, 1000.0)}
"""What a plug of rock can have; porosity as a fraction, and density in g/cm3."""

CONDITIONS = ["plug", "fluid", "cycle", "pressure_psi"]
"""The columns that say what was measured."""
PROPERTIES = ["rock", "lithology", "dry_mass_g", "length_mm", "diameter_mm", "porosity", "grain_density"]
TIMES = [f"{wave}_us" for wave in WAVES]
VELOCITIES = [f"v{wave}_m_s" for wave in WAVES]
MEASUREMENT_COLUMNS = [*CONDITIONS, *PROPERTIES, *TIMES, *VELOCITIES]
_TEXT_COLUMNS = ("plug", "fluid", "cycle", "rock", "lithology", "file")


@dataclass(frozen=True)
class Waveform:
    """One oscilloscope trace, with as much as is known of what it measured."""

    file: str
    time_us: Floats
    """Evenly spaced."""
    amplitude: Floats
    _: KW_ONLY
    wave: str | None = None
    """One of p, s1 and s2; or s, for a shear wave of either polarisation."""
    plug: str | None = None
    fluid: str | None = None
    cycle: str | None = None
    """Either loading or unloading."""
    pressure_psi: float | None = None
    length_mm: float = np.nan
    face_to_face: bool = False
    """Recorded with no plug between the transducers, so that it gives the system delay."""


def _no_synonym(word: str) -> None:
    return None


@dataclass(frozen=True)
class Spelling:
    """How a laboratory's words are recognised. By default, only as they are written."""

    plug_key: Callable[[str], str] = str
    """Gives the same for two spellings of one plug's name."""
    lithology: Callable[[str], str | None] = _no_synonym
    """The standard lithology that a word stands for, if any."""
    fluid: Callable[[str], str | None] = _no_synonym


@dataclass
class LabData:
    """A laboratory's tables and traces. A table may have a column `file`, which messages then name."""

    measurements: list[pd.DataFrame] = field(default_factory=list)
    """With `plug`, `pressure_psi`, and any of `p_us`, `s1_us`, `s2_us` or of `vp_m_s`, `vs1_m_s`, `vs2_m_s`. They may
    have `fluid`, `cycle`, and the columns of a table of plugs."""
    plugs: list[pd.DataFrame] = field(default_factory=list)
    """With `plug`, and any of `rock`, `lithology`, `dry_mass_g`, `length_mm`, `diameter_mm`, `porosity` (a fraction)
    and `grain_density` (g/cm3)."""
    delays: list[pd.DataFrame] = field(default_factory=list)
    """With `wave` and `delay_us`."""
    waveforms: list[Waveform] = field(default_factory=list)
    unread_traces: list[InputError] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    """What was decided in reading them."""
    spelling: Spelling = field(default_factory=Spelling)


def stacked(frames: list[pd.DataFrame], columns: list[str]) -> pd.DataFrame:
    """The rows of all the frames, with exactly these columns and `file`, each as text or as numbers."""
    rows = pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
    rows = rows.reindex(columns=[*columns, "file"])
    return rows.astype({name: "str" if name in _TEXT_COLUMNS else float for name in rows})
