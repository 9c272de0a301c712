"""What every reader of text shares: encodings, cells, numbers, units, nulls and headers."""

from petrocore.formats.text._numbers import DecimalMark as DecimalMark
from petrocore.formats.text._numbers import find_decimal_mark as find_decimal_mark
from petrocore.formats.text._numbers import parse_number as parse_number
from petrocore.formats.text._numbers import parse_numbers as parse_numbers
from petrocore.formats.text._row_filter import keep_rows_of as keep_rows_of
from petrocore.formats.text._sheets import Sheet as Sheet
from petrocore.formats.text._sheets import find_delimiter as find_delimiter
from petrocore.formats.text._sheets import is_workbook as is_workbook
from petrocore.formats.text._sheets import read_sheets as read_sheets
from petrocore.formats.text._sheets import sheet_from_text as sheet_from_text
from petrocore.formats.text._sheets import split_words as split_words
from petrocore.formats.text._text import DecodedText as DecodedText
from petrocore.formats.text._text import decode_head as decode_head
from petrocore.formats.text._text import file_setting as file_setting
from petrocore.formats.text._text import known_as as known_as
from petrocore.formats.text._text import read_text as read_text
from petrocore.formats.text._units import FOOT as FOOT
from petrocore.formats.text._units import Unit as Unit
from petrocore.formats.text._units import find_unit as find_unit
from petrocore.formats.text._units import is_stated as is_stated
from petrocore.formats.text._units import is_unit as is_unit
from petrocore.formats.text._units import named_unit as named_unit
