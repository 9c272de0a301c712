"""The whole of petrocore.toml."""

from typing import Self

from pydantic import Field, model_validator

from petrocore.settings.conditioning import ConditioningSettings
from petrocore.settings.elastic import ElasticSettings
from petrocore.settings.facies import FaciesSettings
from petrocore.settings.files import FileSettings
from petrocore.settings.inversion import InversionSettings
from petrocore.settings.lab import LabSettings
from petrocore.settings.logs import LogSettings
from petrocore.settings.own import CheckSettings, CurveName, CurveSettings, StageSettings
from petrocore.settings.pay import PaySettings
from petrocore.settings.petrophysics import PetrophysicsSettings
from petrocore.settings.porosity import PorositySettings
from petrocore.settings.qc import QcSettings
from petrocore.settings.section import Section
from petrocore.settings.segy import SegySettings
from petrocore.settings.tie import TieSettings


class RunSettings(Section):
    """How a run is carried out. These keys change no result."""

    workers: int | None = Field(default=None, ge=1)
    """Worker processes; without it, one per core."""
    well_time_limit_s: float = Field(default=1800, gt=0)
    """A well that takes longer than this over one group of stages fails."""
    field_time_limit_s: float = Field(default=21_600, gt=0)
    """The same limit for a field stage, and for one tile or realisation of a survey."""
    webhook: str | None = Field(default=None, pattern="^https?://")
    """A URL that is sent a JSON POST when a run ends with failures."""


class ZoneSettings(Section):
    """Settings for one zone, over those of the field."""

    petrophysics: PetrophysicsSettings = Field(default_factory=PetrophysicsSettings)
    pay: PaySettings = Field(default_factory=PaySettings)
    facies: FaciesSettings = Field(default_factory=FaciesSettings)


class WellSettings(ZoneSettings):
    """One well: its files, its position, and settings over those of the field and its zones."""

    files: list[str] | None = None
    """Its files, of any kind: logs, survey, check-shots, tops, core. Without it, those that the scan finds."""
    x: float | None = None
    """Easting of the well head, in the seismic's coordinates."""
    y: float | None = None
    """Northing of the well head."""
    kb_m: float | None = None
    """Height of the depth datum (kelly bushing or rig floor) above sea level."""
    water_depth_m: float | None = Field(default=None, ge=0)
    """Depth of the sea bed; 0 on land."""
    blind: bool = False
    """True: scored against, never fitted to."""
    logs: LogSettings = Field(default_factory=LogSettings)
    qc: QcSettings = Field(default_factory=QcSettings)
    elastic: ElasticSettings = Field(default_factory=ElasticSettings)
    tie: TieSettings = Field(default_factory=TieSettings)
    zones: dict[str, ZoneSettings] = Field(default_factory=dict)


class SurveySettings(Section):
    """One seismic line or cube, and settings over those of the field."""

    file: str | None = None
    """The post-stack SEG-Y file, in two-way time. Without it, the one that the scan finds under this name."""
    horizons: list[str] | None = None
    """Horizon files, in time. Without it, those that the scan finds."""
    faults: list[str] | None = None
    """Fault files: polylines or sticks."""
    window_ms: tuple[float, float] | None = None
    """Bounds the ties and the inversion."""
    well: str | None = None
    """For a single trace: the well along which it was extracted."""
    segy: SegySettings = Field(default_factory=SegySettings)
    conditioning: ConditioningSettings = Field(default_factory=ConditioningSettings)
    tie: TieSettings = Field(default_factory=TieSettings)
    inversion: InversionSettings = Field(default_factory=InversionSettings)
    porosity: PorositySettings = Field(default_factory=PorositySettings)

    @model_validator(mode="after")
    def _window_rises(self) -> Self:
        if self.window_ms and self.window_ms[0] >= self.window_ms[1]:
            raise ValueError("window_ms must be [earlier, later]")
        return self


class Settings(Section):
    """Paths are relative to the settings file."""

    ignore: list[str] = Field(default_factory=list)
    """Glob patterns of files and folders that the scan leaves alone."""
    run: RunSettings = Field(default_factory=RunSettings)
    wells: dict[str, WellSettings] = Field(default_factory=dict)
    zones: dict[str, ZoneSettings] = Field(default_factory=dict)
    seismic: dict[str, SurveySettings] = Field(default_factory=dict)
    files: dict[str, FileSettings] = Field(default_factory=dict)
    checks: list[CheckSettings] = Field(default_factory=list)
    curves: dict[CurveName, CurveSettings] = Field(default_factory=dict)
    stages: list[StageSettings] = Field(default_factory=list)
    logs: LogSettings = Field(default_factory=LogSettings)
    qc: QcSettings = Field(default_factory=QcSettings)
    facies: FaciesSettings = Field(default_factory=FaciesSettings)
    petrophysics: PetrophysicsSettings = Field(default_factory=PetrophysicsSettings)
    pay: PaySettings = Field(default_factory=PaySettings)
    elastic: ElasticSettings = Field(default_factory=ElasticSettings)
    lab: LabSettings = Field(default_factory=LabSettings)
    segy: SegySettings = Field(default_factory=SegySettings)
    conditioning: ConditioningSettings = Field(default_factory=ConditioningSettings)
    tie: TieSettings = Field(default_factory=TieSettings)
    inversion: InversionSettings = Field(default_factory=InversionSettings)
    porosity: PorositySettings = Field(default_factory=PorositySettings)
