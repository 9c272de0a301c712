"""A model of the rock: which mixture of minerals and pores would give all the logs that were read.

Internal: `facies.method = "model"` is the way to it.
"""

from petrocore.rock._priors import MINERALS as MINERALS
from petrocore.rock._priors import SUCCESSION_SHARES as SUCCESSION_SHARES
from petrocore.rock._well import Shares as Shares
from petrocore.rock._well import fit_successions as fit_successions
from petrocore.rock._well import model_rock as model_rock
