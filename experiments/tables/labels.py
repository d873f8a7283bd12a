"""Matching the label of a row to the label of a column."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from .vocabulary import fold

_FOOTNOTE = re.compile(r"(?<=\S)\s*(\*+|[(\[/]\w{1,2}[)\]/]|(?<=[^\W\d]) ?\d\))$")
_CODE = re.compile(r"[A-Za-z0-9]+([ _.:/+,–-]{1,3}[A-Z0-9]+[a-z]?)*")
_CODE_AND_NAME = re.compile(
    r"[(\[]?(?P<code>[A-Z_]{0,6}\d[\w.-]*|[A-Z_-]{1,7})[)\].:]?(?: [-–:])? (?P<name>\D.*)"
)
_NAME_AND_CODE = re.compile(r"(?P<name>.+) [(\[](?P<code>[\w. -]{1,15})[)\]]")
_PREFIX = re.compile(r"[^\W\d_]+[_ .:-]+")

Keyed = list[tuple[int, str]]
"""Positions along a header or a label column, each with its key."""


@lru_cache(maxsize=16384)
def keys_of(label: str) -> dict[str, str]:
    """The keys under which a label may match, by what was taken off to get each.

    TTL_01 and D01 share the key "1", one without "TTL_" and the other without "D".
    """
    bare = _FOOTNOTE.sub("", label)
    keys = {"": _key(bare)}
    if prefix := _PREFIX.match(bare):
        keys[prefix[0]] = _key(bare[prefix.end() :])
    if re.fullmatch(r"[^\W\d_]+ ?\d+|[a-zA-Z]{1,3}[A-Z\d][\w.-]{0,12}", bare):
        letters = len(re.split(r"[\W\d_]", bare)[0])
        for length in {1, 2, 3, letters}:
            if length <= letters:
                keys[bare[:length]] = _key(bare[length:])
    if parts := _CODE_AND_NAME.fullmatch(label) or _NAME_AND_CODE.fullmatch(label):
        keys["<name>"], keys["<code>"] = _key(parts["code"].rpartition("CPA_")[2]), _key(parts["name"])
    return {removed: key for removed, key in keys.items() if key}


def keyed(labels: Iterable[tuple[int, str]]) -> dict[str, Keyed]:
    """A line of labels, once for each way of shortening them that applies to more than one."""
    ways: dict[str, Keyed] = defaultdict(list)
    for position, label in labels:
        for removed, key in keys_of(label).items():
            ways[removed].append((position, key))
    longest = max(map(len, ways.values()), default=0)
    return {removed: keys for removed, keys in ways.items() if len(keys) >= max(2, longest / 8)}


def matching_ways(rows: Mapping[str, Keyed], columns: Mapping[str, Keyed]) -> Iterator[tuple[Keyed, Keyed]]:
    """The shortenings of two lines under which most labels match, best first, with those labels only."""
    row_keys = {removed: {key for _, key in keys} for removed, keys in rows.items()}
    column_keys = {removed: {key for _, key in keys} for removed, keys in columns.items()}
    shared = {(r, c): row_keys[r] & column_keys[c] for r in rows for c in columns}
    best = max(map(len, shared.values()), default=0)
    for (r, c), keys in sorted(shared.items(), key=lambda item: -len(item[1]))[:6]:
        if len(keys) >= max(2, 0.8 * best):
            yield (
                [item for item in rows[r] if item[1] in keys],
                [item for item in columns[c] if item[1] in keys],
            )


def runs(line: Keyed) -> list[Keyed]:
    """A line cut wherever its labels start over, as they do in tables stacked on one sheet."""
    found: list[Keyed] = [[]]
    seen: set[str] = set()
    for i, (position, key) in enumerate(line):
        # One label that comes twice, such as "Other", is not a new table.
        if key in seen and i + 1 < len(line) and line[i + 1][1] in seen - {key}:
            found.append([])
            seen = set()
        found[-1].append((position, key))
        seen.add(key)
    return found


def pair_up(rows: Keyed, columns: Keyed) -> list[tuple[int, int, str]]:
    """(row, column, key) for each label that both have. A repeated label pairs in order."""
    waiting: dict[str, list[int]] = defaultdict(list)
    for column, key in columns:
        waiting[key].append(column)
    used = Counter[str]()
    pairs = []
    for row, key in rows:
        if used[key] < len(waiting[key]):
            pairs.append((row, waiting[key][used[key]], key))
            used[key] += 1
    return pairs


def _key(label: str) -> str:
    label = label.removesuffix(".0")
    if len(label) <= 24 and _CODE.fullmatch(label) and re.search(r"\d", label):
        # C10-C12, C10T12 and C10_12 are one code, and so are 01 and 1.
        label = re.sub(r"(?<=\d)(?:[^A-Za-z\d]+[A-Z]?|T|t|to)(?=\d)", "x", label)
        label = re.sub(r"(?<!\d)0+(?=\d)", "", label)
    return fold(label.replace("&", " and ")).replace(" ", "")
