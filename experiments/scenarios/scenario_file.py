"""Scenarios as TOML files."""

import re
import tomllib
from pathlib import Path
from typing import Any

import tomli_w

from ...models.core import InputError, quote
from .files import MEGABYTE, check_size, decode_text, read_bytes
from .scenario import Scenario, check_format

MAX_BYTES = 20 * MEGABYTE
"""Room for every matrix of the largest input-output table, at full precision."""

_FORMAT_LINE = re.compile(r"^[ \t]*format[ \t]*=[ \t]*(\d{1,9})\b", re.MULTILINE)
_FENCE = re.compile(r"^```\w{0,9} ?$", re.MULTILINE)  # comes along when a scenario is copied from a page
# What a word processor or a web page makes of the characters that TOML needs.
_TYPOGRAPHY = str.maketrans(
    {**dict.fromkeys("“”„", '"'), **dict.fromkeys("‘’", "'"), **dict.fromkeys("−–", "-")}
    | {**dict.fromkeys("\u00a0\u202f\u3000", " "), **dict.fromkeys("\u200b\ufeff", "")}
)


def to_toml(scenario: Scenario) -> str:
    """The text of a scenario file. It lists every parameter, so it outlives a change of defaults."""
    data = scenario.to_dict(defaults=True)
    lines = ["# An innolab scenario. Open it in the dashboard, or pass it to: innolab run --scenario"]
    lines += [_entry(key, data[key]) for key in ("format", "model", "seed")]
    lines += ["", "[parameters]"]
    # Matrices go last, where their length hides nothing else.
    for name, value in sorted(data["parameters"].items(), key=lambda item: _is_matrix(item[1])):
        lines.append(_entry(name, value))
    for change in data["changes"]:
        lines += ["", "[[changes]]", *(_entry(name, value) for name, value in change.items())]
    return "\n".join(lines) + "\n"


def from_toml(data: bytes) -> Scenario:
    """The scenario in a file's content, or an `InputError`."""
    check_size(len(data), MAX_BYTES, "scenario file")
    text = _FENCE.sub("", decode_text(data))
    # The version is checked first: a later format may hold things that this one cannot parse.
    if version := _FORMAT_LINE.search(text[:4096].partition("\n[")[0]):
        check_format(int(version[1]))
    content = _parse(text)
    if not content:
        raise InputError('The scenario file is empty: it needs at least a line such as model = "islands".')
    changes = content.get("changes")
    for table in [content, *(changes if isinstance(changes, list) else [])]:
        for key in ("format", "period"):  # like parameters, these may be numbers in quotes
            if (
                isinstance(table, dict)
                and isinstance(table.get(key), str)
                and re.fullmatch("[0-9]{1,9}", table[key])
            ):
                table[key] = int(table[key])
    return Scenario.from_dict(content)


def read_scenario(path: str | Path) -> Scenario:
    return from_toml(read_bytes(path, MAX_BYTES, "scenario file"))


def _parse(text: str) -> dict[str, Any]:
    # Typography is undone only on failure, as industries' names may hold the same characters.
    for attempt in dict.fromkeys([text, text.translate(_TYPOGRAPHY)]):
        try:
            return tomllib.loads(attempt)
        except tomllib.TOMLDecodeError as error:
            problem = _explain(str(error), attempt)
        except (ValueError, RecursionError):
            problem = "it holds a number that is too long or lists nested too deeply."
    raise InputError(f"The scenario file is not valid TOML: {problem}")


def _explain(error: str, text: str) -> str:
    """The parser's complaint, with the line it is about and the likely remedy."""
    cause = error.rpartition(" (at ")[0][:80]
    place = re.search(r"\(at line (\d+)", error)
    lines = text.split("\n")
    number = int(place[1]) if place else len(text.rstrip().split("\n"))
    line = lines[number - 1].strip()
    if re.search(r"=\s*-?\d+,\d+\s*(#|$)", line):
        remedy = "Write decimals with a point, as in 0.5."
    elif "overwrite" in cause or "twice" in cause:
        remedy = "It is given twice: remove one."
    else:
        remedy = 'Write name = value, with text in "quotes" and true or false in lower case.'
    return f"line {number}, {quote(line)} ({cause[:1].lower()}{cause[1:]}). {remedy}"


def _entry(name: str, value: Any) -> str:
    key = tomli_w.dumps({name: 0}).rpartition(" = ")[0]
    return f"{key} = {_value(value)}"


def _value(value: Any) -> str:
    """Like tomli_w, but a list of numbers stays on one line, so a matrix looks like a matrix."""
    if isinstance(value, float):
        return repr(value)
    if not isinstance(value, tuple | list):
        return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")
    if value and not isinstance(value[0], float):
        return "[\n" + "".join(f"    {_value(item)},\n" for item in value) + "]"
    return "[" + ", ".join(map(_value, value)) + "]"


def _is_matrix(value: Any) -> bool:
    return isinstance(value, tuple) and any(isinstance(row, tuple) for row in value)
