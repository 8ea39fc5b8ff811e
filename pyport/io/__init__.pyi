from .las import read_well as read_well
from .streaming import process_file as process_file
from .traces import Traces as Traces
from .traces import read_traces as read_traces
from .traces import write_traces as write_traces
