"""Reading and writing traces and well logs. The public API is the names in ``__all__``."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyport.io.traces import Traces, read_traces, write_traces
    from pyport.io.wells.las import read_well
    from pyport.streaming.steps import process_file

__all__ = ["Traces", "process_file", "read_traces", "read_well", "write_traces"]

# process_file belongs to the layer above, and is offered here because users look for it here.
_MODULES = {"process_file": "pyport.streaming.steps", "read_well": "pyport.io.wells.las"}


def __getattr__(name: str) -> Any:
    """Import on first use, which keeps NumPy out of the command line's start-up."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES.get(name, "pyport.io.traces")), name)


def __dir__() -> list[str]:
    return __all__
