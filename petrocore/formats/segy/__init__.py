"""SEG-Y volumes and lines.

segyio reads the traces. Where it would misread or refuse a file, or is slow, code of our own stands in:
tests/formats/segy/test_where_segyio_falls_short.py and benchmarks/segy.py show each such place.
"""

from petrocore.formats.segy._file import SegyFile as SegyFile
from petrocore.formats.segy._open import open_segy as open_segy
from petrocore.formats.segy._summary import summarise_faults as summarise_faults
from petrocore.formats.segy._summary import summarise_horizons as summarise_horizons
from petrocore.formats.segy._summary import summarise_segy as summarise_segy
from petrocore.formats.segy._write import create_segy_like as create_segy_like
from petrocore.formats.segy._write import write_segy as write_segy
from petrocore.formats.segy._write import write_traces as write_traces
