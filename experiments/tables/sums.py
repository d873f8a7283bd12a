"""Accounting identities: which lines of a table are sums of others, allowing for rounding and small flaws."""

from itertools import combinations

import numpy as np

TOLERANCE = 0.01


def gap(a: np.ndarray, b: np.ndarray) -> float:
    """How far two lines are apart, as a share of their size."""
    size = max(np.abs(a).sum(), np.abs(b).sum())
    return float(np.abs(a - b).sum() / size) if size else 0.0


def agree(a: np.ndarray, b: np.ndarray) -> bool:
    """Whether two lines are the same but for rounding, or but for a few mistyped entries."""
    if gap(a, b) <= TOLERANCE:
        return True
    filled = (a != 0) | (b != 0)
    return bool(filled.sum() >= 5 and np.isclose(a, b, rtol=1e-3)[filled].mean() >= 0.8)


def close(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Which entries of two lines are the same but for rounding."""
    size = np.maximum(np.abs(a), np.abs(b))
    return np.abs(a - b) <= TOLERANCE * size + 1e-4 * size.mean()


def find_sums(lines: np.ndarray, fewest: int = 2) -> dict[int, list[int]]:
    """The lines that add up a run of at least `fewest` neighbours, before or after them, with those parts."""
    sums: dict[int, list[int]] = {}
    if not lines.size:
        return sums
    sizes = np.abs(lines).sum(axis=1)
    # Runs are compared by their sums over a few stretches, and only the nearest in full.
    digests = np.add.reduceat(lines, np.arange(0, lines.shape[1], lines.shape[1] // 12 + 1), axis=1)
    running = np.zeros((len(lines) + 1, digests.shape[1]))
    slack = TOLERANCE * sizes[:, None] - digests.clip(max=0).sum(axis=0)
    order = list(range(len(lines)))
    # Sums of sums can face either way, so each direction gets a second look.
    for look in range(4):
        if look == 2 and not sums:
            break
        kept: list[int] = []
        # A sum is no smaller than the part next to it, unless other parts are negative.
        may_be_sum = (digests[order[:1] + order[:-1]] <= (digests + slack)[order]).all(axis=1).tolist()
        for place, line in enumerate(order):
            end = len(kept)
            running[end + 1] = running[end] + digests[line]
            if end >= fewest and sizes[line] and (may_be_sum[place] or kept[-1] != order[place - 1]):
                misses = np.abs(running[end] - digests[line] - running[end - fewest :: -1]).sum(axis=1)
                parts = kept[end - fewest - int(misses.argmin()) :]
                is_near = misses.min() <= TOLERANCE * sizes[line] and np.count_nonzero(sizes[parts]) >= fewest
                if is_near and gap(lines[parts].sum(axis=0), lines[line]) <= TOLERANCE:
                    sums[line] = sorted(parts)
                    continue
            kept.append(line)
        order = kept[::-1]
    return sums


def closing_lines(start: np.ndarray, lines: np.ndarray) -> tuple[list[int], list[int]]:
    """Which of `lines` carry on a sum that begins with `start`, and which are parts rather than sums."""
    sums = find_sums(np.vstack([start, lines]), fewest=1)
    # A total that comes first is found facing backwards, and `start` is then not one of its parts.
    closing = {line - 1 for line, parts in sums.items() if line and 0 in parts}
    parts = [line for line in range(len(lines)) if line + 1 not in sums]
    # Lines such as "of which wages" break a running sum. A total is then an earlier one plus a line or two.
    steps = [(i,) for i in range(len(lines))] + list(
        combinations(range(len(lines)), 2) if len(lines) < 60 else []
    )
    totals = lines.sum(axis=1)
    step_totals = np.array([totals[list(step)].sum() for step in steps])
    for line in np.argsort(totals).tolist():
        for base in [] if line in closing else [start, *lines[sorted(closing)]]:
            near = np.flatnonzero(
                np.abs(base.sum() + step_totals - totals[line]) <= TOLERANCE / 4 * totals[line]
            )
            fits = (steps[i] for i in near[:50] if line not in steps[i])
            if any(gap(base + lines[list(step)].sum(axis=0), lines[line]) <= TOLERANCE / 2 for step in fits):
                closing.add(line)
                break
    return sorted(closing), [line for line in parts if line not in closing]


def is_counter(numbers: np.ndarray) -> bool:
    """Whether numbers rise too steadily to be figures, which moreover end with a total if they rise."""
    steps = np.diff(numbers)
    if len(steps) >= 2 and (steps == 1).all():
        return True
    return bool(len(steps) >= 5 and (steps > 0).mean() >= 0.9 and numbers[-1] < 0.9 * numbers[:-1].sum())


def is_numbering(numbers: np.ndarray) -> bool:
    """Whether numbers mostly rise, as codes and running numbers do."""
    return len(numbers) >= 2 and bool((np.diff(np.abs(numbers)) > 0).mean() >= 0.7)
