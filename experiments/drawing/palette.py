"""The colours of every picture, live or still. This module must stay free of matplotlib.

The hues are Okabe and Ito's, which people with any common colour blindness can tell apart. Some are
darkened for the light theme, or lightened for the dark one, so that a thin line stays visible.
"""

from typing import Literal

from ...models.core.views import Colour

Theme = Literal["light", "dark"]

COLOURS: dict[str, dict[Colour, str]] = {
    "light": {
        "blue": "#0072b2",
        "orange": "#e69f00",
        "green": "#009e73",
        "red": "#d55e00",
        "purple": "#c4629a",
        "sky": "#56b4e9",
        "yellow": "#d6c51c",
        "grey": "#87919c",
        "ink": "#1c2430",
    },
    "dark": {
        "blue": "#3d94e0",
        "orange": "#f0ad1f",
        "green": "#1fbf92",
        "red": "#ee7430",
        "purple": "#dd8fba",
        "sky": "#9bd8fa",
        "yellow": "#f0e442",
        "grey": "#8591a0",
        "ink": "#e8edf3",
    },
}

MEMBER_COLOURS: tuple[Colour, ...] = ("blue", "orange", "green", "purple", "sky", "red", "yellow")
"""For things that only need telling apart, such as industries. Look-alike hues are not neighbours."""

RUN_COLOURS = {
    "light": ("#33261f", "#6a3fd0", "#96591b", "#5f6b12"),
    "dark": ("#f5ead9", "#b39bff", "#cf9f6e", "#b5c25a"),
}
"""For pinned runs, by their slot. No series has these."""
RUN_DASHES = ((5, 3), (1.5, 2.5), (9, 3, 2, 3), (11, 4))
"""The pinned runs' dashes and gaps, in pixels."""

RAMP = ("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725")
"""Viridis, at even steps from low to high."""

THEME: dict[str, dict[str, str]] = {
    "light": {
        "background": "#ffffff",
        "ink": "#1c2430",
        "muted": "#566271",
        "grid": "#e4e8ed",
        "water": "#e3f0f8",
    },
    "dark": {
        "background": "#171d26",
        "ink": "#e8edf3",
        "muted": "#a3afbe",
        "grid": "#2b3441",
        "water": "#12283b",
    },
}
