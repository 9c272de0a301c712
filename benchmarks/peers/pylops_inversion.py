"""Run by the peers' interpreter: PyLops' PoststackInversion on a stored problem. Lists of values are searched."""

import json
import sys
import time
import warnings

import numpy as np
from pylops.avo.poststack import PoststackInversion

warnings.simplefilter("ignore", FutureWarning)
problem, settings = np.load(sys.argv[1]), json.loads(sys.argv[2])
ladders = {key: value for key, value in settings.items() if isinstance(value, list)}
fixed = {key: value for key, value in settings.items() if key not in ladders}
peak = np.abs(problem["wavelet"]).max()
# PyLops puts time first, inverts ln(impedance), and leaves the factor 1/2 to the wavelet.
seismic, background, truth = (
    np.ascontiguousarray(np.moveaxis(problem[name], -1, 0), np.float64) for name in ("seismic", "background", "truth")
)
seismic, background, wavelet = seismic / peak, np.log(background), problem["wavelet"] / peak / 2
tried = {}


def attempt(rungs):
    if rungs not in tried:
        setting = fixed | {key: ladders[key][rung] for key, rung in zip(ladders, rungs, strict=True)}
        started = time.process_time()
        inverted, _ = PoststackInversion(seismic, wavelet, m0=background, **setting)
        seconds = time.process_time() - started
        error = np.sqrt(np.mean((inverted - np.log(truth))[:, problem["live"]] ** 2))
        tried[rungs] = {"setting": setting, "error": float(error), "seconds": seconds}
    return tried[rungs]["error"]


# From the middle of each ladder, step while any neighbouring rung is better.
best, previous = tuple(len(ladder) // 2 for ladder in ladders.values()), None
attempt(best)
while best != previous:
    previous = best
    for axis, ladder in enumerate(ladders.values()):
        for step in (1, -1):
            while 0 <= best[axis] + step < len(ladder):
                beside = (*best[:axis], best[axis] + step, *best[axis + 1 :])
                if attempt(beside) >= attempt(best):
                    break
                best = beside
print(json.dumps(tried[best]))
