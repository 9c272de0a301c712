"""From a laboratory's tables and traces to velocities, moduli and fits."""

from dataclasses import dataclass

import pandas as pd

from petrocore.decisions import Decision
from petrocore.lab._assembly import assemble
from petrocore.lab._data import LabData
from petrocore.lab._measurements import with_velocities
from petrocore.lab._moduli import gassmann_table, pore_fluids, with_moduli
from petrocore.lab._plugs import check_plugs, with_minerals
from petrocore.lab._record import Record
from petrocore.lab._summaries import plug_summary, pressure_fits, trends
from petrocore.rockphysics import impossible_as_missing
from petrocore.settings.lab import LabSettings


@dataclass(frozen=True)
class PlugEvaluation:
    """What a laboratory's measurements say. A table for which there are too few of them is empty."""

    measurements: pd.DataFrame
    """Each one's velocities and moduli, and whether a pick is suspect."""
    plugs: pd.DataFrame
    """Each plug and fluid, at the reference pressure."""
    pressure_fits: pd.DataFrame
    gassmann: pd.DataFrame
    """Each dry measurement filled with a fluid, beside the saturated plug."""
    trends: pd.DataFrame
    """Straight lines across the plugs of each lithology and fluid."""
    gather: pd.DataFrame
    """The traces, thinned for drawing."""
    decisions: list[Decision]
    summary: str


def evaluate_plugs(data: LabData, settings: LabSettings | None = None) -> PlugEvaluation:
    """Velocities (m/s), moduli (GPa), pressure fits and trends of core plugs, with suspect picks and plugs flagged.

    The plugs are taken as isotropic, and the pressure as effective. Dry plugs are saturated after Gassmann (1951),
    which holds at low frequency, so a saturated plug usually measures stiffer. Raises `MissingDataError` without a
    usable measurement, or without the system delay of a wave that has transit times.

    >>> times = pd.DataFrame({"plug": ["A"], "pressure_psi": 500.0, "length_mm": 40.0, "p_us": 24.0})
    >>> evaluation = evaluate_plugs(LabData([times]), LabSettings(delays_us={"p": 14.0}))
    >>> evaluation.measurements["vp_m_s"].tolist()
    [4000.0]
    """
    settings = settings or LabSettings()
    record = Record(list(data.decisions))
    assembled = assemble(data, settings, record)
    plugs = check_plugs(assembled.plugs, assembled.measurements, settings, record)
    plugs = with_minerals(plugs, data.spelling, settings, record)
    core = with_velocities(assembled.measurements, plugs, assembled.delays, settings.pick_tolerance, record)
    fluids = pore_fluids(set(core["fluid"]), data.spelling, settings, record)
    with impossible_as_missing():
        core = with_moduli(core, plugs, fluids)
        by_plug = plug_summary(core, plugs, fluids["water"], settings)
        gassmann = gassmann_table(core, plugs, fluids, record)
    return PlugEvaluation(
        measurements=core,
        plugs=by_plug,
        pressure_fits=pressure_fits(core),
        gassmann=gassmann,
        trends=trends(by_plug),
        gather=assembled.gather,
        decisions=list(dict.fromkeys(record.decisions)),
        summary=(
            f"{len(core)} measurements of {len(plugs)} plugs; suspect: {core['suspect'].sum()}; "
            f"doubtful plugs: {plugs['doubt'].count()}"
        ),
    )
