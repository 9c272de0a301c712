"""The standard curves, each declared once: name, unit, physical range and aliases."""

from collections.abc import Container
from dataclasses import dataclass


@dataclass(frozen=True)
class StandardCurve:
    name: str
    unit: str
    description: str
    low: float
    high: float
    """No rock, and no hole, reads outside `low` to `high`."""
    aliases: tuple[str, ...] = ()
    """Other mnemonics, the most preferred first."""


# Within a curve: plain and composite names, wireline (Schlumberger, Halliburton, Baker Hughes, Weatherford),
# while-drilling, old tools, spelled-out English and Portuguese, and last those that need converting.
_ALIASES = {
    "GR": """GRC GR_EDTC ECGR ECGR_EDTC HGR EHGR SGR HSGR GRTO GRGC GRDE GRSL GSGR GRD GRS GRR GRN GRZ IDGR GR_ARC
        ARC_GR GR_CAL GR_IMP GRMA GRM1 GRAM GRAX GRAFM GRCFM GRCX GRCM DGRC DGRCC SGRC HAGRT MWD_GR LWD_GR GAM GAMN
        GAMMA GAMMA_RAY GAMMARAY NAT_GAMMA NGAM GRAY RG RAIOS_GAMA RAIO_GAMA RAIOS_GAMMA GAMA GK CGR HCGR""",
    "SP": "SPC SPBR SPBD SPDH SPCG SPR SSP SPONTANEOUS_POTENTIAL SELF_POTENTIAL POTENCIAL_ESPONTANEO PS",
    "CALI": """CAL HCAL CALD CALS CALX CALY CALN CALR CLDC DLCL LCAL HDAR HD HD1 C1 C2 C13 C24 UCAV ADIA DCAV ACAL HORD
        CALCM CALIPER CALLIPER HOLE_DIAMETER CALIBRE CALIPER_DO_POCO DIAMETRO_DO_POCO""",
    "BS": "BIT BITSIZE BIT_SIZE BITS BSZ BROCA DIAMETRO_DA_BROCA",
    "RHOB": """RHOZ DEN ZDEN ZDNC RHOM RHO8 DENB DENS DLDN HDEN RHOC ROBB ROBU ROBL ROBR IDRO BDCFM BDCM BDCX SBD2 SBDC
        ALCDLC BDEN RHO DENSITY BULK_DENSITY DENSIDADE DENSIDADE_DA_FORMACAO""",
    "DRHO": """HDRA DENC ZCOR DCOR DLDC DRH DRHB DRHU IDDR DRHFM DRHM SCO2 ALDCLC DENSITY_CORRECTION DELTA_RHO
        CORRECAO_DA_DENSIDADE""",
    "NPHI": """NPHILS NPHI_LS NPHI_LIM NPHL NPLS TNPH TNPH_LIM NPOR HTNP HNPO NEU CNC CNCF CN CNL CNLS NPRL NCNPL APLC
        FPLC TNPL BPHI NPLM NPCKLFM NPCLM NPLX NUCL PHIN CNPOR NPHISS NPHI_SS NPHI_SAN TNPH_SAN NPHS NPSS NPRS CNSS
        CNCSS APSC TNPS NPHIDL NPHI_DOL TNPH_DOL NPRD NPDL SNP NEUTRON_POROSITY POROSIDADE_NEUTRAO
        POROSIDADE_NEUTRONICA NEUTRON NEUTRAO NEUT""",
    "PEF": """PEFZ PE PEF8 PEFL PDPE DLPE PEB PEFB IDPE DPEFM DPEM SNP2 ALPELC PHOTOELECTRIC PHOTOELECTRIC_FACTOR
        FATOR_FOTOELETRICO""",
    "DT": """DTC DTCO DTP DT4P AC DT24 DT24QI DTCR DTCOMP DTRP DTTP DTBC BATC DTLN DTLF DTL DT35 ACTC DTCM DELT DELTA_T
        DT_P ITT SON SONI SONIC SLOWNESS SONICO TEMPO_DE_TRANSITO TT VP VELP PVEL P_VELOCITY P_WAVE
        VEL VELOCITY VELOCIDADE""",
    "DTS": """DTSM DT4S DTSH ACS DTSHEAR DT_S DTSD DTRS DTTS DTS_FAST DTSM_FAST DTSF DTSX DTSY DTXX DTYY SHEAR_SLOWNESS
        SHEAR_SONIC SHEAR SONICO_CISALHANTE VS VELS SVEL S_VELOCITY S_WAVE""",
    "TT_NEAR": "T_NEAR TNEAR TTNEAR TTN TT1 NEAR",
    "TT_FAR": "T_FAR TFAR TTFAR TTF TT2 FAR",
    "RT": """RDEP RD RESD RDEEP RES_DEEP DEEP_RES HDRS RT_HRLT RLA5 RLA4 LLD HLLD RLLD DLL DDLL AT90 AF90 AO90 AHT90
        AHF90 AHO90 RT90 RO90 RF90 M2R9 M2RX M1R9 M4R9 RTAO R85T ILD RILD IDPH IDID AT60 AHT60 RT60 M2R6 P40H P34H
        P28H A40H A34H P40L A40L ATR RPCEHM RPCELM RACEHM RACELM RPD RPTHM SEDP EWR_DEEP R39PC LL7 LL3 RLL IL RIL
        R40P 6FF40 RLN LN R64 RES64 RLAT LAT DEEP_RESISTIVITY TRUE_RESISTIVITY RESISTIVIDADE_PROFUNDA RESISTIVITY
        RESISTIVIDADE RES RESIS RESIST CILD CIDP IDIDC AHFCO90 COND CONDUCTIVITY CONDUTIVIDADE""",
    "RMED": """RESM RES_MED HMRS ILM RILM IMPH IDIM AT30 AF30 AO30 AHT30 AHF30 AHO30 RT30 M2R3 RLA3 LLS HLLS RLLS DSLL
        P22H A22H PSR RPM SEMP R27PC RM MEDIUM_RESISTIVITY RESISTIVIDADE_MEDIA RSHA RS RESS RSHAL RES_SHAL SFLU SFL SFLA
        RSFL LL8 RLL8 DFL SGRD FEFE AT20 AHT20 RT20 M2R2 RLA2 AT10 AHT10 RT10 M2R1 P16H SESP RSN SN R16 RES16
        SHALLOW_RESISTIVITY RESISTIVIDADE_RASA CILM""",
    "RXO": """RX0 RXOZ RXO8 RXO_HRLT MSFL RMSFL RMSL MCFL MLL RMLL MRRS PROX RMIC FLUSHED_ZONE_RESISTIVITY
        MICRO_RESISTIVITY MICRORRESISTIVIDADE""",
    "TEMP": "FTEMP FTEM TEMPERATURE FORMATION_TEMPERATURE TEMPERATURA GTEM WTEP MTEM",
    "REF_VSH": "VSH VSHALE V_SHALE VCL VCLAY VWCL VSH_GR VSHGR SHALE_VOLUME VARG ARGILOSIDADE",
    "REF_PHIT": "PHIT PHIF PHI_T TPOR PORT TOTAL_POROSITY POROSIDADE_TOTAL PHI POR PORO POROSITY POROSIDADE",
    "REF_PHIE": "PHIE PHI_E PIGN PIGE EPOR EFFECTIVE_POROSITY POROSIDADE_EFETIVA",
    "REF_SW": "SW SWE SWT SUWI SW_AR WATER_SATURATION SATURACAO_DE_AGUA",
    "REF_PERM": "PERM KLOGH KINT KLOG PERMEABILITY PERMEABILIDADE K",
    "LOG_TVD": "TVD TVDKB TVDRT TVD_RKB TVDRKB TVDBRT TRUE_VERTICAL_DEPTH PROFUNDIDADE_VERTICAL",
    "LOG_TVDSS": "TVDSS TVD_SS SSTVD TVDMSL TVD_MSL Z_LOC COTA Z",
    "LOG_X": "X_LOC XCOORD X_COORD UTMX UTM_X UTM_E EASTING X",
    "LOG_Y": "Y_LOC YCOORD Y_COORD UTMY UTM_Y UTM_N NORTHING Y",
    "LOG_TWT": "TWT TWTT TWO_WAY_TIME TEMPO_DUPLO OWT OWTT ONE_WAY_TIME TEMPO_SIMPLES TIME TEMPO",
}


def _curve(name: str, unit: str, description: str, low: float, high: float) -> StandardCurve:
    return StandardCurve(name, unit, description, low, high, tuple(_ALIASES[name].split()))


MEASURED: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        _curve("GR", "API", "gamma ray", 0, 2000),
        _curve("SP", "mV", "spontaneous potential", -1000, 1000),
        _curve("CALI", "in", "caliper", 2, 40),
        _curve("BS", "in", "bit size", 2, 40),
        _curve("RHOB", "g/cm3", "bulk density", 1.0, 3.5),
        _curve("DRHO", "g/cm3", "density correction", -2, 2),
        _curve("NPHI", "fraction", "neutron porosity", -0.15, 1),
        _curve("PEF", "b/e", "photoelectric factor", 0, 30),
        _curve("DT", "us/ft", "compressional slowness", 35, 240),
        _curve("DTS", "us/ft", "shear slowness", 60, 1200),
        _curve("TT_NEAR", "us", "arrival time at the near receiver", 0, 10_000),
        _curve("TT_FAR", "us", "arrival time at the far receiver", 0, 10_000),
        _curve("RT", "ohm.m", "deep resistivity", 0.01, 100_000),
        _curve("RMED", "ohm.m", "medium resistivity", 0.01, 100_000),
        _curve("RXO", "ohm.m", "flushed-zone resistivity", 0.01, 100_000),
        _curve("TEMP", "degC", "temperature", -10, 350),
    )
}
"""What logging tools measure."""

REFERENCE: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        _curve("REF_VSH", "fraction", "the input's own shale volume", 0, 1),
        _curve("REF_PHIT", "fraction", "the input's own total porosity", 0, 1),
        _curve("REF_PHIE", "fraction", "the input's own effective porosity", 0, 1),
        _curve("REF_SW", "fraction", "the input's own water saturation", 0, 1),
        _curve("REF_PERM", "mD", "the input's own permeability", 0, 1e6),
    )
}
"""Someone else's interpretation: kept for comparison, never an input to ours."""

POSITIONAL: dict[str, StandardCurve] = {
    curve.name: curve
    for curve in (
        _curve("LOG_TVD", "m", "vertical depth below the rig floor, from the log file", -100, 15_000),
        _curve("LOG_TVDSS", "m", "depth below sea level, from the log file", -6000, 15_000),
        _curve("LOG_X", "m", "easting, from the log file", -1e8, 1e8),
        _curve("LOG_Y", "m", "northing, from the log file", -1e8, 1e8),
        _curve("LOG_TWT", "ms", "two-way time, from the log file", -2000, 15_000),
    )
}
"""Where each sample lies, if the log file says so itself."""

STANDARD = MEASURED | REFERENCE | POSITIONAL

OTHER_PREFIX = "OTHER_"
"""Goes before the mnemonic of a curve that has no standard name, such as a facies label."""


def logged_curves(logs: Container[str]) -> list[str]:
    """The standard curves of a table that a tool measured: the bit size is not one."""
    return [name for name in MEASURED if name in logs and name != "BS"]
