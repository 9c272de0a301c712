"""Core plugs against the results that Castro (2013) published, and the stray-pick rule on made-up plugs."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import real_data, run_stages
from petrocore.lab import suspect_picks

MISPRINTS = {
    ("BRS003", "dry", "unloading", 1500, "s1"),
    ("BRS003", "dry", "unloading", 500, "s1"),
    ("BRS016", "dry", "unloading", 2500, "s2"),
    ("IL011", "dry", "unloading", 500, "s2"),
    ("SD006", "water", "unloading", 1500, "s1"),
}


def against_published(measurements: Path, published: Path, out: Path) -> dict[str, float]:
    lab = run_stages(measurements, out, "lab").get("field", "lab")
    core = lab.table("core")
    theirs = pd.read_csv(published / "published_dry_5000psi.csv").set_index("plug")
    ours = core.query("fluid == 'dry' and cycle == 'loading' and pressure_psi == 5000").set_index("plug")
    ours = ours.loc[theirs.index]
    suspects = core[core["suspect"]].itertuples()
    flagged = {(r.plug, r.fluid, r.cycle, r.pressure_psi, wave) for r in suspects for wave in r.suspect_waves.split()}

    table = pd.read_csv(published / "published_gassmann.csv").set_index(["plug", "pressure_psi"])
    lithology = lab.table("plugs").groupby("plug")["lithology"].first()
    minerals = "".join(
        f"[lab.minerals.{lithology[plug]}]\nbulk_gpa = {row.k_mineral_gpa}\ndensity = {row.grain_density_g_cm3}\n"
        for plug, row in table.groupby("plug").first().iterrows()
    )
    filled = run_stages(measurements, out, "lab", config=minerals).get("field", "lab").table("gassmann")
    filled = filled.query("cycle == 'loading'").set_index(["plug", "pressure_psi"]).loc[table.index]
    moduli = filled[["dry_bulk_gpa", "shear_gpa", "gassmann_bulk_gpa"]].to_numpy()
    return {
        "velocity": np.abs(ours[["vp_m_s", "vs_m_s"]].to_numpy() - theirs[["vp_m_s", "vs_mean_m_s"]].to_numpy()).max(),
        "moduli": np.abs(moduli - table[["k_dry_gpa", "mu_gpa", "k_sat_gpa"]].to_numpy()).max(),
        "misprints": len(MISPRINTS & flagged),
        "flagged": core["suspect"].sum(),
        "doubtful": sorted(set(core.loc[core["doubtful_plug"], "plug"])),
    }


def on_made_up_plugs(plugs: int) -> tuple[float, float]:
    """The share of stray picks found and of sound ones flagged: 6 to 12 uneven pressures, 0.3 % noise."""
    random, found, wronged, sound = np.random.default_rng(1), 0, 0, 0
    for number in range(plugs):
        pressure = np.sort(random.choice(np.arange(2.0, 60), random.integers(6, 13), replace=False))[:, None]
        softness = random.uniform(0.01, 0.1) * random.uniform(0.8, 1.2, random.choice([1, 3, 6]))
        velocity = (pressure / 60) ** softness if number % 2 else 1 - 3 * softness * np.exp(-pressure / 10)
        velocity *= 1 + random.normal(0, 0.003, velocity.shape)
        stray = tuple(random.integers(velocity.shape))
        velocity[stray] *= 1 + random.choice([-1, 1]) * random.uniform(0.04, 0.12)
        suspect = suspect_picks(pressure[:, 0], velocity)
        found, wronged, sound = (
            found + suspect[stray],
            wronged + suspect.sum() - suspect[stray],
            sound + suspect.size - 1,
        )
    return found / plugs, wronged / sound


def main() -> None:
    with tempfile.TemporaryDirectory() as out:
        result = against_published(real_data() / "lab", real_data() / "lab", Path(out))
    print(f"Worst velocity, m/s      {result['velocity']:.2f}    target 1")
    print(f"Worst modulus, GPa       {result['moduli']:.4f}  target 0.01")
    print(f"Misprints flagged        {result['misprints']}       target {len(MISPRINTS)}")
    print(f"Rows flagged             {result['flagged']}       target at most 15")
    print(f"Doubtful plugs           {', '.join(result['doubtful'])}   target SD010")
    print("Made-up plugs: {:.1%} of stray picks found, {:.2%} of sound ones flagged".format(*on_made_up_plugs(400)))


if __name__ == "__main__":
    main()
