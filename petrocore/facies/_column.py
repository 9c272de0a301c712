"""A well's column of facies, filled interval by interval with the method that each one's settings ask for."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from petrocore.common.arrays import Mask
from petrocore.common.curves import MEASURED
from petrocore.common.runs import sample_thickness
from petrocore.decisions import Decision, Origin
from petrocore.facies._beds import merge_thin_beds
from petrocore.facies._curves import FACIES, no_names
from petrocore.facies._inputs import Interval
from petrocore.facies._methods import Proposal
from petrocore.facies._prepared import PreparedWell
from petrocore.facies._rules import BY_RULE, BY_SP, RULE_CURVES
from petrocore.petrophysics import WITHOUT_PORES
from petrocore.settings.facies import FaciesMethod


class FaciesColumn:
    def __init__(self, well: PreparedWell, proposals: Mapping[FaciesMethod, Proposal], *, blind: bool) -> None:
        """`proposals` holds each method other than the rules that can be used in this well."""
        self._well = well
        self._proposals = proposals
        self._blind = blind
        self._thickness = sample_thickness(well.depth)
        self.facies = no_names(len(well.depth))
        self.lithology = no_names(len(well.depth))
        self.method = no_names(len(well.depth))
        self.curves: set[str] = set()
        self.decisions: list[Decision] = []
        self.obstacle = well.gamma_index.obstacle
        """The last reason for leaving an interval without facies, if there was one."""

    def fill(self, interval: Interval) -> None:
        method = interval.settings.chosen_method
        if method == "rules":
            self._fill_by_rule(interval.rows, interval)
            return
        proposal = self._proposals.get(method)
        if proposal:
            self.decisions += proposal.decisions
        if proposal is None or pd.isna(proposal.facies[interval.rows]).all():
            self.decisions.append(self._falling_back(method, interval))
            self._fill_by_rule(interval.rows, interval)
            return
        proposed = interval.rows & pd.notna(proposal.facies)
        self._fill_as_proposed(proposal, proposed, interval)
        if method == "described":
            self._fill_by_rule(interval.rows & ~proposed, interval)

    def merge_thin_beds(self) -> None:
        """Within each interval and method, so that no name crosses into another's depths."""
        donor = np.arange(len(self.facies))
        described = self.method == "described"
        for interval in self._well.intervals:
            groups = [interval.rows & ~described]
            if "minimum_bed_m" in interval.settings.model_fields_set:
                groups.append(interval.rows & described)
            for rows in groups:
                own = self.facies.copy()
                own[~rows] = None
                donor[rows] = merge_thin_beds(self._well.depth, own, interval.settings.minimum_bed_m)[rows]
        self.facies = self.facies[donor]
        self.lithology = self.lithology[donor]
        self.method = self.method[donor]

    def _falling_back(self, method: FaciesMethod, interval: Interval) -> Decision:
        if method != "described":
            reason = f"the {method} method has no model, or none of the logs that it needs: see the stage facies_model"
        elif self._blind:
            reason = "a blind well's labels are not used"
        else:
            reason = "there is no description here"
        title = f"Facies by rule{interval.where}"
        return Decision(title, None, reason, "assumed", "facies.method", FACIES, warning=True)

    def _fill_as_proposed(self, proposal: Proposal, rows: Mask, interval: Interval) -> None:
        method = interval.settings.chosen_method
        rocks = proposal.lithologies | interval.settings.lithologies
        codes, names = pd.factorize(proposal.facies[rows])
        self.facies[rows] = proposal.facies[rows]
        self.lithology[rows] = np.array([rocks[name] for name in names], dtype=object)[codes]
        self.method[rows] = method
        self.curves |= proposal.curves
        if method != "described":
            self._keep_unknown_rocks(rows, set(rocks.values()), interval)
        used = ", ".join(name for name in MEASURED if name in proposal.curves and name in self._well.logs)
        reason = f"from {used}" if used else "the labels serve as they are, and rules fill the depths without one"
        self.decisions.append(Decision(f"Facies{interval.where}", method, reason, "setting", "facies.method", FACIES))

    def _keep_unknown_rocks(self, rows: Mask, known: set[str], interval: Interval) -> None:
        """A model that has seen no salt or coal calls it sand, which would then be the best pay in the well."""
        for rock in sorted(set(WITHOUT_PORES) - known):
            in_rock = rows & (self._well.by_rule.lithology == rock)
            if in_rock.any():
                self._take_rules(in_rock)
                title = f"{rock.capitalize()} by rule{interval.where}"
                metres = f"{self._thickness[in_rock].sum():.1f} m"
                reason = "the model knows no such rock"
                self.decisions.append(Decision(title, metres, reason, "picked", "facies.lithologies", FACIES))

    def _take_rules(self, rows: Mask) -> None:
        by_rule = self._well.by_rule
        self.facies[rows] = by_rule.lithology[rows]
        self.lithology[rows] = by_rule.lithology[rows]
        self.method[rows] = by_rule.evidence[rows]
        self.curves |= set(RULE_CURVES)

    def _fill_by_rule(self, rows: Mask, interval: Interval) -> None:
        by_rule = self._well.by_rule
        settings = interval.settings
        rows = rows & pd.notna(by_rule.lithology)
        if not rows.any():
            return
        assumed_sand = rows & (by_rule.lithology == "sand") & by_rule.by_index_alone
        sand_is_assumed = assumed_sand.any() and settings.clean_lithology is None
        lacks_shale = self._well.gamma_index.lacks_shale and settings.gr_shale is None
        if sand_is_assumed and lacks_shale and by_rule.by_index_alone[rows].all():
            reason = "the gamma ray shows no shale to set against its clean rock, and no other log tells what that is"
            self.obstacle = Decision(f"No facies{interval.where}", None, reason, "picked", "facies.clean_lithology")
            self.decisions.append(self.obstacle)
            return
        self._take_rules(rows)
        self.decisions.append(self._rules_used(rows, interval))
        if (by_rule.evidence[rows] == BY_SP).any():
            self.curves.add("SP")
            title = f"SP in place of the gamma ray{interval.where}"
            reason = "salt mud and very fresh water reverse it, and tight rock reads as shale"
            self.decisions.append(Decision(title, None, reason, "guessed", "facies.method", FACIES, warning=True))
        if sand_is_assumed:
            self.decisions.append(self._sand_assumed(assumed_sand, interval))

    def _rules_used(self, rows: Mask, interval: Interval) -> Decision:
        settings = interval.settings
        evidence = self._well.by_rule.evidence
        reason = f"clean below a gamma-ray index of {settings.sand_cutoff:g} and shale above {settings.shale_cutoff:g}"
        for curves in sorted(set(evidence[rows])):
            metres = self._thickness[rows & (evidence == curves)].sum()
            reason += f"; {metres:.0f} m from {curves.removeprefix(BY_RULE)}"
        origin: Origin = "setting" if settings.method == "rules" else "default"
        return Decision(f"Facies{interval.where}", "rules", reason, origin, "facies.method", FACIES)

    def _sand_assumed(self, rows: Mask, interval: Interval) -> Decision:
        depth = self._well.depth[rows]
        reason = (
            f"{self._thickness[rows].sum():.0f} m between {depth[0]:.0f} and {depth[-1]:.0f} m has no good "
            "PEF and no good density with a neutron, so it could be carbonate"
        )
        return Decision(f"Clean rock{interval.where}", "sand", reason, "assumed", "facies.clean_lithology", FACIES)
