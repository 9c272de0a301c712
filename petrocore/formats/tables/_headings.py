"""What the heading of a table's column means, in English or Portuguese."""

import re
from dataclasses import replace
from functools import lru_cache

from petrocore.formats.text import LAST_CHOICE, Heading, Vocabulary, words_of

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
_MEANINGS = {
    spelling: (role, rank) for role, spellings in _SPELLINGS.items() for rank, spelling in enumerate(spellings.split())
}
VOCABULARY = Vocabulary(_MEANINGS.get, standards=("m", "ms", "deg", "fraction", "mD", "g/cm3"))
TEXT_ROLES = frozenset({"well", "zone", "name", "qualifier", "lithology", "scheme", "sample"})
WELL_DEPTH_ROLES = frozenset({"md", "tvd", "tvdss", "depth", "top", "base"})
"""Depths in a well. A plain "z" may as well be a horizon's."""
DEPTH_ROLES = WELL_DEPTH_ROLES | {"z"}
TIME_ROLES = frozenset({"twt", "owt", "time"})

_WAY = re.compile("(?P<twt>twt|twoway|2way|duplo)|(?P<owt>owt|oneway|1way|simples)")
_NOT_A_TIME = frozenset({"error", "diff", "drift", "delta"})


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """The role, unit and datum that a heading states.

    >>> [(h.role, h.unit, h.datum) for h in map(read_heading, ["Prof. medida (pés)", "TVDMSL(m)", "Perm_mD"])]
    [('md', 'ft', None), ('tvd', 'm', 'sea'), ('permeability', 'mD', None)]
    """
    heading = VOCABULARY.read(text)
    if heading.role is None:
        return _as_some_time(text) or heading
    way = _WAY.search(heading.remark)
    if heading.role == "time" and way:
        return replace(heading, role=way.lastgroup)
    if heading.reference and heading.role in ("depth", "z"):
        return replace(heading, role=heading.reference)
    if heading.reference and heading.role in ("top", "base"):
        rank = heading.rank if heading.reference == "md" else heading.rank + LAST_CHOICE
        reference = "tvdss" if heading.datum == "sea" else heading.reference
        return replace(heading, rank=rank, reference=reference)
    return heading


def _as_some_time(text: str) -> Heading | None:
    """Check-shot reports have many names for a time, such as "Corrected OWT from SRD"."""
    words = set(words_of(text)) if len(text) <= 80 else set()
    ways = words & {"twt", "owt"}
    if len(ways) != 1 or words & _NOT_A_TIME:
        return None
    return VOCABULARY.qualified(text, ways.pop(), LAST_CHOICE, after_name=text)
