"""One well in this process, with no server and no output folder. `petrocore.evaluate` is the way in."""

from petrocore.notebook._evaluation import Evaluation
from petrocore.notebook._evaluation import evaluate_well as evaluate_well
from petrocore.notebook._source import Source as Source

__all__ = ["Evaluation"]
