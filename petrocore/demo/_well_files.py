"""A synthetic well's files, each in the habits of a different contractor."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from petrocore.demo._rock import TrueParameters
from petrocore.demo._tools import FILTRATE_RATIO, STEP_M
from petrocore.demo._wells import SyntheticWell
from petrocore.formats.text import FOOT

_NULL = -999.25


class _Spelling(NamedTuple):
    """How a contractor writes a curve."""

    mnemonic: str
    unit: str
    factor: float = 1.0
    """From the standard unit."""


_DESCRIPTIONS = {
    "MD": "Measured depth",
    "GR": "Gamma ray",
    "CALI": "Caliper",
    "BS": "Bit size",
    "RHOB": "Bulk density",
    "DRHO": "Density correction",
    "NPHI": "Neutron porosity, limestone units",
    "PEF": "Photoelectric factor",
    "DT": "Compressional slowness",
    "DTS": "Shear slowness",
    "RT": "Deep resistivity",
    "RXO": "Flushed-zone resistivity",
}
_METRIC = {
    "MD": _Spelling("DEPT", "m"),
    "GR": _Spelling("GR", "gAPI"),
    "CALI": _Spelling("CALI", "in"),
    "BS": _Spelling("BS", "in"),
    "RHOB": _Spelling("RHOB", "g/cm3"),
    "DRHO": _Spelling("DRHO", "g/cm3"),
    "NPHI": _Spelling("NPHI", "v/v"),
    "PEF": _Spelling("PEF", "b/e"),
    "DT": _Spelling("DT", "us/ft"),
    "DTS": _Spelling("DTS", "us/ft"),
    "RT": _Spelling("RT", "ohm.m"),
    "RXO": _Spelling("RXO", "ohm.m"),
}
_DEPARTURES_FROM_METRIC: dict[str, dict[str, _Spelling]] = {
    "metric": {},
    "feet": {
        "MD": _Spelling("DEPT", "F", 1 / FOOT),
        "RHOB": _Spelling("ZDEN", "G/C3"),
        "NPHI": _Spelling("CNC", "PU", 100.0),
        "DT": _Spelling("AC", "US/F"),
        "RT": _Spelling("LLD", "OHMM"),
        "RXO": _Spelling("MSFL", "OHMM"),
    },
    "si": {
        "CALI": _Spelling("HCAL", "mm", 25.4),
        "BS": _Spelling("BS", "mm", 25.4),
        "RHOB": _Spelling("RHOZ", "kg/m3", 1000.0),
        "DRHO": _Spelling("HDRA", "kg/m3", 1000.0),
        "NPHI": _Spelling("TNPH", "%", 100.0),
        "DT": _Spelling("DTCO", "us/m", 1 / FOOT),
        "DTS": _Spelling("DTSM", "us/m", 1 / FOOT),
    },
}
_HEADINGS = {
    "ZONE": "Formation",
    "MD": "MD (m)",
    "TVDSS": "TVDSS (m)",
    "TWT": "TWT (ms)",
    "INCLINATION": "Inclination (deg)",
    "AZIMUTH": "Azimuth (deg)",
    "POROSITY": "Porosity (v/v)",
    "PERMEABILITY": "Permeability (mD)",
    "GRAIN_DENSITY": "Grain density (g/cm3)",
    "TOP": "Top (m)",
    "BASE": "Base (m)",
    "LITHOLOGY": "Lithology",
}


def write_well(folder: Path, well: SyntheticWell, parameters: TrueParameters) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if well.plan.style == "portuguese":
        _write_spreadsheet(folder / f"{well.name}_perfis.csv", well)
    else:
        (folder / f"{well.name}.las").write_text(_las(well, parameters), "ascii", newline="\n")
    tables = {
        "survey": well.survey,
        "tops": well.tops,
        "checkshots": well.checkshots,
        "core": well.core,
        "lithology": well.lithology,
    }
    for kind, table in tables.items():
        if table is not None:
            table = table.round(4 if kind == "core" else 2).rename(columns=_HEADINGS)
            table.to_csv(folder / f"{well.name}_{kind}.csv", index=False, lineterminator="\n")


def _write_spreadsheet(path: Path, well: SyntheticWell) -> None:
    headings = {"MD": "Profundidade (m)", "GR": "Raios gama (API)", "RT": "Resistividade profunda (ohm.m)"}
    table = pd.DataFrame({"Poço": well.name, **{heading: well.logs[name] for name, heading in headings.items()}})
    table.round(4).to_csv(path, sep=";", decimal=",", index=False, encoding="cp1252", lineterminator="\r\n")


def _las(well: SyntheticWell, parameters: TrueParameters) -> str:
    spellings = _METRIC | _DEPARTURES_FROM_METRIC[well.plan.style]
    curves = {name: spellings[name] for name in well.logs.columns}
    values = np.nan_to_num(well.logs.to_numpy() * [curve.factor for curve in curves.values()], nan=_NULL)
    _, unit, scale = curves["MD"]
    bottom = well.truth.iloc[-1]
    sections: dict[str, list[tuple[str, str, object, str]]] = {
        "Version": [("VERS", "", "2.0", "CWLS log ASCII standard"), ("WRAP", "", "NO", "One line per depth")],
        "Well": [
            ("STRT", unit, f"{values[0, 0]:.4f}", "First depth"),
            ("STOP", unit, f"{values[-1, 0]:.4f}", "Last depth"),
            ("STEP", unit, f"{STEP_M * scale:.4f}", "Step"),
            ("NULL", "", _NULL, "Null value"),
            ("WELL", "", well.name, "Well"),
            ("FLD", "", "Synthetic", "Field"),
            ("COMP", "", "petrocore demo, synthetic data", "Company"),
            ("XCOORD", "m", well.x, "Easting of the well head"),
            ("YCOORD", "m", well.y, "Northing of the well head"),
        ],
        "Parameter": [
            ("EKB", unit, f"{well.kb_m * scale:.2f}", "Elevation of the kelly bushing"),
            ("TDL", unit, f"{bottom['MD'] * scale:.1f}", "Total depth, logger"),
            ("BHT", "degC", f"{bottom['TEMPERATURE']:.1f}", "Bottom-hole temperature"),
            ("RMF", "ohm.m", f"{FILTRATE_RATIO * parameters.rw_at(25):.4f}", "Mud filtrate resistivity"),
            ("MFST", "degC", "25.0", "Mud filtrate sample temperature"),
        ],
        "Curve": [(curve.mnemonic, curve.unit, "", _DESCRIPTIONS[name]) for name, curve in curves.items()],
    }
    lines = []
    for title, items in sections.items():
        lines.append(f"~{title}")
        lines += [f"{name:<6}.{unit:<8} {value!s:>30} : {description}" for name, unit, value, description in items]
    row = " ".join(["%10.4f"] * len(curves))
    return "\n".join([*lines, "~ASCII", *(row % tuple(cells) for cells in values.tolist()), ""])
