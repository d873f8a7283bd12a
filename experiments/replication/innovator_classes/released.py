"""Released names from before each reading was replicated whole."""

from .policies import FUNDING

READINGS = (FUNDING,)
