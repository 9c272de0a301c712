"""A user's Python file or package, loaded in the main process and again in each worker."""

import sys
import traceback
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from petrocore.engine import Context, Output, Stage
from petrocore.errors import InputError, PetrocoreError, SettingsError
from petrocore.settings.own import StageSettings
from petrocore.store.disk import sha256_of
from petrocore.store.keys import digest_of
from tasks.own._parameters import WatchedParameters


@dataclass(frozen=True)
class Source:
    """Holds no code, so that it can travel to a worker."""

    name: str
    """As petrocore.toml spells it."""
    path: Path
    """The file, or the folder of the package."""
    is_package: bool

    @classmethod
    def of(cls, settings: StageSettings, base: Path) -> "Source":
        if settings.file is not None:
            path = (base / settings.file).resolve()
            if not path.is_file():
                raise SettingsError(f"there is no file {path}. Paths are relative to the settings file.")
            return cls(settings.file, path, is_package=False)
        name = str(settings.package)
        top = name.partition(".")[0]
        spec = find_spec(top) if top else None
        if spec is None:
            raise SettingsError(f"the package {name} is not installed. Install it beside petrocore, or give a file.")
        place = spec.submodule_search_locations[0] if spec.submodule_search_locations else str(spec.origin)
        return cls(name, Path(place), is_package=True)

    def digest(self) -> str:
        """Of the file, or of every Python file in the package."""
        files = sorted(self.path.rglob("*.py")) if self.path.is_dir() else [self.path]
        return digest_of([sha256_of(file) for file in files])

    def stages(self) -> list[Stage]:
        """In the order in which they are declared."""
        digest = self.digest()
        try:
            declared = _declared_in(self.module(digest))
        except Exception as error:
            raise SettingsError(f"{self.name}{self.line_of(error)}: {_told(error)}. Mend it.") from error
        if not declared:
            raise SettingsError(
                f"{self.path} declares no stage. Put @well_task above a function, and name a file beside the settings "
                'with file = "NAME.py".'
            )
        return [
            replace(stage, compute=_OwnTask(self, digest, name), own_code=digest) for name, stage in declared.items()
        ]

    def module(self, digest: str) -> ModuleType:
        if self.is_package:
            return import_module(self.name)
        # Named for its content: a file called tasks.py hides nothing, and an edited one is read again.
        name = f"petrocore_own_{digest}"
        if name not in sys.modules:
            module = sys.modules[name] = ModuleType(name)
            module.__file__ = str(self.path)
            try:
                exec(compile(self.path.read_bytes(), self.path, "exec"), vars(module))
            except BaseException:
                del sys.modules[name]
                raise
        return sys.modules[name]

    def line_of(self, error: Exception) -> str:
        """The last line of the user's own code that the error passed through."""
        if isinstance(error, SyntaxError):
            return f", line {error.lineno}"
        frames = traceback.extract_tb(error.__traceback__)
        own = [frame for frame in frames if Path(frame.filename).is_relative_to(self.path)]
        if not own:
            return ""
        file = f", {Path(own[-1].filename).name}" if self.path.is_dir() else ""
        return f"{file}, line {own[-1].lineno}"


@dataclass(frozen=True)
class _OwnTask:
    source: Source
    digest: str
    stage: str

    def __call__(self, context: Context) -> Output:
        if self.source.digest() != self.digest:
            raise InputError(self.source.name, "it changed during the run, or differs on this worker", "Rerun")
        compute = _declared_in(self.source.module(self.digest))[self.stage].compute
        parameters = WatchedParameters(context.parameters)
        try:
            output = compute(replace(context, stage=replace(context.stage, parameters=parameters)))
        except (PetrocoreError, OSError, MemoryError):
            raise
        except Exception as error:
            # Left alone, it would be reported as a fault of petrocore's.
            place = self.source.name + self.source.line_of(error)
            raise InputError(place, _told(error), f"Mend the stage {self.stage}, then rerun") from error
        self._require_declared(output, context.stage)
        return replace(output, decisions=[*parameters.decisions(), *output.decisions])

    def _require_declared(self, output: object, stage: Stage) -> None:
        if not isinstance(output, Output):
            cause = f"{self.stage} returns a {type(output).__name__}"
            raise InputError(self.source.name, cause, "Return Output({TABLE: frame})")
        declared = {written.name for written in (*stage.tables, *stage.documents)}  # type: ignore[attr-defined]
        for returned in (*output.tables, *output.documents):
            if getattr(returned, "name", None) not in declared:
                cause = f"{self.stage} returns {getattr(returned, 'name', returned)!r}, which `writes` lacks"
                raise InputError(self.source.name, cause, "Return Output({TABLE: frame}), with TABLE in `writes`")


def _declared_in(module: ModuleType) -> dict[str, Stage]:
    return {value.name: value for value in vars(module).values() if isinstance(value, Stage)}


def _told(error: Exception) -> str:
    return f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"
