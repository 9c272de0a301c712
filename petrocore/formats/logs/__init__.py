"""Well logs: LAS, DLIS, LIS and spreadsheets."""

from petrocore.formats.logs._log_summary import summarise_logs as summarise_logs
from petrocore.formats.logs._logs import WellLog as WellLog
from petrocore.formats.logs._logs import log_format as log_format
from petrocore.formats.logs._logs import read_logs as read_logs
from petrocore.formats.logs._logs import sheet_looks_like_logs as sheet_looks_like_logs
from petrocore.formats.logs._logs import splice_logs as splice_logs
from petrocore.formats.logs._logs import wells_in_logs as wells_in_logs
from petrocore.formats.logs.las import read_las as read_las
from petrocore.formats.logs.las import unused as unused
from petrocore.formats.logs.las import well_number_in_las as well_number_in_las
from petrocore.formats.logs.las import write_las as write_las
from petrocore.formats.logs.raw import HeaderItem as HeaderItem
from petrocore.formats.logs.raw import RawRun as RawRun
from petrocore.formats.logs.raw import name_key as name_key
