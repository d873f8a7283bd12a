"""A study's figure as plain data. The browser draws it on the page, and `diagram_figure` for a file."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from ...models.core.views import Colour

Numbers = Sequence[float] | np.ndarray
_PIXELS_A_ROW = 36


@dataclass(frozen=True)
class Ruler:
    """An axis. `names` labels positions 0, 1, 2... instead of numbers."""

    label: str
    percent: bool = False
    names: Sequence[str] = ()
    whole: bool = False


@dataclass(frozen=True)
class Marks:
    """Marks of one shape and colour, each at (x, y). One with a NaN is not drawn.

    line:    joined, with a band from `low` to `high`.
    dots:    apart, each with a whisker from `low` to `high`.
    stars:   as dots, but larger.
    bars:    from x = 0, `width` thick, with whiskers. Their rows run from the top down.
    columns: from y = 0, `width` wide.
    cells:   unit squares coloured by `values`, with `texts` on them where there is room.
    flags:   crosses, for runs that gave no result. Without `y` they lie along the bottom.

    A mark with an entry in `picks` can be chosen on the page, and `tips` says what it is.
    """

    shape: Literal["line", "dots", "stars", "bars", "columns", "cells", "flags"]
    label: str
    x: Numbers
    y: Numbers = ()
    _: KW_ONLY
    colour: Colour = "blue"
    low: Numbers = ()
    high: Numbers = ()
    width: float = 1
    values: Numbers = ()
    texts: Sequence[str] = ()
    picks: Sequence[int] | np.ndarray = ()
    tips: Sequence[str] = ()


@dataclass(frozen=True)
class Diagram:
    """`about` says what the marks mean, and `scale` what the colours of cells do."""

    title: str
    about: str
    x: Ruler
    y: Ruler
    marks: Sequence[Marks]
    scale: Ruler | None = None

    @property
    def has_rows(self) -> bool:
        """Whether the y axis is a list of names, read from the top."""
        return bool(self.y.names) and not self.y.label

    @property
    def least_height(self) -> int:
        """In pixels, with the heading: enough for every row's name."""
        return 150 + _PIXELS_A_ROW * len(self.y.names) * self.has_rows

    @property
    def is_empty(self) -> bool:
        shown = (m.values if m.shape == "cells" else np.add(m.x, m.y) for m in self.marks if len(m.y))
        return not any(np.isfinite(values).any() for values in shown)
