"""What the industries are called: in the table itself, or on a key sheet."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import product
from statistics import fmean

from .frame import is_words
from .grid import Sheet, as_text
from .labels import keys_of, runs
from .vocabulary import fold

MAX_NAME = 200
_CONTENTS = re.compile(r"\b(tables?|tabl[ae]u?|tabell?[ae]|cuadro|quadro|tavola|matri[xzc]e?|sheet)\b")


def best_names(label_lists: list[list[str]], count: int) -> list[str]:
    """Distinct names for `count` industries: words if the lists have them, else the shortest codes."""

    def merit(labels: list[str]) -> tuple[bool, bool, float]:
        if are_words(labels):
            return True, True, -fmean("_" in label for label in labels)
        return False, fmean(any(map(str.isalpha, label)) for label in labels) >= 0.5, -fmean(map(len, labels))

    distinct = [labels for labels in label_lists if len(set(labels) - {""}) >= 0.7 * count]
    ranked = sorted(distinct, key=merit, reverse=True)
    names, seen = [], Counter[str]()
    for i in range(count):
        name = next((labels[i][:MAX_NAME] for labels in ranked if labels[i]), f"Industry {i + 1}")
        unique = name = re.sub(r"(?<=[a-zäöüß])- (?=[a-zäöü])(?!und|oder|en |u\.|and|og|och)", "", name)
        while seen[unique]:
            seen[name] += 1
            unique = f"{name} ({seen[name]})"
        seen[unique] += 1
        names.append(unique)
    return names


def are_words(labels: list[str]) -> bool:
    return fmean(map(is_words, labels)) >= 0.5


def names_from_key(label_lists: list[list[str]], sheets: list[Sheet]) -> tuple[list[str], str] | None:
    """Names for coded industries, and the sheet that lists them: of several, the list nearest in length."""
    found = []
    for sheet in sheets:
        for key in _code_lists(sheet):
            for codes in label_lists:
                hits = [next((k for k in keys_of(code).values() if k in key), "") for code in codes]
                names = [key.get(hit, "") for hit in hits]
                # Running numbers are in many a list, and only its length shows that it is this one.
                are_running = all(hit.isdecimal() and int(hit) <= len(codes) + 1 for hit in hits if hit)
                fits = len(key) <= 1.1 * len(codes) + 1 or not are_running
                if fits and len(set(names) - {""}) >= 0.8 * len(codes):
                    found.append((abs(len(key) - len(codes)), names, sheet.name))
    return min(found, key=lambda item: item[0])[1:] if found else None


def by_label(names: list[str], labels: list[tuple[str, ...]]) -> dict[str, str]:
    """Each industry's name, under that and every other of its labels, folded."""
    known = {fold(label): name for name, own in zip(names, labels, strict=True) for label in own if label}
    return known | {fold(name): name for name in names}


def _code_lists(sheet: Sheet) -> Iterator[dict[str, str]]:
    """Each run of codes in one of the first columns, with the words beside them."""
    for column, order in product(range(12), (1, -1)):
        cells = [row[column : column + 2][::order] for row in sheet.cells[:5000] if len(row) > column + 1]
        entries = [(as_text(code), as_text(name)) for code, name in cells if isinstance(name, str) and name]
        entries = [(code, name) for code, name in entries if is_words(name) and not is_words(code)]
        for run in runs([(i, code) for i, (code, _) in enumerate(entries) if code]):
            key = {k: entries[i][1] for i, code in run for k in [*keys_of(code).values()][:1]}
            if key and fmean(bool(_CONTENTS.search(fold(name))) for name in key.values()) < 0.3:
                yield key
