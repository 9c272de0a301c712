"""LAS files. lasio reads and writes the lines of their headers."""

from petrocore.formats.logs.las._read import read_las as read_las
from petrocore.formats.logs.las._read import well_number_in_las as well_number_in_las
from petrocore.formats.logs.las._read import wells_in_las as wells_in_las
from petrocore.formats.logs.las._write import unused as unused
from petrocore.formats.logs.las._write import write_las as write_las
