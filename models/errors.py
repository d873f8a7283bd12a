"""The one error that bad input raises, wherever it comes from, and any error in one line."""

import sysconfig
import traceback
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path


class InputError(ValueError):
    """Something a user gave us cannot be used. The message is one line: the cause and the remedy."""


def quote(value: object, limit: int = 40) -> str:
    """A user's value as it appears in a message: on one line, and cut short if it is long."""
    too_long_to_print = isinstance(value, int) and value.bit_length() > 4 * limit
    text = "a huge number" if too_long_to_print else repr(value)
    return text if len(text) <= limit else text[: limit - 1] + "…"


def unknown(what: str, name: object, known: Iterable[str], hint: str = "") -> InputError:
    """The error for a name that does not exist, with the nearest one that does; or else all, and `hint`."""
    names = list(known)
    nearest = get_close_matches(str(name)[:100].lower(), names, n=1, cutoff=0.5)
    remedy = f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}. {hint}"
    return InputError(f"Unknown {what} {quote(name)}. {remedy.rstrip()}")


def explain(error: BaseException, *, locate: bool = False) -> str:
    """An exception in one line. With `locate`, it begins with the file and line of the user's own code."""
    text = " ".join(str(error.msg if isinstance(error, SyntaxError) else error).split())[:300]
    text = text if isinstance(error, InputError) else f"{type(error).__name__}: {text}"
    places = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        places.append((error.filename or "<text>", error.lineno or 1))
    own = [(file, line) for file, line in places if not is_library_file(file)] if locate else []
    return f"{Path(own[-1][0]).name}, line {own[-1][1]}: {text}" if own else text


def is_library_file(file: str) -> bool:
    """Whether a source file is Python's, an installed package's or innolab's."""
    path, ours = Path(file), Path(__file__).parents[1]
    homes = [
        Path(sysconfig.get_path("stdlib")),
        *(ours / part for part in ("models", "experiments", "server", "cli")),
    ]
    installed = {"site-packages", "dist-packages"} & {*path.parts}
    return bool(installed) or path.suffix != ".py" or any(map(path.is_relative_to, homes))
