"""The synthetic field as a folder, such as a user would hand over, with its truth beside it."""

import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.demo._field import SyntheticField, synthetic_field
from petrocore.demo._lab import write_lab
from petrocore.demo._seismic import SyntheticSeismic
from petrocore.demo._well_files import write_well
from petrocore.demo._well_plans import PLANS
from petrocore.demo._wells import MAX_SATURATION, MAX_SHALE, MIN_POROSITY
from petrocore.errors import SettingsError
from petrocore.formats.segy import write_segy

_TITLE = "# A synthetic field, written by `petrocore demo`. No well, log or trace in it is real."
_PICKING_ERROR_MS = 0.4
_CAP_MS = 7.0
"""The thickness of the anhydrite that caps the carbonate."""
_SEED_TRACES = ((25, 10), (15, -5), (-10, -5))
"""By row and column, for the automatic pick of that cap."""


def write_demo(folder: Path | str, seed: int = 0, *, wells: int = len(PLANS), seismic: bool = True) -> SyntheticField:
    """Write the field, its petrocore.toml and truth/, and return it. Only an earlier demo is ever overwritten."""
    folder = Path(folder)
    settings = folder / "petrocore.toml"
    is_demo = settings.is_file() and settings.read_bytes().startswith(_TITLE.encode())
    if folder.exists() and not is_demo and (folder.is_file() or any(folder.iterdir())):
        raise SettingsError(f"{folder} holds other files than a demo. Name a new or an empty folder.")
    field = synthetic_field(seed, wells=wells, seismic=seismic)
    (folder / "truth" / "logs").mkdir(parents=True, exist_ok=True)
    # First, so that an interrupted demo is known for one.
    settings.write_text(_settings(field), "utf-8", newline="\n")
    for well in field.wells.values():
        write_well(folder / "wells" / well.name, well, field.parameters)
    if field.seismic:
        _write_seismic(folder, field.seismic, np.random.default_rng([seed, 3]))
    write_lab(folder / "lab", np.random.default_rng([seed, 4]))
    _write_truth(folder / "truth", field)
    return field


def _settings(field: SyntheticField) -> str:
    lines = [
        _TITLE,
        "# Only the three tables in lab/ are real measurements: lab/README.md gives their credit.",
        f"# Seed {field.seed}. Every key is optional, and paths are relative to this file.",
        "",
        "# The answers, for comparison only.",
        'ignore = ["truth"]',
        "",
        "# Rw is left to be estimated from the water leg. To give it, in ohm.m at formation temperature:",
        "# [petrophysics]",
        f"# rw = {field.parameters.rw:.3f}",
    ]
    for well in field.wells.values():
        lines += ["", f"# {well.plan.remark}.", f'[wells."{well.name}"]']
        lines += [f"{key} = {getattr(well, key)}" for key in ("x", "y", "kb_m", "water_depth_m")]
        if well.blind:
            lines.append("blind = true")
    if field.seismic:
        lines += ["", "[seismic.synthetic]", 'file = "seismic/synthetic.sgy"', "horizons = ["]
        lines += [f'    "seismic/horizons/{name}.xyz",' for name in field.seismic.horizons]
        lines += ["]", 'faults = ["seismic/faults/East_fault.txt"]']
        lines += _interpretation(field.seismic)
    return "\n".join([*lines, ""])


def _interpretation(seismic: SyntheticSeismic) -> list[str]:
    """An attribute, a pick of the hard cap just above the carbonate, and a map that hangs from it."""
    cap_ms = seismic.horizons["Carbonate"] - _CAP_MS
    line_numbers = seismic.geometry[["INLINE", "CROSSLINE"]].to_numpy().reshape(*cap_ms.shape, 2)
    seeds = [[*line_numbers[trace].tolist(), round(cap_ms[trace])] for trace in _SEED_TRACES]
    return [
        "",
        "[seismic.synthetic.conditioning]",
        'attributes = ["tecva"]',
        "",
        '[seismic.synthetic.inversion.picks."Anhydrite"]',
        f"seeds = {seeds}  # inline, crossline, ms: on both sides of the fault",
        'event = "increase"',
        "",
        '[seismic.synthetic.inversion.maps."Upper carbonate"]',
        'top = "Anhydrite"',
        "top_offset_ms = 12",
        "base_offset_ms = 32",
    ]


def _write_seismic(folder: Path, seismic: SyntheticSeismic, random: np.random.Generator) -> None:
    for name in ("horizons", "faults"):
        (folder / "seismic" / name).mkdir(parents=True, exist_ok=True)
    geometry = seismic.geometry
    volumes = {
        "seismic/synthetic.sgy": (seismic.amplitude, geometry, "A rise in impedance is a peak."),
        "truth/impedance.sgy": (seismic.impedance, geometry.drop(columns="DEAD"), "True impedance, m/s x g/cm3."),
        "truth/porosity.sgy": (seismic.porosity, geometry.drop(columns="DEAD"), "True effective porosity, fraction."),
    }
    for name, (values, traces, description) in volumes.items():
        write_segy(
            folder / name, values, traces, seismic.interval_ms, seismic.start_ms, f"Synthetic data. {description}"
        )
    for name, times in seismic.horizons.items():
        picks = times + random.normal(0, _PICKING_ERROR_MS, times.shape)
        if name == "Mudstone":
            picks[8:13, 20:27] = -999.25  # A patch where the reflection could not be followed.
        table = geometry[["X", "Y"]].assign(TWT=picks.ravel())
        _write_columns(folder / "seismic" / "horizons" / f"{name}.xyz", table)
    _write_columns(folder / "seismic" / "faults" / "East_fault.txt", seismic.fault)


def _write_columns(path: Path, table: pd.DataFrame) -> None:
    table.to_csv(path, sep=" ", index=False, float_format="%.2f", lineterminator="\n")


def _write_truth(folder: Path, field: SyntheticField) -> None:
    for well in field.wells.values():
        well.truth.to_parquet(folder / "logs" / f"{well.name}.parquet", index=False)
    field.zones.to_parquet(folder / "zones.parquet", index=False)
    cut_offs = {"max_vsh": MAX_SHALE, "min_phie": MIN_POROSITY, "max_sw": MAX_SATURATION}
    document = {"seed": field.seed, **asdict(field.parameters), "cut_offs": cut_offs}
    seismic = field.seismic
    if seismic:
        wavelet = {"interval_ms": seismic.interval_ms, "phase_deg": seismic.phase_deg, "samples": list(seismic.wavelet)}
        document |= {"q": seismic.q, "wavelet": wavelet}
        horizons = seismic.geometry.assign(**{name: times.ravel() for name, times in seismic.horizons.items()})
        horizons.to_parquet(folder / "horizons.parquet", index=False)
    (folder / "parameters.json").write_text(json.dumps(document, indent=2) + "\n", "utf-8")
