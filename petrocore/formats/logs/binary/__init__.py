"""DLIS and LIS files, through dlisio."""

from petrocore.formats.logs.binary._read import read_binary as read_binary
from petrocore.formats.logs.binary._read import wells_in_binary as wells_in_binary
