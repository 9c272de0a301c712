"""All the checks of one well, in order."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pandas as pd

from petrocore.common.arrays import Floats, Mask
from petrocore.common.curves import MEASURED
from petrocore.common.runs import sample_thickness, true_runs
from petrocore.decisions import Decision
from petrocore.qc._flags import Flag
from petrocore.qc._hole import find_barite, infer_bit_size, mud_cake, pads_in_casing, sonic_in_casing, washout
from petrocore.qc._samples import fill_gaps, find_cycle_skips, find_flat, find_spikes, find_straight, is_blocked
from petrocore.settings.qc import QcSettings

_RESISTIVITIES = ("RT", "RMED", "RXO")
_SONICS = ("DT", "DTS", "TT_NEAR", "TT_FAR")
_PADS = ("RHOB", "NPHI", "PEF", "RXO")
_QUIET = ("CALI", "SP", "DRHO")
"""Curves that may rightly stand still for some metres."""
_LEAST_SPIKE = {
    "GR": 40.0, "RHOB": 0.2, "NPHI": 0.12, "PEF": 2.0, "DT": 15.0, "DTS": 40.0, "RT": 0.7, "RMED": 0.7, "SP": 30.0,
    "TT_NEAR": 60.0, "TT_FAR": 60.0,
}  # fmt: skip
"""In the curve's unit; decades for resistivity."""
_WITNESSES = {"GR": "gamma", "RHOB": "density", "NPHI": "neutron", "DT": "sonic", "RT": "resistivity"}
_TOOL = _WITNESSES | {"PEF": "density", "RMED": "resistivity"} | dict.fromkeys(_SONICS, "sonic")
_LEAST_VP_VS = 1.3
"""Below the root of 2, Poisson's ratio is negative."""
_FINDINGS = {
    Flag.USER: ("masked by hand", "petrocore.toml says so", "qc.mask"),
    Flag.RANGE: ("masked as out of range", "the values are impossible, or outside the limits set", "qc.ranges"),
    Flag.FLAT: ("masked as padding", "one value is repeated, or a straight line drawn", "qc.flat_length_m"),
    Flag.CASING: ("in casing", "the tools read steel, or the shoe is set below", "qc.casing_shoe_m"),
    Flag.SPIKE: ("masked as spikes", "too sharp to be beds, and no other tool sees them", "qc.spike_threshold"),
    Flag.CYCLE_SKIP: ("masked as cycle skips", "the slowness jumps up and back, alone", "qc.cycle_skip_us_ft"),
    Flag.BAD_HOLE: ("doubtful in bad hole", "the caliper is far from the bit size", "qc.washout_in"),
    Flag.CORRECTION: ("doubtful by its correction", "the density correction is large", "qc.density_correction"),
    Flag.BARITE: ("doubtful in barite mud", "it reads higher than rock can, or barite is set", "qc.barite"),
    Flag.CLIPPED: ("at the tool's limit", "it stays at its highest value, so the truth is higher", "qc.ranges"),
    Flag.FILLED: ("filled", "the gaps are short", "qc.longest_gap_m"),
}  # fmt: skip


@dataclass(frozen=True)
class CleanLogs:
    table: pd.DataFrame
    """MD; each curve with its _RAW and _FLAG; BAD_HOLE; with a caliper, WASHOUT and MUD_CAKE."""
    decisions: tuple[Decision, ...]


def clean_logs(
    logs: pd.DataFrame,
    settings: QcSettings | None = None,
    *,
    stated_bit_size: float | None = None,
    gamma_in_counts: bool = False,
) -> CleanLogs:
    """Mask what is bad, flag what is doubtful and fill short gaps, in a table of rising MD and standard curves."""
    well = _Well(logs, settings or QcSettings())
    well.mask_ranges(gamma_in_counts)
    # Padding is named first, but casing is sought first: a caliper in pipe can be constant.
    casing = None if "casing" in well.settings.skip else well.find_casing()
    if "flat" not in well.settings.skip:
        well.mask_padding()
    if casing:
        well.mask_casing(*casing)
    well.mask_noise()
    well.fill()
    well.mask_impossible_shear()
    well.complete_bit_size(stated_bit_size)
    hole = well.flag_hole()
    if "barite" not in well.settings.skip:
        well.flag_barite()
    columns: dict[str, object] = {"MD": well.depth}
    for name, raw in well.raw.items():
        columns |= {name: well.values[name], f"{name}_RAW": raw, f"{name}_FLAG": well.flags[name]}
    return CleanLogs(pd.DataFrame(columns | hole), (*well.decisions, *well.findings()))


class _Well:
    def __init__(self, logs: pd.DataFrame, settings: QcSettings) -> None:
        self.settings = settings
        self.depth: Floats = logs["MD"].to_numpy(float)
        self.decisions: list[Decision] = []
        self.raw: dict[str, Floats] = {}
        self.flags: dict[str, np.ndarray] = {}
        self.values: dict[str, Floats] = defaultdict(lambda: np.full(len(logs), np.nan))
        for name in MEASURED:
            if name in logs:
                self._add(name, logs[name].to_numpy(float))

    def _add(self, name: str, raw: Floats) -> None:
        present = ~np.isnan(raw)
        within = np.maximum.accumulate(present) & np.maximum.accumulate(present[::-1])[::-1]
        self.raw[name], self.values[name] = np.where(np.isinf(raw), np.nan, raw), raw.copy()
        self.flags[name] = np.where(present, 0, np.where(within, int(Flag.GAP), int(Flag.NOT_LOGGED)))

    def _mark(self, name: str, where: Mask, flag: Flag, *, mask: bool = False) -> None:
        if name in self.raw:
            where = where & ~np.isnan(self.values[name])
            self.flags[name][where] |= int(flag)
            if mask:
                self.values[name][where] = np.nan

    def _scaled(self, name: str) -> Floats:
        return np.log10(self.values[name]) if name in _RESISTIVITIES else self.values[name]

    def mask_ranges(self, gamma_in_counts: bool) -> None:
        for name in self.raw:
            values, curve = self.values[name], MEASURED[name]
            low, high = self.settings.ranges.get(name, (-np.inf, np.inf))
            ceiling = np.inf if name == "GR" and gamma_in_counts else curve.high
            outside = (values < max(low, curve.low)) | (values > min(high, ceiling)) | np.isinf(values)
            self._mark(name, outside, Flag.RANGE, mask=True)
            for top, base in self.settings.mask.get(name, ()):
                self._mark(name, (self.depth >= top) & (self.depth <= base), Flag.USER, mask=True)

    def find_casing(self) -> tuple[Mask, Mask, Mask]:
        if self.settings.casing_shoe_m is not None:
            sonic = pads = electric = self.depth < self.settings.casing_shoe_m
        else:
            # A composite log joins runs made before and after the casing was set, so each tool is judged apart.
            sonic = sonic_in_casing(self.depth, self.values["DT"], self.values["RHOB"])
            pads = pads_in_casing(self.depth, self.values, self.raw.get("PEF", self.values["PEF"]), sonic)
            electric = (sonic | pads) & ((self.values["RT"] < 0.2) | (self.values["RT"] > 1000))
        return sonic, pads, electric

    def mask_casing(self, sonic: Mask, pads: Mask, electric: Mask) -> None:
        for names, where in ((_SONICS, sonic), ((*_PADS, "DRHO", "CALI"), pads), (("RT", "RMED", "SP"), electric)):
            for name in names:
                self._mark(name, where, Flag.CASING, mask=True)
        self._mark("GR", pads, Flag.CASING)

    def mask_padding(self) -> None:
        for name in self.raw:
            values = self.values[name]
            if name in ("BS", "TEMP"):
                continue
            flat = find_flat(self.depth, values, length_m=self.settings.flat_length_m * (10 if name in _QUIET else 1))
            if name not in _QUIET:
                flat |= find_straight(self.depth, values, length_m=3 * self.settings.flat_length_m)
            if not flat.any():
                continue
            if is_blocked(values):
                reason = "it is made of steps from end to end, so its constant stretches are not taken for padding"
                self.decisions.append(Decision(f"{name} is a blocked log", None, reason, "guessed", "qc.mask", (name,)))
                continue
            if name in _RESISTIVITIES:
                clipped = flat & (values >= max(200, 0.99 * np.nanmax(values)))
                logged = np.flatnonzero(np.isfinite(values))
                for start, end in zip(*true_runs(clipped), strict=True):
                    clipped[start:end] = logged[0] < start and end <= logged[-1]
                self._mark(name, clipped, Flag.CLIPPED)
                flat &= ~clipped
            self._mark(name, flat, Flag.FLAT, mask=True)

    def mask_noise(self) -> None:
        settings = self.settings
        found: list[tuple[str, Flag, Mask]] = []
        for name in self.raw:
            if name in ("DT", "DTS") and "cycle_skips" not in settings.skip:
                jump = settings.cycle_skip_us_ft * (2 if name == "DTS" else 1)
                found.append((name, Flag.CYCLE_SKIP, find_cycle_skips(self.depth, self.values[name], jump=jump)))
            if name in _LEAST_SPIKE and "spikes" not in settings.skip:
                spikes = find_spikes(
                    self.depth,
                    self._scaled(name),
                    least=_LEAST_SPIKE[name],
                    width_m=settings.spike_width_m,
                    threshold=settings.spike_threshold,
                )
                found.append((name, Flag.SPIKE, spikes))
        witnesses = {name: self._scaled(name).copy() for name in _WITNESSES if name in self.raw}
        washed_out = self.values["CALI"] - self.values["BS"] > settings.washout_in
        for name, flag, where in found:
            for start, end in zip(*true_runs(where), strict=True):
                # A washout moves the pad tools too, and is the usual cause of a skip.
                where[start:end] = not any(
                    _stands_out(values, start, end, _LEAST_SPIKE[other] / 2)
                    for other, values in witnesses.items()
                    if _WITNESSES[other] != _TOOL.get(name) and not (other in _PADS and washed_out[start:end].any())
                )
            self._mark(name, where, flag, mask=True)

    def fill(self) -> None:
        for name in self.raw:
            if name == "BS":
                continue
            values = self.values[name]
            filled = fill_gaps(
                self.depth, values, longest_m=self.settings.longest_gap_m, logarithmic=name in _RESISTIVITIES
            )
            self.values[name] = np.where(self.flags[name] & int(Flag.USER | Flag.CASING), values, filled)
            self._mark(name, np.isnan(values), Flag.FILLED)

    def mask_impossible_shear(self) -> None:
        impossible = self.values["DTS"] < _LEAST_VP_VS * self.values["DT"]
        if impossible.any():
            self._mark("DTS", impossible, Flag.RANGE, mask=True)
            self.flags["DTS"][impossible] &= ~int(Flag.FILLED)

    def complete_bit_size(self, stated: float | None) -> None:
        given, caliper = self.settings.bit_size_in, self.values["CALI"]
        if stated is not None and not MEASURED["BS"].low <= stated <= MEASURED["BS"].high:
            stated = None
        if given is not None:
            where, bit = np.ones(len(caliper), dtype=bool), np.full(len(caliper), given)
            self.decisions.append(Decision("Bit size (in)", given, "it is set", "setting", "qc.bit_size_in", ("BS",)))
        else:
            where = np.isfinite(caliper) & np.isnan(self.values["BS"])
            if not where.any():
                return
            bit = infer_bit_size(self.depth, caliper, stated=stated)
            sizes = ", ".join(f"{size:g}" for size in np.unique(bit[where])[::-1])
            reason = f"no bit size is logged {self._extent(where)}, so these were fitted to the caliper"
            if stated:
                reason += f", preferring the header's {stated:g}"
            self.decisions.append(Decision("Bit size (in)", sizes, reason, "picked", "qc.bit_size_in", ("BS",)))
        if "BS" not in self.raw:
            self._add("BS", np.full(len(caliper), np.nan))
        self.values["BS"][where] = bit[where]
        self._mark("BS", where, Flag.FILLED)

    def flag_hole(self) -> dict[str, object]:
        settings, caliper, bit = self.settings, self.values["CALI"], self.values["BS"]
        wider, cake = washout(caliper, bit), mud_cake(caliper, bit)
        # No cake is inches thick: there the bit size is that of a later, wider pass, or the caliper is closed.
        cake[cake >= 1.5] = np.nan
        checked = "bad_hole" not in settings.skip
        off_gauge = checked & ((wider > settings.washout_in) | (cake > settings.mud_cake_in))
        corrected = checked & (np.abs(self.values["DRHO"]) > settings.density_correction)
        for name in _PADS:
            self._mark(name, off_gauge, Flag.BAD_HOLE)
        for name in ("RHOB", "PEF"):
            self._mark(name, corrected, Flag.CORRECTION)
        sizes = {"WASHOUT": wider, "MUD_CAKE": cake} if np.isfinite(caliper).any() else {}
        return {"BAD_HOLE": off_gauge | corrected, **sizes}

    def flag_barite(self) -> None:
        if "PEF" in self.raw and self.settings.barite is None:
            curves = (self.values[name] for name in ("PEF", "RHOB", "NPHI", "BS"))
            self._mark("PEF", find_barite(self.depth, *curves), Flag.BARITE)
        elif self.settings.barite:
            self._mark("PEF", np.ones(len(self.depth), dtype=bool), Flag.BARITE)

    def _extent(self, where: Mask) -> str:
        depth = self.depth[where]
        return f"between {depth[0]:.1f} and {depth[-1]:.1f} m"

    def findings(self) -> list[Decision]:
        """One decision for each curve and kind of flag. It warns when a fifth of a curve or more is masked."""
        thickness = sample_thickness(self.depth)
        decisions = []
        for name, flags in self.flags.items():
            logged, seen = max(1, int(np.isfinite(self.raw[name]).sum())), int(np.bitwise_or.reduce(flags))
            for flag, (title, reason, setting) in _FINDINGS.items():
                if not seen & flag or (name == "BS" and flag == Flag.FILLED):
                    continue
                where = flags & int(flag) > 0
                by_user = flag == Flag.USER or setting[3:] in self.settings.model_fields_set & {
                    "barite",
                    "casing_shoe_m",
                }
                masked = int((where & np.isnan(self.values[name])).sum())
                decisions.append(
                    Decision(
                        f"{name} {title}",
                        f"{thickness[where].sum():.1f} m",
                        f"{reason} ({where.sum():,} of {logged:,} samples, {self._extent(where)})",
                        "setting" if by_user else "picked",
                        setting,
                        (name,),
                        warning=masked >= logged / 5 and not by_user,
                    )
                )
        return decisions


def _stands_out(values: Floats, start: int, end: int, by: float) -> bool:
    """Whether a curve departs the same way from both sides, over these samples."""
    if start < 3 or end + 3 > len(values):
        return False
    inside = values[start:end].mean()
    above, below = inside - values[start - 3], inside - values[end + 2]
    return bool((above > by and below > by) or (above < -by and below < -by))
