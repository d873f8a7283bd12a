"""Numbers as offices and spreadsheets write them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

Mark = Literal["point", "comma"]

_PLAIN = {
    "point": re.compile(r"-?\d{1,20}(\.\d{1,30})?", re.ASCII),
    "comma": re.compile(r"-?\d{1,20}", re.ASCII),
}
_FOOTNOTE = re.compile(
    r"(?<=[\d)])(?:\s*(?:[*†‡⁰¹²³⁴-⁹⁽⁾]+|[(\[]\w{1,3}[)\]])|\s+(?:[a-z]{1,3}|[A-F]|\w\))|[epr])$"
)
_MONEY = re.compile(r"[$€£¥₹\u200b\u200e\u200f\ufeff]")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒―△▲", "-") | {"’": "'"})
_SHAPES = {
    mark: re.compile(
        # Groups of three, or of two before the last three as in India.
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{own}](?P<part>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, own, other in (("point", ".", ","), ("comma", ",", "."))
}
_NIL = re.compile(r"[-−–—‐‑‒―－ー_.…·:/ ]+|: ?[a-z]{1,2}|nil|n[/.]? ?a\.?|nan|null|none|#n/a", re.IGNORECASE)
_WITHHELD = re.compile(
    r"[(\[]?(?:[cdfsxz*×]|n\.? ?[dp]\.?|low|conf\.?)[)\]]?|:.*|\.\.|/|#?n[/.]? ?a\.?|nan|null|none",
    re.IGNORECASE,
)


def parse_number(text: str, mark: Mark) -> float | None:
    """The number that `text` spells with this decimal mark, or None."""
    if _PLAIN[mark].fullmatch(text):
        return float(text)
    if len(text) > 60:
        return None
    text = _FOOTNOTE.sub("", text.strip())
    text = _MONEY.sub("", unicodedata.normalize("NFKC", text)).translate(_DASHES).strip("='\" ")
    negative = text.startswith("-") or text.endswith("-") or (text.startswith("(") and text.endswith(")"))
    shape = _SHAPES[mark].fullmatch(re.sub(r"^\((.*)\)$|^[-+](.*)$|^(.*)-$", r"\1\2\3", text).strip())
    if not shape or not (shape["whole"] or shape["part"]):
        return None
    whole = shape["whole"].replace(shape["gap"], "") if shape["gap"] else shape["whole"]
    number = float(f"{whole or 0}.{shape['part'] or 0}{shape['power'] or ''}")
    return -number if negative else number


def is_nil(text: str) -> bool:
    """Whether `text` is a dash, dots or the like, put where there is no number."""
    return bool(_NIL.fullmatch(_MONEY.sub("", text).strip()))


@lru_cache(maxsize=256)
def is_withheld(text: str) -> bool:
    """Whether `text` says that a number is confidential or not available, rather than zero."""
    return bool(_WITHHELD.fullmatch(text))


def possible_marks(texts: Iterable[str]) -> list[Mark]:
    """The decimal marks that fit a sheet's texts. Both fit numbers such as 1.234 and 12,345."""
    point = comma = either = 0
    for text in texts:
        if "." in text or "," in text:
            as_point, as_comma = (parse_number(text, mark) is not None for mark in ("point", "comma"))
            either += as_point and as_comma
            point += as_point and not as_comma
            comma += as_comma and not as_point
            if point + comma + either >= 3000:
                break
    # A few texts prove nothing, as they may be codes such as 10.1.
    if point >= 3 * (comma + either):
        return ["point"]
    return ["comma"] if comma >= 3 * (point + either) else ["point", "comma"]


def thousands_mark(texts: Iterable[str]) -> Mark | None:
    """The mark that groups thousands, if figures such as 540 stand beside figures such as 1.230.

    Were it the decimal mark, the first would be written 540.000 or the second 1.23.
    """
    figures = [text.lstrip("-") for text in texts]
    if not any(re.fullmatch(r"[1-9]\d{0,2}", text) for text in figures):
        return None
    marks: tuple[tuple[Mark, str], ...] = (("point", "."), ("comma", ","))
    for mark, sign in marks:
        marked = [text for text in figures if sign in text]
        if all(re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", text) for text in marked) and (
            len(marked) >= 40 or any(text.endswith("0") for text in marked)
        ):
            return mark
    return None
