"""A synthetic well's files, each in the habits of a different contractor."""

from pathlib import Path

import numpy as np
import pandas as pd

from petrocore.demo._rock import TrueParameters
from petrocore.demo._tools import FILTRATE_RATIO, STEP_M
from petrocore.demo._wells import SyntheticWell

_FOOT_M = 0.3048
_NULL = -999.25

# Mnemonic, unit, factor from the standard unit, description.
_METRIC = {
    "MD": ("DEPT", "m", 1.0, "Measured depth"),
    "GR": ("GR", "gAPI", 1.0, "Gamma ray"),
    "CALI": ("CALI", "in", 1.0, "Caliper"),
    "BS": ("BS", "in", 1.0, "Bit size"),
    "RHOB": ("RHOB", "g/cm3", 1.0, "Bulk density"),
    "DRHO": ("DRHO", "g/cm3", 1.0, "Density correction"),
    "NPHI": ("NPHI", "v/v", 1.0, "Neutron porosity, limestone units"),
    "PEF": ("PEF", "b/e", 1.0, "Photoelectric factor"),
    "DT": ("DT", "us/ft", 1.0, "Compressional slowness"),
    "DTS": ("DTS", "us/ft", 1.0, "Shear slowness"),
    "RT": ("RT", "ohm.m", 1.0, "Deep resistivity"),
    "RXO": ("RXO", "ohm.m", 1.0, "Flushed-zone resistivity"),
}
_CHANGES: dict[str, dict[str, tuple[str, str, float]]] = {
    "metric": {},
    "feet": {
        "MD": ("DEPT", "F", 1 / _FOOT_M),
        "RHOB": ("ZDEN", "G/C3", 1.0),
        "NPHI": ("CNC", "PU", 100.0),
        "DT": ("AC", "US/F", 1.0),
        "RT": ("LLD", "OHMM", 1.0),
        "RXO": ("MSFL", "OHMM", 1.0),
    },
    "si": {
        "CALI": ("HCAL", "mm", 25.4),
        "BS": ("BS", "mm", 25.4),
        "RHOB": ("RHOZ", "kg/m3", 1000.0),
        "DRHO": ("HDRA", "kg/m3", 1000.0),
        "NPHI": ("TNPH", "%", 100.0),
        "DT": ("DTCO", "us/m", 1 / _FOOT_M),
        "DTS": ("DTSM", "us/m", 1 / _FOOT_M),
    },
}
_HEADINGS = {
    "ZONE": "Formation", "MD": "MD (m)", "TVDSS": "TVDSS (m)", "TWT": "TWT (ms)", "INCLINATION": "Inclination (deg)",
    "AZIMUTH": "Azimuth (deg)", "POROSITY": "Porosity (v/v)", "PERMEABILITY": "Permeability (mD)",
    "GRAIN_DENSITY": "Grain density (g/cm3)", "TOP": "Top (m)", "BASE": "Base (m)", "LITHOLOGY": "Lithology",
}  # fmt: skip


def write_well(folder: Path, well: SyntheticWell, parameters: TrueParameters) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    if well.plan.style == "portuguese":
        _write_spreadsheet(folder / f"{well.name}_perfis.csv", well)
    else:
        (folder / f"{well.name}.las").write_text(_las(well, parameters), "ascii", newline="\n")
    tables = {"survey": well.survey, "tops": well.tops, "checkshots": well.checkshots, "core": well.core}
    for kind, table in (tables | {"lithology": well.lithology}).items():
        if table is not None:
            table = table.round(4 if kind == "core" else 2).rename(columns=_HEADINGS)
            table.to_csv(folder / f"{well.name}_{kind}.csv", index=False, lineterminator="\n")


def _write_spreadsheet(path: Path, well: SyntheticWell) -> None:
    headings = {"MD": "Profundidade (m)", "GR": "Raios gama (API)", "RT": "Resistividade profunda (ohm.m)"}
    table = pd.DataFrame({"Poço": well.name, **{heading: well.logs[name] for name, heading in headings.items()}})
    table.round(4).to_csv(path, sep=";", decimal=",", index=False, encoding="cp1252", lineterminator="\r\n")


def _las(well: SyntheticWell, parameters: TrueParameters) -> str:
    changes = _CHANGES[well.plan.style]
    curves = [(*changes.get(name, _METRIC[name][:3]), _METRIC[name][3]) for name in well.logs.columns]
    values = np.nan_to_num(well.logs.to_numpy() * [factor for _, _, factor, _ in curves], nan=_NULL)
    _, unit, scale, _ = curves[0]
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
        "Curve": [(mnemonic, unit, "", description) for mnemonic, unit, _, description in curves],
    }
    lines = []
    for title, items in sections.items():
        lines += [f"~{title}", *(f"{name:<6}.{unit:<8} {value!s:>30} : {about}" for name, unit, value, about in items)]
    row = " ".join(["%10.4f"] * len(curves))
    return "\n".join([*lines, "~ASCII", *(row % tuple(cells) for cells in values.tolist()), ""])
