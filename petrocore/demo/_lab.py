"""The demo's laboratory: real published tables, and synthetic oscilloscope traces of a plug that does not exist."""

from importlib.resources import files
from pathlib import Path

import numpy as np

from petrocore.common.arrays import Floats

PLUG = "SYNTHETIC-1"
LENGTH_MM = 45.0
PRESSURES_PSI = (500, 1000, 2000, 3000, 4000, 5000)
_DELAYS_US = {"P": 13.99, "S1": 25.18, "S2": 25.30}
"""Those of system_delays.csv, which the run takes off every time."""
_PERIODS_US = {"P": 1.4, "S1": 2.2, "S2": 2.2}
_VELOCITIES_AT_5000_PSI = {"P": 3600.0, "S1": 2250.0, "S2": 2225.0}


def true_velocity(wave: str, pressure_psi: float) -> float:
    """In m/s. A power law, as in a pack of grains, and so not the law that is fitted."""
    return float(_VELOCITIES_AT_5000_PSI[wave] * (pressure_psi / 5000) ** 0.07)


def write_lab(folder: Path, random: np.random.Generator) -> None:
    (folder / "synthetic_traces").mkdir(parents=True, exist_ok=True)
    for source in (files("petrocore.demo") / "lab").iterdir():
        (folder / source.name).write_bytes(source.read_bytes())
    time_us = np.linspace(0.0, 75.0, 1501, dtype=np.float64)
    for pressure in PRESSURES_PSI:
        traces = [_trace(time_us, wave, pressure, random) for wave in _DELAYS_US]
        channels = np.column_stack([time_us * 1e-6, *traces])
        lines = [
            "# A synthetic oscilloscope record. No such plug exists.",
            f"length (mm),{LENGTH_MM}",
            "Time (s),P (V),S1 (V),S2 (V)",
            *("{:.4e},{:.4f},{:.4f},{:.4f}".format(*row) for row in channels),
        ]
        path = folder / "synthetic_traces" / f"{PLUG}_dry_loading_{pressure}psi.csv"
        path.write_text("\n".join(lines) + "\n", "utf-8", newline="\n")


def _trace(time_us: Floats, wave: str, pressure_psi: float, random: np.random.Generator) -> Floats:
    signal = _arrival(time_us, "P", wave, pressure_psi)
    if wave != "P":
        # A shear transducer sends a little P as well.
        signal = 0.1 * signal - _arrival(time_us, wave, wave, pressure_psi)
    coupling = (pressure_psi / 5000) ** 0.3
    cross_talk = 0.6 * np.exp(-time_us / 0.6) * np.cos(8 * time_us)
    return np.asarray(signal * coupling + cross_talk + random.normal(0.01, 0.008, len(time_us)))


def _arrival(time_us: Floats, wave: str, transducer: str, pressure_psi: float) -> Floats:
    """Its first crest comes at the transit time, and is not its strongest."""
    transit_us = _DELAYS_US[transducer] + 1000 * LENGTH_MM / true_velocity(wave, pressure_psi)
    first_half_cycle = np.linspace(0, 0.5, 501)
    first_crest = first_half_cycle[_ringing(first_half_cycle).argmax()]
    return _ringing((time_us - transit_us) / _PERIODS_US[wave] + first_crest)


def _ringing(cycles: Floats) -> Floats:
    """Of a transducer, by the cycles since its onset."""
    cycles = np.maximum(cycles, 0)
    return np.asarray(np.sin(2 * np.pi * cycles) * np.sqrt(cycles) * np.exp(-cycles / 1.5))
