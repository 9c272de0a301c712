"""Internal: how a stage is declared, keyed, computed and committed, and the plan that orders a run."""

from petrocore.engine.context import Context as Context
from petrocore.engine.declare import field_task as field_task
from petrocore.engine.declare import survey_task as survey_task
from petrocore.engine.declare import well_task as well_task
from petrocore.engine.stage import Output as Output
from petrocore.engine.stage import Stage as Stage
