"""Matching a table's industries to the OECD's groups of R&D intensity: by their codes, or else by name."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from .activities import ACTIVITIES, GROUPS, NAICS, SECTIONS, WHOLE_NAMES
from .frame import is_words
from .vocabulary import fold

Span = frozenset[int]
"""Three-digit ISIC groups. A division stands for all ten of its own."""

_LEADING_CODE = re.compile(
    r"[(\[]?([A-Z_]{0,6}\d[\w.-]*|[A-Z](?:[-_]?[A-Z])?)[)\].:]? +(?=\D)|.+ [(\[]([A-Z\d][\w.-]*)[)\]]$"
)
_NUMBERED = re.compile(r"([A-U]?)(\d{1,2})\.?(\d?)\d{0,2}[A-Za-z]?")
_EXCEPT = re.compile(r"\b(except|excluding|excl|other than|ohne|sauf|hors|excepto|exceto|esclus\w+)\b.*")
_OF_ANYTHING = re.compile(r"\b(wholesale|retail|rental|leasing)\b|handel|\bcomercio|^commerc[ei]")


@dataclass(frozen=True)
class Match:
    shares: dict[str, float]
    """How much of the industry falls in each group, largest first. Empty if nothing matched."""
    basis: str
    """What it was matched by, for the user to check."""

    @property
    def group(self) -> str:
        """The group's name, or the make-up of a mixed industry."""
        if len(self.shares) < 2:
            return next(iter(self.shares), "")
        return ", ".join(f"{share:.0%} {group.lower()}" for group, share in self.shares.items())


def match_industries(names: list[str], labels: list[tuple[str, ...]]) -> list[Match]:
    """A match for each industry. Codes count only if the whole list of them is of a known classification."""
    by_name = [_by_names(name, *own) for name, own in zip(names, labels, strict=True)]
    ways = []
    for each in (names, *zip(*labels, strict=True)):
        codes = [_code_in(label) for label in each]
        for scheme, spans in (("ISIC", _isic(codes)), ("NAICS", [*map(_naics, codes)])):
            ways.append((_credit(codes, spans, by_name), scheme, codes, spans))
    credit, scheme, codes, spans = max(ways, key=lambda way: way[0])
    matches = []
    for code, coded, named in zip(codes, spans, by_name, strict=True):
        if coded and credit:
            matches.append(_match(coded, f"{scheme} {code}"))
        else:
            matches.append(_match(named, "name") if named else Match({}, "no match"))
    return matches


def _match(span: Span, how: str) -> Match:
    shares: dict[str, float] = {}
    found: dict[str, float] = {}
    for activity in ACTIVITIES:
        own = _span(activity.isic)
        if weight := activity.size * len(span & own) / len(own):
            shares[activity.group] = shares.get(activity.group, 0) + weight
            found[activity.name] = weight
    what = "; ".join(sorted(found, key=found.__getitem__, reverse=True)[:2])
    more = f" and {len(found) - 2} more" if len(found) > 2 else ""
    groups, total = sorted(shares, key=shares.__getitem__, reverse=True), sum(shares.values())
    return Match({group: shares[group] / total for group in groups}, f"{how}: {what}{more}")


def _credit(codes: list[str], spans: list[Span], by_name: list[Span]) -> float:
    """How well a classification fits a list of codes, from 0 to 2. Many offices have their own."""
    known = sum(map(bool, spans)) / len(codes)
    agreeing = [bool(coded & named) for coded, named in zip(spans, by_name, strict=True) if coded and named]
    if len(agreeing) >= max(2, len(codes) / 4):
        return (
            known + sum(agreeing) / len(agreeing)
            if known >= 0.5 and sum(agreeing) >= 0.7 * len(agreeing)
            else 0
        )
    # With no names to test them by, nearly all must be valid, and not merely count 1, 2, 3 or A, B, C.
    places = [
        int(digits[0]) if (digits := re.search(r"\d+", code)) else ord(code[-1:] or " ") for code in codes
    ]
    counts = sum(b - a == 1 for a, b in pairwise(places)) >= len(codes) - 1 and not 19 <= len(codes) <= 21
    is_older = any(
        re.search(r"(?<!\d)(34|40)(?!\d)", code) for code in codes
    )  # ISIC Rev. 3 has other meanings
    return known if known >= 0.9 and not counts and not is_older else 0


def _code_in(label: str) -> str:
    found = _LEADING_CODE.match(label)
    return (found[1] or found[2]) if found and is_words(label) else label if len(label) <= 24 else ""


def _isic(codes: list[str]) -> list[Span]:
    """C10-C12, CPA_C10T12, D10T12, 24.1-24.3 and B-E are ISIC, or NACE and CPA with its divisions."""
    bare = [re.sub(r"^(CPA|TTL|DOM|NACE|ISIC)[_ ]?", "", code) for code in codes]
    if all(re.match(r"[DRVP]\d", code) for code in bare):  # the letter marks a kind of line, not a section
        bare = [code[1:] for code in bare]
    if (
        sum(len(code) == 4 and code.isdigit() for code in bare) > len(bare) / 2
    ):  # a spreadsheet drops the 0 of 0191
        bare = [code.zfill(4) if code.isdigit() else code for code in bare]
    return [_isic_span(code) for code in bare]


def _isic_span(code: str) -> Span:
    span = Span()
    for part in re.split(r" ?[,+&/] ?", code):
        ends = [
            _isic_end(end)
            for end in re.split(r" ?[-–_] ?|(?<=\d)[Tt]o?(?=[A-U]?\d)|(?<=[A-U])t(?=[A-U])", part)
        ]
        if not all(ends):
            return Span()
        span |= Span(range(min(ends[0]), max(ends[-1]) + 1))
    return span & _ALL


def _isic_end(code: str) -> Span:
    if code in SECTIONS:
        return _span(SECTIONS[code])
    if re.fullmatch("[A-U]{2}", code):
        return _isic_end(code[0]) | _isic_end(code[1])
    if not (found := _NUMBERED.fullmatch(code)):
        return Span()
    letter, division, group = found.groups()
    # NACE numbers weapons 25.4, where ISIC has 252. Longer national codes agree on the division only.
    is_nace = "." in code or bool(letter)
    group = {"254": "2", "252": "1"}.get(division + group, group) if is_nace else group
    is_group = group not in ("", "0") and (is_nace or len(code) == 3)
    span = _span(division.zfill(2) + group * is_group) & _ALL
    return span if not letter or span <= _span(SECTIONS[letter]) else Span()


def _naics(code: str) -> Span:
    code = re.sub(r"^(BS|NP|GS)(?=\d)", "", code)  # Canada marks business, non-profit and government
    prefixes = [code[:end] for end in range(len(code), 0, -1) if code[:end] in NAICS]
    return _span(NAICS[prefixes[0]]) if prefixes and not is_words(code) else Span()


def _by_names(*labels: str) -> Span:
    return next(filter(None, map(_by_name, labels)), Span())


def _by_name(label: str) -> Span:
    words = _EXCEPT.sub("", fold(re.sub(r"^\W*[A-Z_]{0,6}\d[\w.-]*\W* ", "", label))).strip()
    for pattern, codes in WHOLE_NAMES.items():
        if re.search(pattern, words):
            return _span(codes)
    span = Span()
    # Trade in a good and its hire are not its manufacture.
    only_low = bool(_OF_ANYTHING.search(words))
    for activity in ACTIVITIES:
        if not only_low or activity.group == GROUPS[-1]:
            words, count = re.subn(activity.words, " ", words)
            span |= _span(activity.isic) if count else Span()
    # "Agricultural machinery" and "construction chemicals" are made in factories, not on farms or sites.
    return span - _CUSTOMERS if span & _span("20-30") else span


@cache
def _span(codes: str) -> Span:
    """The groups in text such as "69-71 73-75" or "302 304-309"."""
    ends = [(part.partition("-")[0], part.rpartition("-")[2]) for part in re.split("[ ,]", codes)]
    return Span(
        i for first, last in ends for i in range(int(first.ljust(3, "0")), int(last.ljust(3, "9")) + 1)
    )


_ALL = Span().union(*map(_span, SECTIONS.values()))
_CUSTOMERS = _span("01-09 35-56 84-99")
