"""Synthetic fields unlike the demo, written as the artifacts that the porosity stage reads.

Porosity comes from a spectral method, with Matern covariances that the product does not have. The impedance stands for
an inversion's: blurred, noisy, and with low frequencies that were tied to the logs.
"""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter, gaussian_filter1d

from petrocore.engine.context import Context, Mapper, map_here
from petrocore.formats.segy import open_segy, write_segy
from petrocore.seismic import Recipe
from petrocore.seismic.inversion import InversionSummary, Spread
from petrocore.seismic.surfaces import SurveyShape
from petrocore.settings.layers import Layer
from petrocore.store.artifact import Artifact
from petrocore.store.documents import write_document
from tasks.porosity import porosity as porosity_stage

SPACING_M, INTERVAL_MS, START_MS, VELOCITY_M_S = 50.0, 4.0, 1900.0, 3000.0
_TOP_MS, _RELIEF_MS = 1940.0, 50.0


@dataclass(frozen=True)
class Plan:
    wells: int = 8
    range_m: float = 900.0
    anisotropy: float = 0.6
    vertical_ms: float = 12.0
    smoothness: float = 0.5
    """Matern's nu: 0.5 is the exponential covariance."""
    correlation: float = -0.75
    """Of porosity with the logged impedance. The inverted one has less."""
    layering: float = 0.2
    """The share of the variance that whole layers have in common."""
    skew: float = 0.0
    gas: float = 0.0
    """The share by which gas lowers the impedance of the crest."""
    blur_ms: float = 3.0
    clustered: bool = False
    shape: tuple[int, int] = (40, 40)
    thickness_ms: float = 64.0
    throw_ms: float = 0.0
    """Of a fault between the two middle columns."""
    blind: tuple[str, ...] = ()


PLANS = {
    "plain": Plan(),
    "three wells": Plan(wells=3),
    "thirty wells": Plan(wells=30),
    "short range": Plan(range_m=300),
    "long, smooth range": Plan(range_m=2000, smoothness=1.5, anisotropy=0.4),
    "weak correlation": Plan(correlation=-0.4),
    "strong correlation": Plan(correlation=-0.93, blur_ms=1.5),
    "gas cap": Plan(gas=0.12),
    "skewed, thick beds": Plan(skew=0.5, vertical_ms=40, layering=0),
    "layer cake, thin beds": Plan(layering=0.6, vertical_ms=5),
    "wells on the crest": Plan(clustered=True),
    "a line": Plan(shape=(1, 200), wells=5, range_m=2000),
}


def gaussian_field(random: np.random.Generator, shape: tuple[int, ...], plan: Plan, azimuth: float) -> np.ndarray:
    """Of unit variance, with a sample to each ms."""
    padded = (*(1 if n == 1 else 2 * n for n in shape[:2]), shape[2] + 32)
    steps = (SPACING_M, SPACING_M, 1.0)
    a, b, c = np.ix_(*(np.fft.fftfreq(n, 1 / (n * step)) for n, step in zip(padded, steps, strict=True)))
    along, across = a * np.cos(azimuth) + b * np.sin(azimuth), b * np.cos(azimuth) - a * np.sin(azimuth)
    h = np.sqrt((along**2 + (across / plan.anisotropy) ** 2) / plan.range_m**2 + (c / plan.vertical_ms) ** 2)
    covariance = np.exp(-3 * h) if plan.smoothness == 0.5 else (1 + 4.75 * h) * np.exp(-4.75 * h)
    amplitude = np.sqrt(np.maximum(np.fft.rfftn(covariance).real, 0))
    values = np.fft.irfftn(amplitude * np.fft.rfftn(random.standard_normal(padded)), padded, (0, 1, 2))
    return values[: shape[0], : shape[1], : shape[2]]


@dataclass
class Field:
    """Its arrays may be changed before ``context`` writes them."""

    plan: Plan
    porosity: np.ndarray
    """The truth, by (row, column, sample)."""
    impedance: np.ndarray
    horizons: dict[str, np.ndarray]
    places: dict[str, tuple[int, int]]
    logs: dict[str, pd.DataFrame]
    at_wells: pd.DataFrame
    faults: pd.DataFrame | None = None
    untied: dict[str, tuple[int, int]] = field(default_factory=dict)
    absolute: bool = True

    @property
    def times_ms(self) -> np.ndarray:
        return START_MS + INTERVAL_MS * np.arange(self.porosity.shape[2])

    def context(self, folder: Path, settings: dict | None = None, mapper: Mapper = map_here) -> Context:
        rows, columns = (axis.ravel() for axis in np.indices(self.plan.shape))
        traces = pd.DataFrame({"TRACE": np.arange(rows.size), "INLINE": rows + 1, "CROSSLINE": columns + 1})
        traces = traces.assign(ROW=rows, COLUMN=columns, X=columns * SPACING_M, Y=rows * SPACING_M, DEAD=False)
        picks = traces[["TRACE"]].assign(**{name: times.ravel() for name, times in self.horizons.items()})
        tables = {"traces": traces, "horizons": picks} | ({} if self.faults is None else {"faults": self.faults})
        seismic = _artifact(folder / "seismic", survey=self._shape(), **tables)
        inversion = _artifact(folder / "inversion", inversion=self._inversion(), at_wells=self.at_wells)
        (inversion.folder / "results").mkdir()
        for name, factor in (("impedance", 1), ("impedance_high", 1.04)):
            write_segy(inversion.folder / f"results/{name}.sgy", self.impedance * factor, traces, INTERVAL_MS, START_MS)
        inputs = {
            "seismic": {"main": seismic},
            "inversion": {"main": inversion},
            "tie": {},
            "petrophysics": {},
            "qc": {},
        }
        for name, (row, column) in self.places.items():
            log, place = self.logs[name], {"X": column * SPACING_M, "Y": row * SPACING_M}
            times = log.assign(SURVEY="main", TVD=log["MD"], TVDSS=log["MD"], **place)
            times["TRACE"] = row * self.plan.shape[1] + column
            ties = pd.DataFrame({"SURVEY": ["main"], "distance_m": 0.0})
            inputs["tie"][name] = _artifact(folder / f"tie-{name}", time_depth=times, ties=ties)
            inputs["petrophysics"][name] = _artifact(folder / f"logs-{name}", logs=log)
        for name, (row, column) in self.untied.items():
            path = pd.DataFrame(
                {"MD": [0.0, 5000], "TVDSS": [0.0, 5000], "X": column * SPACING_M, "Y": row * SPACING_M}
            )
            inputs["qc"][name] = _artifact(folder / f"qc-{name}", path=path)
        facts = {"well": {name: {"blind": name in self.plan.blind} for name in self.places}}
        (folder / "porosity").mkdir()
        layers = (Layer("porosity", settings or {}),)
        return Context(porosity_stage, "main", inputs, layers, facts, folder / "porosity", mapper)

    def _shape(self) -> SurveyShape:
        rows, columns, samples = self.impedance.shape
        return SurveyShape(
            kind="cube" if rows > 1 else "line",
            rows=rows,
            columns=columns,
            row_spacing_m=SPACING_M if rows > 1 else None,
            column_spacing_m=SPACING_M,
            samples=samples,
            interval_ms=INTERVAL_MS,
            start_ms=START_MS,
            horizons=list(self.horizons),
        )

    def _inversion(self) -> InversionSummary:
        """The porosity stage reads only ``absolute``; the rest makes it a valid document."""
        return InversionSummary(
            absolute=self.absolute,
            method="model-based",
            first_sample=0,
            last_sample=self.impedance.shape[2],
            start_ms=START_MS,
            interval_ms=INTERVAL_MS,
            wells=list(self.places),
            wavelet=[1.0],
            recipe=Recipe(),
            spread=Spread(logged=0.04, drift=0.0),
            scored_wells=len(self.places),
        )


def _artifact(folder: Path, **contents: object) -> Artifact:
    folder.mkdir(parents=True)
    for name, content in contents.items():
        if isinstance(content, pd.DataFrame):
            content.to_parquet(folder / f"{name}.parquet")
        else:
            write_document(folder / f"{name}.json", content, type(content))
    return Artifact(folder)


def make_field(plan: Plan, seed: int) -> Field:
    random, count = np.random.default_rng(seed), int((plan.thickness_ms + 136 + plan.throw_ms) // INTERVAL_MS)
    rows, columns = np.indices(plan.shape)
    radius = np.hypot((rows + 0.5) / plan.shape[0] - 0.5, (columns + 0.5) / plan.shape[1] - 0.5)
    top = _TOP_MS + 2 * _RELIEF_MS * radius**2 + plan.throw_ms * (columns >= plan.shape[1] // 2)
    fine = START_MS - INTERVAL_MS / 2 + 0.5 + np.arange(count * int(INTERVAL_MS))
    beds = np.clip(np.floor(fine - top[:, :, None] + 20).astype(int), 0, int(plan.thickness_ms) + 39)
    shape, azimuth = (*plan.shape, int(plan.thickness_ms) + 40), random.uniform(0, np.pi)
    pores, other = (
        np.sqrt(1 - plan.layering) * gaussian_field(random, shape, plan, azimuth)
        + np.sqrt(plan.layering) * gaussian_field(random, (1, 1, shape[2]), plan, azimuth)
        for _ in range(2)
    )
    pores, other = (np.take_along_axis(each, beds, 2) for each in (pores, other))
    shaped = np.expm1(plan.skew * pores) / plan.skew if plan.skew else pores
    porosity = np.clip((0.12 if plan.skew else 0.18) + 0.05 * shaped, 0.002, 0.45)
    log_impedance = np.log(8000) + 0.1 * (plan.correlation * shaped + np.sqrt(1 - plan.correlation**2) * other)
    log_impedance -= plan.gas * ((fine > top[:, :, None]) & (fine < _TOP_MS + 0.6 * _RELIEF_MS))

    def sampled(values: np.ndarray) -> np.ndarray:
        return values.reshape(*plan.shape, count, -1).mean(axis=3)

    noise = gaussian_filter(random.standard_normal((*plan.shape, count)), (0.8, 0.8, 0.8))
    slow = gaussian_filter(random.standard_normal((*plan.shape, count)), (12, 12, 8), mode="wrap")
    unseen = sampled(gaussian_filter1d(log_impedance, plan.blur_ms)) + 0.02 * (noise / noise.std() + slow / slow.std())
    allowed = np.flatnonzero(radius <= (0.22 if plan.clustered else 0.48))
    chosen = np.unravel_index(random.choice(allowed, plan.wells, replace=False), plan.shape)
    places = {f"W-{n + 1:02}": (int(row), int(column)) for n, (row, column) in enumerate(zip(*chosen, strict=True))}
    logged = sampled(log_impedance)[chosen]
    misfit = gaussian_filter1d(logged - unseen[chosen], 4)
    pull = np.exp(-np.hypot(rows[..., None] - chosen[0], columns[..., None] - chosen[1]) / 5)
    impedance = np.exp(unseen + pull @ misfit / np.maximum(pull.sum(axis=2, keepdims=True), 1))
    logs, at_wells = {}, []
    for number, (name, place) in enumerate(places.items()):
        measured = np.maximum(porosity[place] + random.normal(0, 0.008, len(fine)), 0)
        logs[name] = pd.DataFrame({"MD": fine * VELOCITY_M_S / 2000, "TWT": fine, "PHIE": measured})
        table = pd.DataFrame({"WELL": name, "TWT": START_MS + INTERVAL_MS * np.arange(count)})
        table = table.assign(TRACE=place[0] * plan.shape[1] + place[1], LOGGED=np.exp(logged[number]))
        at_wells.append(table.assign(IMPEDANCE=impedance[place], BLIND_IMPEDANCE=np.exp(unseen[place])))
    horizons = {"Top": top, "Base": top + plan.thickness_ms}
    made = Field(plan, sampled(porosity), impedance, horizons, places, logs, pd.concat(at_wells, ignore_index=True))
    if plan.throw_ms:
        x, y = (plan.shape[1] // 2 - 0.5) * SPACING_M, [-SPACING_M, plan.shape[0] * SPACING_M]
        made.faults = pd.DataFrame({"FAULT": "F", "STICK": 0, "X": x, "Y": y, "TWT": np.nan})
    return made


def read_volume(folder: Path, name: str, shape: tuple[int, int]) -> np.ndarray:
    volume = open_segy(folder / "results" / f"{name}.sgy")
    return volume.read(np.arange(volume.trace_count)).reshape(*shape, -1)
