"""Facts about a well from a log's header, in standard units."""

import re
from dataclasses import dataclass

from petrocore.decisions import Decision
from petrocore.formats.logs._well_log import WellHeader
from petrocore.formats.logs.raw import RawRun, name_key
from petrocore.formats.text import Unit, find_unit, is_stated, named_unit, parse_number

_NUMBER_AND_UNIT = re.compile(
    r"([-+]?[\d.,]{1,40}(?:[eE][-+]?\d+)?)(?: +(\d{1,2})/([1-9]\d?))? *([^\d\s]\S*(?: [CF])?)?"
)
_NULLS = (-999.25, -999.0, -9999.0, -99999.0, 99999.0, 9999.0, 999.25)


@dataclass(frozen=True)
class _Fact:
    mnemonics: str
    unit: str
    low: float
    high: float
    unstated: tuple[str, ...] = ()
    """The units tried, in order, where none is stated; for lengths, that of the depth."""


_PARAMETERS = {
    "BS": _Fact("BS BIT BITSIZE BIT_SIZE", "in", 2, 40, ("in", "mm")),
    "BHT": _Fact("BHT MRT MRT1 TMAX MAXT", "degC", 5, 350),
    "SURFACE_TEMPERATURE": _Fact("SHT SURFACE_TEMPERATURE", "degC", -40, 60),
    "RMF": _Fact("RMF RMFS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RMF_TEMPERATURE": _Fact("MFST RMFT MFT TRMF TMF", "degC", -5, 250),
    "RM": _Fact("RM RMS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RM_TEMPERATURE": _Fact("MST RMT TRM EMT", "degC", -5, 250),
    "RW": _Fact("RW RWS", "ohm.m", 0.005, 200, ("ohm.m",)),
    "RW_TEMPERATURE": _Fact("RWT WST TRW TWS", "degC", -5, 250),
    "TD": _Fact("TDL TDD TD TOTAL_DEPTH", "m", 1, 16_000),
    "GROUND_LEVEL": _Fact("EGL GL GLE GROUND_LEVEL", "m", -4000, 6000),
    "MUD_DENSITY": _Fact("DFD MW MUDD MUDW MUD_WEIGHT", "g/cm3", 0.7, 2.8, ("g/cm3", "lb/gal", "kg/m3")),
    "RECEIVER_SPACING": _Fact("RECEIVER_SPACING RSPAC RRSP RXSP SPAC SPACING", "ft", 0.3, 12),
}
_KELLY = "EKB KB RKB KBE KB_ELEV KB_ELEVATION KELLY_BUSHING"
_FLOOR = "EDF DF DFE ERT RTE MR MESA_ROTATIVA"
_TOGETHER = (("RMF", "RMF_TEMPERATURE"), ("RM", "RM_TEMPERATURE"), ("RW", "RW_TEMPERATURE"))


class _Items:
    def __init__(self, run: RawRun, depth_unit: Unit | None) -> None:
        self.run, self.depth_unit = run, depth_unit
        self.by_name = {name_key(item.mnemonic): item for item in reversed(run.items) if item.value}
        self.decisions: list[Decision] = []

    def text(self, mnemonics: str) -> str:
        return next((self.by_name[name].value for name in mnemonics.split() if name in self.by_name), "")

    def number(self, fact: _Fact, name: str = "", setting: str = "") -> float | None:
        """The first believable value. Zero is how most programs fill a field that nobody typed in."""
        for item in (self.by_name[each] for each in fact.mnemonics.split() if each in self.by_name):
            parts = _NUMBER_AND_UNIT.fullmatch(item.value)
            value = parse_number(parts[1], "either") if parts else None
            if not parts or not value or value in (*_NULLS, self.run.null):
                continue
            value += int(parts[2]) / int(parts[3]) if parts[2] else 0
            spelled = parts[4] or item.unit
            stated = find_unit(spelled, fact.unit)
            if not stated and is_stated(spelled) and fact.unit != "degC":
                continue
            for unit in [stated] if stated else self._unstated(fact):
                if fact.low <= (converted := unit.convert_one(value)) <= fact.high:
                    if name and not stated and (unit.name != fact.unit or fact.unit == "degC"):
                        reason = (
                            f"{self.run.path.name} gives {item.mnemonic} as {value:g} with no unit; read as {unit.name}"
                        )
                        self.decisions.append(Decision(name, round(converted, 4), reason, "guessed", setting))
                    return round(converted, 4)
        return None

    def _unstated(self, fact: _Fact) -> list[Unit]:
        if self.depth_unit is None and not fact.unstated:
            return []
        feet = self.depth_unit is not None and self.depth_unit.name == "ft"
        lengths = ("ft" if feet else "m",)
        names = fact.unstated or ((("degF",) if feet else ("degC", "degF")) if fact.unit == "degC" else lengths)
        return [named_unit(name, fact.unit) for name in names]


def read_header(run: RawRun, depth_unit: Unit | None) -> tuple[WellHeader, list[Decision]]:
    items = _Items(run, depth_unit)
    found = {name: items.number(fact, name) for name, fact in _PARAMETERS.items()}
    found["LATITUDE"] = _degrees(items.text("LATI LAT LATITUDE"), 90)
    found["LONGITUDE"] = _degrees(items.text("LONG LON LONGITUDE"), 180)
    ground = found["GROUND_LEVEL"]
    kb_m = _datum_elevation(items, ground)
    water = items.number(_Fact("WD WDEP WATD WATER_DEPTH LDA LAMINA_D_AGUA", "m", 0, 4000), "water depth")
    if water is None and ground is not None and (ground < 0 or (kb_m is not None and 0 <= kb_m - ground < 20)):
        water = max(-ground, 0.0)
        reason = f"{run.path.name} puts the ground at {ground:g} m above sea level"
        items.decisions.append(Decision("water depth", water, reason, "guessed", "wells.<name>.water_depth_m"))
    x, y = _position(items)
    return WellHeader(x, y, kb_m, water, {k: v for k, v in found.items() if v is not None}), items.decisions


def neutron_matrix_in_header(run: RawRun) -> str:
    return _Items(run, None).text("MATR NMAT NEUTRON_MATRIX")


def _datum_elevation(items: _Items, ground: float | None) -> float | None:
    def height(mnemonics: str) -> float | None:
        return items.number(_Fact(mnemonics, "m", -430, 6000), "depth datum elevation", "wells.<name>.kb_m")

    datum = name_key(items.text("LMF LGMEA LOG_MEASURED_FROM DREF DMF DRMEA"))
    if re.fullmatch("GL|GROUND.*", datum):
        return ground
    on_floor = re.fullmatch("DF|RT|MR|ROTARY.*|.*FLOOR|MESA.*", datum)
    names = f"EREF {_FLOOR} {_KELLY} ELZ" if on_floor else f"EREF {_KELLY} ELZ {_FLOOR}"
    if re.fullmatch("R?KB|DF|RT", name_key(items.text("ELEV_TYPE ELEVREF"))):
        names += " ELEV"
    if (stated := height(names)) is not None:
        return stated
    at_sea_level = re.fullmatch("MSL|NM|LAT|.*SEA_LEVEL|NIVEL_DO_MAR", name_key(items.text("PDAT")))
    base, above = (0.0 if at_sea_level else height("EPD EPDAT")), height("APD APDAT")
    return None if base is None or above is None else base + above


def _position(items: _Items) -> tuple[float | None, float | None]:
    """Map coordinates as they stand, to match the seismic's. Degrees are never taken for them."""

    def coordinate(mnemonics: str) -> float | None:
        parts = _NUMBER_AND_UNIT.fullmatch(items.text(mnemonics))
        value = parse_number(parts[1], "either") if parts else None
        return value if value and 360 < abs(value) < 1e8 and value not in (*_NULLS, items.run.null) else None

    x = coordinate("XCOORD X XWELL X_COORD XCRD X_LOC UTMX UTME UTM_X EASTING SURFACE_X")
    y = coordinate("YCOORD Y YWELL Y_COORD YCRD Y_LOC UTMY UTMN UTM_Y NORTHING SURFACE_Y")
    if x is not None and y is not None:
        return x, y
    # The Brazilian regulator's files call the northing UTMX, so size tells the two apart.
    location = items.text("FL1 FL LOC")
    pair = sorted(float(number) for number in re.findall(r"UTM ?[XYNE] *[:=] *(\d{6,8}(?:\.\d+)?)", location))
    if len(pair) == 2 and pair[0] < 1e6 < pair[1]:
        reason = f'{items.run.path.name} gives the location as "{location}"; the six-digit number is the easting'
        items.decisions.append(Decision("position", f"{pair[0]}, {pair[1]}", reason, "guessed", "wells.<name>.x"))
        return pair[0], pair[1]
    return None, None


def _degrees(text: str, limit: float) -> float | None:
    """From decimal degrees, or degrees, minutes and seconds."""
    parts = [float(part.replace(",", ".")) for part in re.findall(r"\d+(?:[.,]\d+)?", text)]
    if not 1 <= len(parts) <= 3 or any(part >= 60 for part in parts[1:]):
        return None
    angle = sum(part / 60**place for place, part in enumerate(parts))
    negative = re.search(r"^-|^[SW]\b|(?<![A-Z])(?:[SWO]|SOUTH|WEST|SUL|OESTE)$", text.strip().upper())
    return round(-angle if negative else angle, 7) if 0 < angle <= limit else None


def merge_headers(headers: list[WellHeader]) -> WellHeader:
    """The deepest run speaks first. A resistivity keeps the temperature that was measured with it."""
    ordered = sorted(headers, key=lambda h: (-h.parameters.get("BHT", -99), -h.parameters.get("TD", 0)))
    parameters: dict[str, float] = {}
    for header in reversed(ordered):
        own = dict(header.parameters)
        for resistivity, temperature in _TOGETHER:
            (parameters if resistivity in own else own).pop(temperature, None)
        parameters |= own
    if len({header.parameters["BS"] for header in headers if "BS" in header.parameters}) > 1:
        del parameters["BS"]
    placed = next((header for header in ordered if header.x is not None), WellHeader())
    kb_m = next((header.kb_m for header in ordered if header.kb_m is not None), None)
    water = next((header.water_depth_m for header in ordered if header.water_depth_m is not None), None)
    return WellHeader(placed.x, placed.y, kb_m, water, dict(sorted(parameters.items())))
