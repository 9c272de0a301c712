"""Three real well ties through the product's own stages and defaults, and how often a false tie is accepted."""

import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.harness import real_data, run_stages
from petrocore.formats.segy import open_segy
from petrocore.seismic.ties._ties import phase_randomised, tie_well
from petrocore.settings.tie import TieSettings

# Well: (its keys, the survey's keys, window, target correlation).
CASES = {
    "Torosa 1": (
        """files = ["{data}/ties/torosa-1/Torosa1Decim.LAS",
                    "{data}/ties/torosa-1/Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS"]
        kb_m = 20.79""",
        'file = "{data}/ties/torosa-1/Torosa1_seismic_alongwell_0_0.sgy"\nwell = "Torosa 1"',
        (2480, 2960),
        0.89,
    ),
    "15/9-19 A": (
        """files = ["{data}/volve/field/wells/15_9-19_A/15_9-19.csv",
                    "{data}/volve/field/wells/15_9-19_A/checkshot_15_9_19A.txt",
                    "{data}/volve/field/wells/15_9-19_A/volve_path_15_9-19_A.txt"]
        kb_m = 25""",
        'file = "{data}/ties/volve-19a/volve_5_9_19A_Seismic_0_0.sgy"\nwell = "15/9-19 A"',
        (2480, 2740),
        0.92,
    ),
    "L-30": (
        """files = ["{data}/ties/penobscot/L-30.las", "{data}/ties/penobscot/tops.txt"]
        x = 734391.1\ny = 4893864.9\nkb_m = 30.18\nwater_depth_m = 137.5""",
        'file = "{data}/ties/penobscot/penobscot_xl1155.sgy"',
        (1000, 2800),
        0.68,
    ),
}
PAIRINGS = 100


def tie_case(data, out, well, *, windowed=True, more=""):
    well_keys, survey_keys, window, _ = CASES[well]
    config = f'[wells."{well}"]\n{well_keys}\n[seismic.main]\n{survey_keys}\n'.format(data=data.as_posix())
    config += f"window_ms = {list(window)}\n" * windowed + more
    (out / "project").mkdir(parents=True, exist_ok=True)
    return run_stages(out / "project", out / well.replace("/", "_"), "tie", config=config)


def unrelated_traces(well, traces, count, length, rng):
    """Real seismic that is not this well's: a random stretch of another survey, half of them reversed in time."""
    others = [values for name, values in traces.items() if name != well]
    for turn in range(count):
        values = others[turn % len(others)]
        trace = np.trim_zeros(values[rng.integers(len(values))])[:800]
        start = rng.integers(len(trace) - length)
        yield trace[start : start + length][:: rng.choice([-1, 1])]


def false_ties(ties, traces):
    """For each kind of false pairing: how many beat chance, and how many are accepted."""
    rng, least = np.random.default_rng(1), TieSettings().min_correlation
    counts = {"scrambled": np.zeros(2, int), "unrelated": np.zeros(2, int)}
    for (well, artifact), shares in zip(ties.items(), np.array_split(range(PAIRINGS), len(ties)), strict=True):
        row, at_well = artifact.table("ties").iloc[0], artifact.table("at_well")
        window = at_well[at_well["TWT"].between(row["top_ms"], row["base_ms"])]
        log_times = artifact.table("logs")["TWT"].to_numpy() - row["shift_ms"]
        impedance = traces["impedance", well]
        false = {
            "scrambled": phase_randomised(window["SEISMIC"].to_numpy(), len(shares), seed=1),
            "unrelated": unrelated_traces(well, {name: traces[name] for name in ties}, len(shares), len(window), rng),
        }
        for kind, candidates in false.items():
            for trace in candidates:
                tie = tie_well(log_times, impedance, window["TWT"].to_numpy(), trace, max_shift_ms=row["max_shift_ms"])
                beats = tie.correlation > tie.chance
                counts[kind] += [beats, beats and tie.correlation >= least]
    return counts


def describe(well, artifact):
    row = artifact.table("ties").iloc[0]
    return (
        f"{well:10} {row['top_ms']:.0f}-{row['base_ms']:.0f} ms  correlation {row['correlation']:.3f}  "
        f"chance {row['chance']:.3f}  shift {row['shift_ms']:+.1f} ms  phase {row['phase_deg']:+.0f}  "
        f"velocity change {row['velocity_change']:.1%}  {row['wavelet']}  "
        f"{'accepted' if row['accepted'] else 'REJECTED'}"
    )


def main():
    data = real_data()
    with tempfile.TemporaryDirectory() as folder:
        out, ties, traces = Path(folder), {}, {}
        for well, (*_, target) in CASES.items():
            finished = tie_case(data, out, well)
            ties[well] = finished.get("well", "tie", well)
            print(f"{describe(well, ties[well])}  (target {target})")
            segy = open_segy(finished.state.catalog.surveys["main"].file.path)
            traces[well] = segy.read(range(segy.trace_count)).astype(float)
            traces["impedance", well] = finished.get("well", "elastic", well).table("logs")["AI"].to_numpy()
        started = time.process_time()
        for kind, (beat, accepted) in false_ties(ties, traces).items():
            print(f"{PAIRINGS} {kind} traces: {beat} beat chance, {accepted} accepted  (target: at most 5)")
        print(f"{(time.process_time() - started) / (2 * PAIRINGS):.2f} CPU-s for a tie with its chance level")
        print("With no window given:")
        for well in CASES:
            print(describe(well, tie_case(data, out, well, windowed=False).get("well", "tie", well)))
        print("With the check-shots withheld:")
        for well in ("Torosa 1", "15/9-19 A"):
            finished = tie_case(data, out, well, more="[tie]\nuse_checkshots = false")
            print(describe(well, finished.get("well", "tie", well)))
        print("With the statistical wavelet:")
        more = '[tie]\nwavelet = "statistical"'
        print(describe("L-30", tie_case(data, out, "L-30", more=more).get("well", "tie", "L-30")))


if __name__ == "__main__":
    main()
