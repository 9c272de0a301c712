"""Facies from the model of the rock, with what the geologist described as further evidence."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision
from petrocore.facies._curves import FACIES, Names, no_names
from petrocore.facies._labels import lithology_of_words
from petrocore.facies._methods import Proposal
from petrocore.facies._prepared import PreparedWell
from petrocore.rock import SUCCESSION_SHARES, Shares, fit_successions, model_rock

_FOR_PETROPHYSICS = ("PHIT", "PHIT_LOW", "PHIT_HIGH", "VSH")
_NOTABLE_M = 2.0


def field_successions(wells: Iterable[PreparedWell]) -> pd.DataFrame:
    """SUCCESSION and its SHARE of the field's rock."""
    shares = fit_successions((well.logs, _described(well)) for well in wells)
    # Rounded, so that a small change in one well does not compute every other again.
    return pd.DataFrame({"SUCCESSION": list(shares), "SHARE": np.maximum(np.round(list(shares.values()), 2), 0.01)})


def as_modelled(well: PreparedWell, successions: pd.DataFrame | None, *, blind: bool) -> Proposal:
    described = no_names(len(well.depth)) if blind else _described(well)
    shares: Shares = SUCCESSION_SHARES
    if successions is not None:
        shares = dict(zip(successions["SUCCESSION"], successions["SHARE"], strict=True))
    rock = model_rock(well.logs, described, shares)

    unexplained = rock.logs["UNEXPLAINED"].to_numpy(float) == 1
    facies: Names = np.array(rock.logs["LITHOLOGY"], dtype=object)
    facies[pd.isna(facies)] = None
    facies[unexplained] = "other"
    logs = rock.logs.drop(columns=["MD", "LITHOLOGY", "PHIE", "UNEXPLAINED"]).astype(float)
    logs.loc[unexplained] = np.nan
    logs = logs.rename(columns={name: f"MODEL_{name}" for name in _FOR_PETROPHYSICS})
    logs["UNEXPLAINED"] = rock.logs["UNEXPLAINED"].to_numpy(float)
    return Proposal(
        facies=facies,
        lithologies={name: name for name in (*rock.probabilities.columns, "other")},  # type: ignore[misc]
        probabilities={str(name): values.to_numpy() for name, values in rock.probabilities.items()},
        curves=set(rock.curves),
        decisions=_decisions(well, described, unexplained),
        logs=logs,
    )


def _described(well: PreparedWell) -> Names:
    """The lithology that each depth's label is set to, or that its words name."""
    codes, labels = pd.factorize(well.labels)
    rocks = [well.settings.lithologies.get(label) or lithology_of_words(label) for label in labels]
    return np.array([*rocks, None], dtype=object)[codes]


def _decisions(well: PreparedWell, described: Names, unexplained: Mask) -> list[Decision]:
    thickness = sample_thickness(well.depth)
    decisions = []
    if pd.notna(described).any():
        metres = f"{thickness[pd.notna(described)].sum():.0f} m"
        reason = "the model weighs it with the logs, which can overrule it"
        decisions.append(Decision("Described lithology", metres, reason, "file", "facies.lithologies", FACIES))
    if unexplained.any():
        unexplained_m = float(thickness[unexplained].sum())
        depth = well.depth[unexplained]
        reason = (
            f"it has no porosity and counts as no pay, as no family of rock gives logs like those in parts of "
            f"{depth[0]:.0f} to {depth[-1]:.0f} m. Check the logs there, or choose another method for that zone"
        )
        value = f"{unexplained_m:.1f} m"
        warning = unexplained_m >= _NOTABLE_M
        decisions.append(Decision("Unexplained rock", value, reason, "picked", "facies.method", (), warning))
    return decisions
