"""Reading and writing traces and well logs. The public API is the names in ``__all__``."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
