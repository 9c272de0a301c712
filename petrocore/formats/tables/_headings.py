"""What the heading of a table's column means, in English or Portuguese."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_UNITS = {
    "m": "m meter meters metre metres metro metros",
    "ft": "f ft feet foot pes ftus usft",
    "ms": "ms msec msecs millisecond milliseconds milissegundos",
    "s": "s sec secs second seconds seg segundos",
    "deg": "deg degs degree degrees dega grau graus",
    "rad": "rad radian radians radianos",
    "%": "pct percent pu perc",
    "fraction": "frac fraction fracao dec decimal vv",
    "mD": "md millidarcy",
    "D": "d darcy darcies",
    "g/cm3": "gcm3 gcc gc3 grcc",
    "kg/m3": "kgm3",
}
_UNIT_OF = {word: unit for unit, words in _UNITS.items() for word in words.split()}
_SEA = frozenset(["msl", "ss", "subsea", "srd", "lat", "nm"])
_RIG = frozenset(["rkb", "kb", "rt", "brt", "df", "mr", "rf", "bkb"])

# Spelled without spaces or accents; within a role, the most preferred first.
_SPELLINGS = {
    "well": "well wellname wellbore wellborename commonwellname poco nomepoco nomedopoco borehole wellid"
    " wellidentifier welluwi uwi holeid",
    "md": "shifteddepth correcteddepth logdepth profcorrigida profundidadecorrigida md measureddepth measdepth mdepth"
    " depthmd mddepth profundidademedida profmedida profmd pm ahd alongholedepth dmd",
    "tvd": "tvd trueverticaldepth verticaldepth vertdepth depthtvd tvddepth profundidadevertical profvertical pv",
    "tvdss": "tvdss sstvd subsea subseadepth depthss cota zss",
    "depth": "depth dept profundidade prof coredepth sampledepth plugdepth pickdepth",
    "z": "z",
    "inclination": "inclination inc incl incli inclin dev devi deviation drift inclinacao desvio angle angulo hdev",
    "azimuth": "azimgn azimuthgrid azimgrid azigrid gridazimuth gridazi azimuth azim azi az azm azimute"
    " aziuth hazi azimtn azimuthtrue azimtrue azitrue trueazimuth trueazi direction direcao bearing",
    "x": "x easting xcoord xcoordinate coordx utmx xutm utme utmeasting surfacex xsurface wellheadx mapeasting"
    " gridx grideasting ewutm utmeast coordenadax east leste este",
    "y": "y northing ycoord ycoordinate coordy utmy yutm utmn utmnorthing surfacey ysurface wellheady mapnorthing"
    " gridy gridnorthing nsutm utmnorth coordenaday north norte",
    "east_offset": "dx xoffset xoffsetew offsetx ew eastwest eastoffset",
    "north_offset": "dy yoffset yoffsetns offsety ns northsouth northoffset",
    "latitude": "latitude lat",
    "longitude": "longitude lon long",
    "twt": "twt twtt twowaytime twowaytraveltime twoway timetwt twtpicked tempoduplo 2wt t2w",
    "owt": "owt owtt onewaytime onewaytraveltime oneway timeowt temposimples 1wt t1w",
    "time": "verticaltime correctedtime time traveltime tempo t",
    "average_velocity": "averagevelocity avgvelocity avgvel vavg vave vav velocidademedia vmedia vmed",
    "interval_velocity": "intervalvelocity intvelocity intvel vint velocidadeintervalar",
    "zone": "zone zonename formation formationname surface surfacename pick picks pickname marker markername horizon"
    " topname tops formationtop formationtops welltop fm formacao zona unidade marco marcador horizonte stratunit"
    " lithostratunit stratigraphy lsuname unit member membro group grupo",
    "name": "name nome",
    "qualifier": "qlf qualifier",
    "top": "top topdepth topmd mdtop depthtop topo proftopo profundidadetopo from depthfrom fromdepth de lsutopdepth",
    "base": "base basedepth basemd mdbase depthbase bottom bottomdepth bottommd bot profbase profundidadebase to"
    " depthto todepth ate lsubottomdepth",
    "lithology": "lithology litologia lith litho lithoclass lithofacies litofacies facies rock rocktype rocha",
    "scheme": "lithocrvtype scheme classification",
    "porosity": "cpor coreporosity corepor corephi heliumporosity heporosity porosityhe hepor porhe"
    " porosidadeefetiva porosity porosidade por poro phi phicore cporv",
    "permeability": "ckhl klinkenberg kl ckhg ckh kh kair ka coreperm corepermeability horizontalpermeability"
    " airpermeability airperm gasperm gaspermeability permh khor permeabilidadeabsoluta permeability"
    " permeabilidade perm k",
    "grain_density": "cgd graindensity graindens gd rhog rhograin densidadedegrao densidadedegraos densidadedosgraos"
    " densidadegrao densgrao massaespecificadegraos cgdv",
    "sample": "plug plugno plugid plugue sample sampleno sampleid amostra coreno corenumber core testemunho",
    "kb": "kb rkb kbelevation kbelev elevationkb ekb kellybushing rotarytable rte mesarotativa mr datumelevation"
    " elevkb kellybushingelevation rtelevation rkbelevation welldatumvalue dfe elevation elevacao",
    "water_depth": "waterdepth wd laminadagua laminadeagua lda",
}
_ROLE_OF = {
    spelling: (role, rank) for role, spellings in _SPELLINGS.items() for rank, spelling in enumerate(spellings.split())
}
LAST_CHOICE = 100
TEXT_ROLES = frozenset(["well", "zone", "name", "qualifier", "lithology", "scheme", "sample"])
DEPTH_ROLES = frozenset(["md", "tvd", "tvdss", "depth", "z", "top", "base"])


@dataclass(frozen=True)
class Heading:
    text: str
    role: str | None = None
    rank: int = 0
    """Among columns of one role, the lowest is used."""
    unit: str | None = None
    datum: str | None = None
    """For a depth: "sea" or "rig", where the heading says what it is measured from."""


def words_of(text: str) -> list[str]:
    """Lower-case words and numbers, without accents."""
    plain = unicodedata.normalize("NFKD", text.replace("°", " deg ").replace("º", " deg ").replace("%", " pct "))
    return re.findall(r"[a-z0-9]+", plain.encode("ascii", "ignore").decode().lower())


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """The role, unit and datum that a heading states.

    >>> [(h.role, h.unit, h.datum) for h in map(read_heading, ["Prof. medida (pés)", "TVDMSL(m)", "Perm_mD"])]
    [('md', 'ft', None), ('tvd', 'm', 'sea'), ('permeability', 'mD', None)]
    """
    words = words_of(text) if len(text) <= 80 else []
    outside = len(words_of(re.split(r"[(\[]", text)[0]))
    for length in range(len(words), 0, -1):
        name, rest = "".join(words[:length]), words[length:]
        if name not in _ROLE_OF and (glued := re.fullmatch(r"(md|tvd|depth)(msl|rkb|kb|rt|brt|srd|df)", name)):
            name, rest = glued[1], [glued[2], *rest]
        # Any remark may stand in brackets, but other words outside them make it another quantity.
        if name in _ROLE_OF and _only_qualifies(words[length:outside]):
            return _qualified(text, *_ROLE_OF[name], rest)
    if len(way := {"twt", "owt"} & set(words)) == 1 and not {"error", "diff", "drift", "delta"} & set(words):
        return _qualified(text, way.pop(), LAST_CHOICE, words)
    return Heading(text)


def split_unit(cell: str) -> tuple[str, str]:
    """A cell's number, and the unit typed after it.

    >>> split_unit("1000.5 ft"), split_unit("12°"), split_unit("Zone 2")
    (('1000.5', 'ft'), ('12', '°'), ('Zone 2', ''))
    """
    match = re.fullmatch(r"([-+]?[\d.,]+) ?(m|ft|[°º%])", cell)
    return (match[1], match[2]) if match else (cell, "")


def is_unit(text: str) -> bool:
    words = words_of(text)
    return bool(words) and _only_qualifies(words)


def _only_qualifies(words: list[str]) -> bool:
    return "".join(words) in _UNIT_OF or all(_unit_and_datum(word) != (None, None) for word in words)


def _unit_and_datum(word: str) -> tuple[str | None, str | None]:
    if word in _SEA or word in _RIG:
        return None, "sea" if word in _SEA else "rig"
    if word in ("tvd", "tvdss", "twt", "owt"):
        return None, word
    if word not in _UNIT_OF and (glued := re.fullmatch(r"(m|ft)(rkb|kb|rt|brt|md|msl|ss|tvdss|tvd)", word)):
        return glued[1], _unit_and_datum(glued[2])[1] or "md"
    return _UNIT_OF.get(word), None


def _qualified(text: str, role: str, rank: int, rest: list[str]) -> Heading:
    found = [(None, "md") if word == "md" and role in DEPTH_ROLES else _unit_and_datum(word) for word in rest]
    units = [unit for unit, _ in found if unit]
    unit = _UNIT_OF.get("".join(rest)) if len(rest) > 1 else None
    datums = [datum for _, datum in found if datum]
    if role == "time" and (way := re.search(r"(twt|twoway|2way|duplo)|owt|oneway|1way|simples", "".join(rest))):
        role = "twt" if way[1] else "owt"
    if stated := next((datum for datum in datums if datum in ("md", "tvd", "tvdss")), None):
        if role in ("depth", "z"):
            role = stated
        elif role in ("top", "base"):
            rank += 0 if stated == "md" else LAST_CHOICE
            return Heading(text, role, rank, units[0] if units else None, "tvdss" if "sea" in datums else stated)
    datum = next((datum for datum in datums if datum in ("sea", "rig")), None)
    return Heading(text, role, rank, unit or (units[0] if units else None), datum)
