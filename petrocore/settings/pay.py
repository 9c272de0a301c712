"""The [pay] table."""

from pydantic import Field

from petrocore.settings.section import Section


class PaySettings(Section):
    """Cut-offs, and the uncertainty of net pay. Each uncertainty is one standard deviation; 0 holds it fixed."""

    section = "pay"

    vsh_max: float = Field(default=0.4, ge=0, le=1)
    """Net rock has no more shale than this."""
    phie_min: float = Field(default=0.06, ge=0, le=1)
    """Net rock has at least this effective porosity."""
    sw_max: float = Field(default=0.5, ge=0, le=1)
    """Pay is net rock with no more water saturation than this."""

    realisations: int = Field(default=200, ge=20, le=20_000)
    """Monte Carlo draws behind the low and high values."""
    seed: int = Field(default=0, ge=0)
    """Seeds those draws."""
    gr_clean_uncertainty: float = Field(default=0.05, ge=0, le=0.15)
    """Of the clean baseline, as a fraction of the span between the baselines."""
    gr_shale_uncertainty: float = Field(default=0.10, ge=0, le=0.2)
    """Of the shale baseline, likewise."""
    matrix_density_uncertainty: float = Field(default=0.02, ge=0, le=0.2)
    """g/cm3, where porosity comes from density."""
    porosity_uncertainty: float = Field(default=0.03, ge=0, le=0.2)
    """Of porosity from the sonic, the neutron, or a density read in bad hole; a fraction."""
    shale_porosity_uncertainty: float = Field(default=0.03, ge=0, le=0.2)
    """A fraction."""
    rw_uncertainty: float | None = Field(default=None, ge=0, le=2)
    """Of ln(Rw). Without it: 0.1 if Rw is set, 0.15 if picked, 0.8 if assumed or doubted, and else 0.3."""
    m_uncertainty: float = Field(default=0.1, ge=0, le=0.3)
    """Of the cementation exponent."""
    n_uncertainty: float = Field(default=0.15, ge=0, le=0.3)
    """Of the saturation exponent."""
