"""The decorators that turn a function into a stage. It gives its name, and its docstring the description."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from petrocore.engine.stage import Output, Stage, name_of
from petrocore.store.schema import Document, Scope, Table


@dataclass(frozen=True)
class TaskDecorator:
    scope: Scope

    def __call__(
        self,
        *,
        writes: Sequence[Table | Document[Any]],
        needs: Sequence[Stage | str] = (),
        uses: Sequence[Stage | str] = (),
        settings: Sequence[str] = (),
        facts: Sequence[str] = (),
        fans_out: bool = False,
    ) -> Callable[[Callable[[Any], Output]], Stage]:
        """``Stage`` explains each argument."""

        def declare(compute: Callable[[Any], Output]) -> Stage:
            summary_paragraph = (inspect.getdoc(compute) or "").partition("\n\n")[0]
            # The function's name now stands for the stage, so tell pickle where a worker finds the function.
            compute.__qualname__ += ".compute"
            return Stage(
                name=compute.__name__,
                scope=self.scope,
                description=" ".join(summary_paragraph.split()),
                compute=compute,
                tables=tuple(each for each in writes if isinstance(each, Table)),
                documents=tuple(each for each in writes if isinstance(each, Document)),
                needs=tuple(map(name_of, needs)),
                uses=tuple(map(name_of, uses)),
                settings=tuple(settings),
                facts=tuple(facts),
                fans_out=fans_out,
            )

        return declare


well_task = TaskDecorator("well")
field_task = TaskDecorator("field")
survey_task = TaskDecorator("survey")
