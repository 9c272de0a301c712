import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import gaussian_filter1d


@pytest.fixture(scope="session")
def shaly_sand():
    """Makes a well's logs from Han's regressions on porosity and clay, which none of our models knows."""

    def make(seed, top=1500.0, rows=1200):
        random = np.random.default_rng(seed)

        def wander(samples):
            values = gaussian_filter1d(random.normal(size=rows), samples)
            return values / values.std()

        clay, porosity = np.clip(0.3 + 0.2 * wander(8), 0, 0.8), np.clip(0.18 + 0.05 * wander(6), 0.03, 0.35)
        vp = (5590 - 6930 * porosity - 2180 * clay) * (1 + 0.01 * wander(2))
        vs = (3520 - 4910 * porosity - 1890 * clay) * (1 + 0.02 * wander(2))
        return pd.DataFrame(
            {
                "MD": top + 0.5 * np.arange(rows),
                "GR": 20 + 130 * clay + wander(1),
                "RT": 1 / (porosity**2 / 0.08 + clay / 4),
                "RHOB": 2.65 - 1.65 * porosity + 0.01 * wander(1),
                "NPHI": porosity - 0.03 + 0.25 * clay,
                "DT": 304_800 / vp,
                "DTS": 304_800 / np.maximum(vs, 500),
            }
        )

    return make
