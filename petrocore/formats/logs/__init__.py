"""Well logs: LAS, DLIS, LIS and spreadsheets."""

from petrocore.formats.logs._file_format import log_format as log_format
from petrocore.formats.logs._log_sheets import sheet_looks_like_logs as sheet_looks_like_logs
from petrocore.formats.logs._read import read_logs as read_logs
from petrocore.formats.logs._read import wells_in_logs as wells_in_logs
from petrocore.formats.logs._splice import splice_logs as splice_logs
from petrocore.formats.logs._summary import summarise_logs as summarise_logs
from petrocore.formats.logs._well_log import WellLog as WellLog
from petrocore.formats.logs.las import read_las as read_las
from petrocore.formats.logs.las import unused as unused
from petrocore.formats.logs.las import well_number_in_las as well_number_in_las
from petrocore.formats.logs.las import write_las as write_las
from petrocore.formats.logs.raw import HeaderItem as HeaderItem
from petrocore.formats.logs.raw import RawRun as RawRun
