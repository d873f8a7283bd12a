"""From the figures as they were found to a table that the model can start from."""

import re
from dataclasses import replace

import numpy as np

from ...models.core import InputError, quote, unknown
from ..drawing.text import show_number
from .answers import Corrections, FlowTable, listing
from .grid import Sheet
from .names import are_words, best_names, by_label, names_from_key
from .vocabulary import fold

DUST = 1e-9
"""An output below this share of the total is left over from rounding."""
IDLE = 1e-5
"""So is one below this share that does not cover its own inputs."""


def cleaned(table: FlowTable, given: Corrections, sheets: list[Sheet]) -> FlowTable:
    """`table` with names for its codes, and without idle or unwanted industries or negative flows."""
    names, labels, notes = table.names, table.labels, []
    label_lists = [list(each) for each in zip(*labels, strict=True)]
    if not are_words(names) and (key := names_from_key(label_lists, sheets)):
        names = best_names([key[0], names], len(names))
        notes.append(f"The industries' names come from the list on {quote(key[1] or 'the same sheet')}.")
    share = table.output / table.output.clip(0).sum()
    is_dust = (share < DUST) | ((share < IDLE) & (table.flows.sum(axis=0) >= table.output))
    dropped = dict(table.dropped)
    for why, chosen in (("no output", share <= 0), ("only rounding dust for output", is_dust & (share > 0))):
        if idle := [name for name, is_idle in zip(names, chosen, strict=True) if is_idle]:
            dropped |= dict.fromkeys(idle, why)
            notes.append(f"Dropped, having {why}: {listing(idle, 10)}.")
    dropped |= dict.fromkeys(left_out(given, names, labels), "left out")
    keep = [i for i, name in enumerate(names) if name not in dropped]
    if len(keep) < 2:
        raise InputError("Fewer than two industries with any output are left (--output-row, --leave-out).")
    flows = table.flows[np.ix_(keep, keep)]
    if negative := int((flows < 0).sum()):
        row, column = (names[keep[i]] for i in np.unravel_index(flows.argmin(), flows.shape))
        notes.append(
            f"Negative flows were set to zero: {negative:,} of them, the largest "
            f"{show_number(flows.min(), zeros=False)} from {quote(row)} to {quote(column)}."
        )
    return replace(
        table,
        names=[names[i] for i in keep],
        labels=[labels[i] for i in keep],
        flows=flows.clip(0),
        output=table.output[keep],
        dropped=dropped,
        warnings=[*notes, *table.warnings, *table.sheet.notes],
    )


def left_out(
    given: Corrections, names: list[str], labels: list[tuple[str, ...]], strict: bool = True
) -> list[str]:
    """A name may itself hold a semicolon, so the longest run of pieces that names an industry counts."""
    pieces, found = [piece for piece in re.split(r"[;\n]", given.leave_out or "") if piece.strip()], []
    known = by_label(names, labels) if pieces else {}
    while pieces:
        count = next((n for n in (4, 3, 2) if fold(" ".join(pieces[:n])) in known), 1)
        name, pieces = " ".join(pieces[:count]).strip(), pieces[count:]
        if fold(name) in known:
            found.append(known[fold(name)])
        elif strict:
            raise InputError(f"{unknown('industry', name, [name.lower() for name in names])} (--leave-out)")
    return found
