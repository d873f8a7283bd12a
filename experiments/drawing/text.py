"""Numbers and names as people read them, in tables, figures and tips. It needs only the standard library."""

import math
from collections.abc import Mapping
from typing import Any


def show_number(value: float, percent: bool = False, digits: int = 3, zeros: bool = True) -> str:
    """A number to `digits` significant digits, or all its whole ones. Without `zeros`, 1.50 is 1.5."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    value = value * (100 if percent else 1) + 0.0  # adding 0.0 turns -0.0 into 0.0
    if value and not 1e-4 <= abs(value) < 1e9:
        text = f"{value:.{digits}g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    else:
        text = f"{value:,.{decimal_places(value, digits)}f}"
        if "." in text and not zeros:
            text = text.rstrip("0").rstrip(".")
    return text.replace("-", "−") + "%" * percent


def decimal_places(value: float, digits: int) -> int:
    """The decimal places that show `digits` significant digits."""
    rounded = float(f"{value:.{digits}g}")  # 99.96 becomes 100, which needs a place fewer
    return max(0, digits - 1 - math.floor(math.log10(abs(rounded)))) if value else 0


def show_interval(low: float, high: float, percent: bool = False, digits: int = 3) -> str:
    if math.isnan(low):
        return "–"
    return f"{show_number(low, percent, digits)} to {show_number(high, percent, digits)}"


def show_difference(value: float, low: float, high: float, percent: bool) -> tuple[str, str]:
    """A difference with its sign, and its interval. One between percentages is in points."""
    unit, factor = (" pp", 100) if percent else ("", 1)
    shown = "+" * bool(value > 0) + show_number(factor * value), show_interval(factor * low, factor * high)
    return shown[0] + unit * (shown[0] != "–"), shown[1] + unit * (shown[1] != "–")


def show_setting(value: Any, options: Mapping[str, str] | None = None) -> str:
    """A parameter's value in plain words. `options` are those of its declaration."""
    if isinstance(value, bool):
        return "On" if value else "Off"
    if isinstance(value, str):
        return (options or {}).get(value, value)
    return show_number(value, digits=4, zeros=False)


def shorten(text: str, limit: int) -> str:
    """`text` on one line of at most `limit` characters."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= limit else text[: limit - 1] + "…"
