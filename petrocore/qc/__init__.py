"""Quality control of logs, the well's path, and its zones.

`check_well` does the whole job for one well, and `check_field` for the wells together. The rest are their steps.
"""

from petrocore.common.flags import Flag
from petrocore.qc._clean import CleanLogs, clean_logs
from petrocore.qc._comparison import compare_wells, gamma_ray_scalings
from petrocore.qc._curvature import minimum_curvature
from petrocore.qc._field import CheckedField, check_field
from petrocore.qc._field import FieldGammaRay as FieldGammaRay
from petrocore.qc._hole import find_barite, infer_bit_size, mud_cake, washout
from petrocore.qc._path import WellPath, well_path
from petrocore.qc._samples import fill_gaps, find_cycle_skips, find_flat, find_spikes
from petrocore.qc._statistics import HISTOGRAM_RANGES as HISTOGRAM_RANGES
from petrocore.qc._statistics import WellStatistics as WellStatistics
from petrocore.qc._statistics import interval_statistics
from petrocore.qc._well import CheckedWell, check_well
from petrocore.qc._zones import names_at, zones_from_tops

__all__ = [
    "CheckedField",
    "CheckedWell",
    "CleanLogs",
    "Flag",
    "WellPath",
    "check_field",
    "check_well",
    "clean_logs",
    "compare_wells",
    "fill_gaps",
    "find_barite",
    "find_cycle_skips",
    "find_flat",
    "find_spikes",
    "gamma_ray_scalings",
    "infer_bit_size",
    "interval_statistics",
    "minimum_curvature",
    "mud_cake",
    "names_at",
    "washout",
    "well_path",
    "zones_from_tops",
]
