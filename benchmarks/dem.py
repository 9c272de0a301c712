"""The compiled DEM against a tight ODE solution, and against rock-physics-open: python -m benchmarks.dem"""

import json
import os
import subprocess
import time

import numpy as np
from scipy.integrate import solve_ivp

from petrocore import rockphysics as rp

SAMPLES, CHECKED = 200_000, 200

PEER = """
import json, sys, time
import numpy as np
from rock_physics_open.shale_models import dem_model

def one(porosity, aspect):
    inputs = (36.6e9, 45e9, 2650.0, 0.0, 0.0, 0.0, porosity, aspect)
    return [float(modulus[0]) / 1e9 for modulus in dem_model(*(np.array([value]) for value in inputs), 1e-6)[:2]]

samples = json.load(sys.stdin)
one(*samples[0])
started = time.process_time()
moduli = [one(*sample) for sample in samples]
print(json.dumps({"seconds": (time.process_time() - started) / len(samples), "moduli": moduli}))
"""


def exact_moduli(host, inclusion, porosity, aspect):
    """The equations as printed, in porosity and on the moduli themselves, by an adaptive eighth-order solver."""
    fill = np.array([inclusion.bulk, getattr(inclusion, "shear", 0.0)])

    def rates(phi, moduli):
        factors = rp.berryman_factors(rp.Mineral(*np.abs(moduli), host.density), aspect, inclusion=inclusion)
        return (fill - moduli) * factors / (1 - phi)

    return solve_ivp(rates, (0, porosity), host[:2], method="DOP853", rtol=1e-8, atol=1e-200).y[:, -1]


def seconds_per_sample(function):
    function()
    timings = []
    for _ in range(5):
        started = time.process_time()
        function()
        timings.append(time.process_time() - started)
    return np.median(timings) / SAMPLES


def main():
    random = np.random.default_rng(0)
    porosity, aspect = random.uniform(0.02, 0.35, SAMPLES), np.exp(random.uniform(*np.log([0.02, 0.3]), SAMPLES))
    shale = random.uniform(0, 1, SAMPLES)
    checked = np.column_stack([porosity, aspect])[:CHECKED]
    exact = np.array([exact_moduli(rp.QUARTZ, rp.EMPTY, *sample) for sample in checked])
    error = np.abs(np.transpose(rp.differential_medium(rp.QUARTZ, *checked.T)) / exact - 1).max()
    ours = seconds_per_sample(lambda: rp.differential_medium(rp.QUARTZ, porosity, aspect))
    whole = seconds_per_sample(lambda: rp.XuWhite().rock(porosity, shale))
    print(f"petrocore DEM       {1e6 * ours:8.2f} us a sample, worst error {error:.1e} (target 1e-4)")
    print(f"petrocore Xu-White  {1e6 * whole:8.2f} us a sample, with mixing, two pore families and Gassmann")

    python = os.environ.get("PETROCORE_PEERS_PYTHON")
    if not python:
        print("rock-physics-open was not run: PETROCORE_PEERS_PYTHON is not set (see benchmarks/peers/dem.txt).")
        return
    answer = subprocess.run(
        [python, "-c", PEER], input=json.dumps(checked.tolist()), stdout=subprocess.PIPE, text=True, check=True
    )
    peer = json.loads(answer.stdout)
    error = np.abs(peer["moduli"] / exact - 1).max()
    print(f"rock-physics-open   {1e6 * peer['seconds']:8.2f} us a sample, worst error {error:.1e}")
    print(f"petrocore is {peer['seconds'] / ours:,.0f} times as fast (target 1,000)")


if __name__ == "__main__":
    main()
