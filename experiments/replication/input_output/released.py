"""Released names from before each reading was replicated whole."""

from .optima import SENDER

SENDER_PRINTED = {multiplier: SENDER[multiplier] for multiplier in (0, 1, 8)}
"""They run as printed in `paper.under("printed")`."""
