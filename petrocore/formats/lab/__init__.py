"""A laboratory's tables and oscilloscope traces."""

from petrocore.formats.lab._lab import looks_like_lab as looks_like_lab
from petrocore.formats.lab._lab import read_lab as read_lab
from petrocore.formats.lab._lab import summarise_lab as summarise_lab
from petrocore.formats.lab._trace_labels import TraceError as TraceError
from petrocore.formats.lab._traces import Trace as Trace
from petrocore.formats.lab._words import FLUIDS as FLUIDS
from petrocore.formats.lab._words import LITHOLOGIES as LITHOLOGIES
from petrocore.formats.lab._words import plug_key as plug_key
