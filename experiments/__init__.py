"""Everything above a single run: `from innolab.experiments import Scenario, Ensemble, Sweep`.

`__init__.pyi` lists the names. Each is imported when it is first used.
"""

import lazy_loader

from ..models import aliases  # noqa: F401

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
