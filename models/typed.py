"""The one reader of numbers and lists as people type them, for every box, option, link and file.

Either decimal mark and any usual grouping are understood. Text that has two meanings is settled by the
range allowed, or else refused with both named. Programs write 1.234 and 0,5 for a decimal and for a list
of two, so those keep that meaning, except in text that comes `from_box`.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from .errors import InputError, quote

Range = tuple[float, float] | None

_LONGEST = 400
_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("’‘´`_٬", "'")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"∞": "inf", "٫": ".", "。": ".", "、": ";", "،": ";"}
)
_POWER_OF_TEN = re.compile(r"(?:(?<=\d) ?[×x*·] ?|(?<![\d.,]))10(?:\^([-+]?\d+)|([⁻⁺]?[⁰¹²³⁴-⁹]+))")
_SHAPES = [
    re.compile(
        # Groups of three, or of two before the last three as in India.
        rf"(?P<sign>[-+]?) ?(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{own}](?P<part>\d*|(?:\d{{3}}[' ])+\d{{1,3}}))?"
        r"(?P<power>e[-+]?\d{1,4})?(?P<percent> ?%)?"
    )
    for own, other in (".,", ",.")
]
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_PADDED = re.compile(r"[-+]?0\d")


def read_number(text: str, name: str, valid: Range = None, *, from_box: bool = False) -> float:
    """The number that `text` spells, or an `InputError` that calls it `name`."""
    return float(_Wanted(name, valid, False, from_box).number(text))


def read_whole(text: str, name: str, valid: Range = None) -> int:
    """The whole number that `text` spells: 1,000 and 1.000 are both a thousand."""
    return int(_Wanted(name, valid, True, False).number(text))


def read_numbers(
    text: str, name: str, valid: Range = None, *, whole: bool = False, from_box: bool = False
) -> list[Any]:
    """The numbers in a list such as `1,2,5`, `0,1, 0,5`, `0,1; 0,5` or `0.1 0.5`."""
    numbers = _Wanted(name, valid, whole, from_box).numbers(text)
    return [int(number) if whole else float(number) for number in numbers]


def read_words(text: str) -> list[str]:
    """The items of a list of choices or switches, such as `on, off`."""
    return re.findall(r"[^\s,;\[\]]+", text)


def write(value: Any, *, for_box: bool = False) -> str:
    """A value or list as text that is read back exactly: in a link or option, or else `for_box`."""
    if isinstance(value, tuple | list):
        has_rows = bool(value) and isinstance(value[0], tuple | list)
        gap = (";" if has_rows else ",") + " " * for_box
        return gap.join(write(item, for_box=for_box) for item in value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return value
    text = str(value).removesuffix(".0")
    return text + "0" if for_box and _EITHER.fullmatch(text) else text


def understood(text: str, value: Any) -> str:
    """A sentence that shows how `text` was read, or "" if it could hardly be read otherwise."""
    numbers = value if isinstance(value, tuple | list) else [value]
    if not all(isinstance(number, int | float) and not isinstance(number, bool) for number in numbers):
        return ""
    items = text.strip("[] ").replace("∞", "inf").split(",")
    try:
        is_plain = [float(item) for item in items] == list(numbers)
    except ValueError:
        is_plain = False
    if is_plain and not any(_EITHER.fullmatch(item.strip()) and item.endswith("0") for item in items):
        return ""
    return f"{quote(text.strip())} was read as {_in_words(numbers)}."


def expected(noun: str, valid: Range) -> str:
    """The end of the sentence "It must be ...", such as "a number from 0 to 1"."""
    if valid is None:
        return noun
    low, high = (str(end) if isinstance(end, int) else f"{end:.10g}" for end in valid)
    return f"{noun} from {low} to {high}"


class TwoMeaningsError(InputError):
    """The text could mean two things, and both are allowed."""


@dataclass(frozen=True)
class _Wanted:
    name: str
    valid: Range
    whole: bool
    from_box: bool

    def number(self, text: str) -> Decimal:
        tidy = _tidy(text)
        meanings = _meanings(tidy)
        if len(meanings) == 2 and self.whole:
            meanings = meanings[1:]
        elif len(meanings) == 2 and "." in tidy and not self.from_box:
            meanings = meanings[:1]
        allowed = [number for number in meanings if self._allows(number)]
        if len(allowed) == 2:
            small, large = (write(float(number), for_box=True) for number in allowed)
            raise TwoMeaningsError(
                f"{self.name}: {quote(text.strip())} could mean {float(allowed[0]):g} or {large}. "
                f"Type {small} or {large}."
            )
        if allowed:
            return allowed[0]
        shown: object = text
        if len(meanings) == 1:
            is_whole = self.whole and _is_whole(meanings[0])
            shown = int(meanings[0]) if is_whole else float(meanings[0])
        noun = "a whole number" if self.whole else "a number"
        raise InputError(f"{self.name} cannot be {quote(shown)}: it must be {expected(noun, self.valid)}.")

    def numbers(self, text: str) -> list[Decimal]:
        ways, is_close_call = _splittings(_tidy(text), self.from_box)
        lists, errors = [], []
        for items in ways:
            try:
                lists.append([self.number(item) for item in items])
            except TwoMeaningsError:
                if not lists:
                    raise
            except InputError as error:
                errors.append(error)
        if not lists:
            raise errors[0]
        if len(lists) == 2 and is_close_call:
            first, second = ([float(number) for number in numbers] for numbers in lists)
            raise TwoMeaningsError(
                f"{self.name}: {quote(text.strip())} could mean {_in_words(first)}, or {_in_words(second)}. "
                f"Type {write(first, for_box=True)} or {write(second, for_box=True)}."
            )
        return lists[0]

    def _allows(self, number: Decimal) -> bool:
        low, high = self.valid or (-math.inf, math.inf)
        if self.whole:
            return _is_whole(number) and low <= int(number) <= high
        return low <= float(number) <= high


def _tidy(text: str) -> str:
    """`text` with ASCII digits, signs and spaces, and 2×10⁻⁵ as 2e-5."""

    def as_exponent(power: re.Match[str]) -> str:
        return ("1e" if power[0].startswith("10") else "e") + (power[1] or power[2])

    if not text.isascii() or "^" in text:
        text = _POWER_OF_TEN.sub(as_exponent, text)
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
        text = re.sub(r"\d", lambda digit: str(int(digit[0])), text)
    return text.translate(_SIGNS).strip().lower()


def _meanings(text: str) -> list[Decimal]:
    """What `text` spells with a decimal point and with a decimal comma, the smaller size first."""
    if text.lstrip("+-") in ("inf", "infinity"):
        return [Decimal("-inf" if text.startswith("-") else "inf")]
    found = set()
    for shape in _SHAPES if len(text) <= _LONGEST else ():
        if (parts := shape.fullmatch(text)) and (parts["whole"] or parts["part"]):
            whole, part = (re.sub(r"\D", "", parts[name] or "") for name in ("whole", "part"))
            power = int((parts["power"] or "e0")[1:]) - (2 if parts["percent"] else 0)
            if not (parts["gap"] and parts["power"]):
                found.add(Decimal(f"{parts['sign']}{whole or 0}.{part or 0}e{power}"))
    return sorted(found, key=abs)


def _is_whole(number: Decimal) -> bool:
    return number.is_finite() and number.adjusted() < 40 and number == number.to_integral_value()


def _splittings(text: str, from_box: bool) -> tuple[list[list[str]], bool]:
    """The ways to cut a list into items, the likelier first, and whether the second is nearly as likely."""
    text = text.strip("[]() ,;\t\r\n")
    if re.search(r"[;\t\n]", text):
        return [re.split(r",?[;\s]*[;\t\n]\s*", text)], False
    at_commas = [item.strip() for item in text.split(",")]
    # The 000 of 1,000 and the 05 of 0,05 are no items, though those of 01,02,03 are.
    is_cut_short = len(set(map(len, at_commas))) > 1 and any(map(_PADDED.match, at_commas[1:]))
    plain = [] if is_cut_short else [at_commas]
    if ", " in text or " ," in text:
        return [re.split(r" *, +| +,", text), *plain], False
    if " " in text:
        words = re.split(r" +(?!%)", text)
        if any(map(_PADDED.match, words[1:])):
            return [[text]], False
        return [words, [text]], len(words) == 2
    if len(at_commas) % 2 or "." in text:
        return plain or [[text]], False
    in_pairs = [",".join(at_commas[i : i + 2]) for i in range(0, len(at_commas), 2)]
    has_repeats = len(set(at_commas)) < len(at_commas)
    if len(at_commas) == 2 or is_cut_short or (from_box and has_repeats):
        return [*plain, in_pairs], from_box
    return plain, False


def _in_words(numbers: Sequence[float]) -> str:
    texts = [write(number).replace("inf", "∞") for number in numbers]
    if len(texts) > 8:
        texts[6:-1] = ["…"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))
