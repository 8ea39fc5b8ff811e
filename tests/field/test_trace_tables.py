"""Tables of two traces at 4 ms, under headers and comments that could mislead."""

from pathlib import Path

import pytest

from pyport.io import read_traces

ROWS = "0 1.5 -2\n0.004 -3 4\n0.008 5 1\n0.012 2 7\n"


@pytest.mark.parametrize(
    "header",
    [
        "time i q",
        "time n e",
        "time 100 200",
        "Time since shot,a,b",
        "time,25 Hz,30 Hz",
        "# dt 4 ms, 4 samples, 2 traces",
        "# filter length in msec\ntime a b",
        "# time zero at the first break; gate in ms\ntime a b",
    ],
)
def test_no_trace_is_lost_and_the_interval_stands(header):
    Path("t.txt").write_text(f"{header}\n{ROWS}")
    traces = read_traces("t.txt")
    assert traces.data.tolist() == [[1.5, -3, 5, 2], [-2, 4, 1, 7]]
    assert traces.dt == 0.004
