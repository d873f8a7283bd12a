"""Still pictures and animations of the models' views, by matplotlib.

Nothing here uses pyplot or changes `rcParams`, so figures can be made in a server's threads. Names
are imported at first use, so that `palette` loads no matplotlib.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
