"""The one error that bad input raises, wherever it comes from."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Something a user gave us cannot be used. The message is one line: the cause and the remedy."""


def quote(value: object, limit: int = 40) -> str:
    """A user's value as it appears in a message: on one line, and cut short if it is long."""
    too_long_to_print = isinstance(value, int) and value.bit_length() > 4 * limit
    text = "a huge number" if too_long_to_print else repr(value)
    return text if len(text) <= limit else text[: limit - 1] + "…"


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(known)
    nearest = get_close_matches(str(name)[:100].lower(), names, n=1, cutoff=0.5)
    remedy = f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}."
    return InputError(f"Unknown {what} {quote(name)}. {remedy}")
