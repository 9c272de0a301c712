"""Facts about a well from a log's header: its position, its datum, the mud and the temperature."""

import re

from petrocore.common.names import name_key
from petrocore.decisions import Decision
from petrocore.formats.logs._header_values import HeaderValues, Quantity
from petrocore.formats.logs._well_log import LogHeader
from petrocore.formats.logs.raw import RawRun
from petrocore.formats.text import Unit

_PARAMETERS = {
    "BS": Quantity("BS BIT BITSIZE BIT_SIZE", "in", 2, 40, ("in", "mm")),
    "BHT": Quantity("BHT MRT MRT1 TMAX MAXT", "degC", 5, 350),
    "SURFACE_TEMPERATURE": Quantity("SHT SURFACE_TEMPERATURE", "degC", -40, 60),
    "RMF": Quantity("RMF RMFS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RMF_TEMPERATURE": Quantity("MFST RMFT MFT TRMF TMF", "degC", -5, 250),
    "RM": Quantity("RM RMS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RM_TEMPERATURE": Quantity("MST RMT TRM EMT", "degC", -5, 250),
    "RW": Quantity("RW RWS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RW_TEMPERATURE": Quantity("RWT WST TRW TWS", "degC", -5, 250),
    "TD": Quantity("TDL TDD TD TOTAL_DEPTH", "m", 1, 16_000),
    "GROUND_LEVEL": Quantity("EGL GL GLE GROUND_LEVEL", "m", -4000, 6000),
    "MUD_DENSITY": Quantity("DFD MW MUDD MUDW MUD_WEIGHT", "g/cm3", 0.7, 2.8, ("g/cm3", "lb/gal", "kg/m3")),
    "RECEIVER_SPACING": Quantity("RECEIVER_SPACING RSPAC RRSP RXSP SPAC SPACING", "ft", 0.3, 12),
}
_TEMPERATURE_OF = {"RMF": "RMF_TEMPERATURE", "RM": "RM_TEMPERATURE", "RW": "RW_TEMPERATURE"}
_WATER_DEPTH = Quantity("WD WDEP WATD WATER_DEPTH LDA LAMINA_D_AGUA", "m", 0, 4000)
_KELLY_BUSHING = "EKB KB RKB KBE KB_ELEV KB_ELEVATION KELLY_BUSHING"
_DRILL_FLOOR = "EDF DF DFE ERT RTE MR MESA_ROTATIVA"
_LOWEST_LAND_M = -430
"""The shore of the Dead Sea."""
_HIGHEST_RIG_M = 6000
_TALLEST_LAND_RIG_M = 20
"""A floor further above the "ground" than this is offshore, where the ground is often a water depth without sign."""
_LARGEST_DEGREES = 360
_LARGEST_COORDINATE = 1e8
_LARGEST_UTM_EASTING_M = 1e6


def read_header(run: RawRun, depth_unit: Unit | None) -> tuple[LogHeader, list[Decision]]:
    """`depth_unit` tells which system the lengths and temperatures without a unit are in."""
    values = HeaderValues(run, depth_unit)
    parameters = {name: values.measurement(quantity, name) for name, quantity in _PARAMETERS.items()}
    parameters["LATITUDE"] = _degrees(values.text("LATI LAT LATITUDE"), limit=90)
    parameters["LONGITUDE"] = _degrees(values.text("LONG LON LONGITUDE"), limit=180)
    ground_m = parameters["GROUND_LEVEL"]
    kb_m = _datum_elevation(values, ground_m)
    water_depth_m = _water_depth(values, ground_m, kb_m)
    x, y = _position(values)
    stated = {name: value for name, value in parameters.items() if value is not None}
    return LogHeader(x, y, kb_m, water_depth_m, stated), values.decisions


def neutron_matrix_in_header(run: RawRun) -> str:
    return HeaderValues(run, None).text("MATR NMAT NEUTRON_MATRIX")


def merge_headers(headers: list[LogHeader]) -> LogHeader:
    """The deepest run speaks first: the hottest, or else the one with the greatest total depth."""
    deepest_first = sorted(headers, key=_shallowness)
    positioned = next((header for header in deepest_first if header.x is not None), LogHeader())
    kb_m = next((header.kb_m for header in deepest_first if header.kb_m is not None), None)
    water_depth_m = next((header.water_depth_m for header in deepest_first if header.water_depth_m is not None), None)
    return LogHeader(positioned.x, positioned.y, kb_m, water_depth_m, _merge_parameters(deepest_first))


def bit_sizes(headers: list[LogHeader]) -> set[float]:
    return {header.parameters["BS"] for header in headers if "BS" in header.parameters}


def _shallowness(header: LogHeader) -> tuple[float, float]:
    return -header.parameters.get("BHT", 0), -header.parameters.get("TD", 0)


def _merge_parameters(deepest_first: list[LogHeader]) -> dict[str, float]:
    """A resistivity keeps the temperature that was measured with it. Bit sizes that differ give the well none."""
    merged: dict[str, float] = {}
    for header in reversed(deepest_first):
        own = dict(header.parameters)
        for resistivity, temperature in _TEMPERATURE_OF.items():
            if resistivity in own:
                merged.pop(temperature, None)
            else:
                own.pop(temperature, None)
        merged |= own
    if len(bit_sizes(deepest_first)) > 1:
        del merged["BS"]
    return dict(sorted(merged.items()))


def _datum_elevation(values: HeaderValues, ground_m: float | None) -> float | None:
    """The height above sea level from which the log is measured."""

    def height(mnemonics: str) -> float | None:
        quantity = Quantity(mnemonics, "m", _LOWEST_LAND_M, _HIGHEST_RIG_M)
        return values.measurement(quantity, "depth datum elevation", "wells.<name>.kb_m")

    measured_from = name_key(values.text("LMF LGMEA LOG_MEASURED_FROM DREF DMF DRMEA"))
    if re.fullmatch("GL|GROUND.*", measured_from):
        return ground_m
    if re.fullmatch("DF|RT|MR|ROTARY.*|.*FLOOR|MESA.*", measured_from):
        mnemonics = f"EREF {_DRILL_FLOOR} {_KELLY_BUSHING} ELZ"
    else:
        mnemonics = f"EREF {_KELLY_BUSHING} ELZ {_DRILL_FLOOR}"
    if re.fullmatch("R?KB|DF|RT", name_key(values.text("ELEV_TYPE ELEVREF"))):
        mnemonics += " ELEV"
    stated = height(mnemonics)
    if stated is not None:
        return stated

    at_sea_level = re.fullmatch("MSL|NM|LAT|.*SEA_LEVEL|NIVEL_DO_MAR", name_key(values.text("PDAT")))
    permanent_datum = 0.0 if at_sea_level else height("EPD EPDAT")
    above_permanent_datum = height("APD APDAT")
    if permanent_datum is None or above_permanent_datum is None:
        return None
    return permanent_datum + above_permanent_datum


def _water_depth(values: HeaderValues, ground_m: float | None, kb_m: float | None) -> float | None:
    """As stated; else that of ground below sea level; else 0, where the rig stands on the ground."""
    stated = values.measurement(_WATER_DEPTH, "water depth")
    if stated is not None or ground_m is None:
        return stated
    is_on_land = kb_m is not None and 0 <= kb_m - ground_m < _TALLEST_LAND_RIG_M
    if ground_m >= 0 and not is_on_land:
        return None
    water_depth_m = max(-ground_m, 0.0)
    reason = f"{values.file_name} puts the ground at {ground_m:g} m above sea level"
    values.decisions.append(Decision("water depth", water_depth_m, reason, "guessed", "wells.<name>.water_depth_m"))
    return water_depth_m


def _position(values: HeaderValues) -> tuple[float | None, float | None]:
    """Map coordinates as they stand, to match the seismic's. Degrees are never taken for them."""
    x = values.bare_number("XCOORD X XWELL X_COORD XCRD X_LOC UTMX UTME UTM_X EASTING SURFACE_X")
    y = values.bare_number("YCOORD Y YWELL Y_COORD YCRD Y_LOC UTMY UTMN UTM_Y NORTHING SURFACE_Y")
    if _is_map_coordinate(x) and _is_map_coordinate(y):
        return x, y
    # The Brazilian regulator's files call the northing UTMX, so size tells the two apart.
    location = values.text("FL1 FL LOC")
    numbers = sorted(map(float, re.findall(r"UTM ?[XYNE] *[:=] *(\d{6,8}(?:\.\d+)?)", location)))
    if len(numbers) != 2 or not numbers[0] < _LARGEST_UTM_EASTING_M < numbers[1]:
        return None, None
    easting, northing = numbers
    reason = f'{values.file_name} gives the location as "{location}"; the six-digit number is the easting'
    values.decisions.append(Decision("position", f"{easting}, {northing}", reason, "guessed", "wells.<name>.x"))
    return easting, northing


def _is_map_coordinate(number: float | None) -> bool:
    return number is not None and _LARGEST_DEGREES < abs(number) < _LARGEST_COORDINATE


def _degrees(text: str, limit: float) -> float | None:
    """Degrees north or east, from decimal degrees or from degrees, minutes and seconds."""
    parts = [float(part.replace(",", ".")) for part in re.findall(r"\d+(?:[.,]\d+)?", text)]
    if not 1 <= len(parts) <= 3 or any(part >= 60 for part in parts[1:]):
        return None
    angle = sum(part / 60**place for place, part in enumerate(parts))
    if not 0 < angle <= limit:
        return None
    is_south_or_west = re.search(r"^-|^[SW]\b|(?<![A-Z])(?:[SWO]|SOUTH|WEST|SUL|OESTE)$", text.strip().upper())
    return round(-angle if is_south_or_west else angle, 7)
