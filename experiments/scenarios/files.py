"""Reading and writing people's files: encodings, size limits, safe replacement, spreadsheet cells."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ...models.errors import InputError, quote

MEGABYTE = 1_000_000
_MARKS = (  # UTF-32 comes first because its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def check_size(size: int, limit: int, what: str) -> None:
    """Refuse a file of `size` bytes that is larger than `limit`. `what` is a noun, such as "table"."""
    if size > limit:
        raise InputError(
            f"The {what} is too large: {size / MEGABYTE:,.1f} MB, and the limit is {limit / MEGABYTE:.0f} MB."
        )


def read_bytes(path: str | Path, limit: int, what: str) -> bytes:
    """The content of a file that a user named, or an `InputError`."""
    try:
        with Path(path).open("rb") as file:
            check_size(os.fstat(file.fileno()).st_size, limit, what)
            data = file.read(limit + 1)  # a pipe has no size to check first
    except OSError as error:
        raise InputError(f"Cannot read the {what} {_shown(path)}: {_reason(error)}.") from None
    check_size(len(data), limit, what)
    return data


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """The text of a file as an editor or a spreadsheet saved it, with \\n for every line ending."""
    name = encoding or detect_encoding(data)
    if not encoding and is_binary(data):
        raise InputError("The file is not text: it holds binary data.")
    try:
        text = _decode_mixed(data) if name == "utf-8" else data.decode(name)
    except LookupError:
        raise InputError(f"Unknown encoding {quote(name)}: try utf-8, cp1252 or cp932.") from None
    except ValueError:
        raise InputError(f"The file is not valid {quote(name)} text: save it again as UTF-8.") from None
    # Fixed-width exports pad with NULs, and DOS ends a file with Ctrl-Z.
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def detect_encoding(data: bytes) -> str:
    """The encoding that `data` marks or shows. Any name not starting with "utf" is a best guess."""
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(odd - even) > len(head) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        from .code_pages import guess_code_page

        return guess_code_page(data)
    return "utf-8"


def is_binary(data: bytes) -> bool:
    """Whether `data` starts with more control characters than any text has."""
    head = data[:4096]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x1a]", head))
    return controls > max(1, len(head) / 50) and not detect_encoding(head).startswith(("utf-16", "utf-32"))


def check_writable(path: str | Path, overwrite: bool = False) -> None:
    """Refuse a destination before the work is done rather than after."""
    path = Path(path)
    try:
        if path.is_dir():
            raise InputError(f"{_shown(path)} is a folder: give the name of a file.")
        if not path.parent.is_dir():
            raise InputError(f"The folder {_shown(path.parent)} does not exist: create it first.")
        if path.is_file() and not overwrite:
            raise _exists(path)
    except OSError as error:
        raise InputError(f"Cannot write {_shown(path)}: {_reason(error)}.") from None
    if not _is_stream(path) and not os.access(path.resolve().parent, os.W_OK):
        raise InputError(f"Cannot write {_shown(path)}: its folder is read-only.")


@contextmanager
def open_atomic(path: str | Path, overwrite: bool = False) -> Iterator[BinaryIO]:
    """A binary file that appears whole or not at all, and replaces one that exists only if asked."""
    path = Path(path)
    check_writable(path, overwrite)
    try:
        with path.open("wb") if _is_stream(path) else _draft(path.resolve(), overwrite) as file:
            yield file
    except BrokenPipeError:
        raise
    except FileExistsError:
        raise _exists(path) from None
    except OSError as error:
        raise InputError(f"Cannot write {_shown(path)}: {_reason(error)}.") from None


def write_atomic(path: str | Path, data: bytes | str, overwrite: bool = False) -> None:
    """Write a whole file as `open_atomic` does. Text is written as UTF-8."""
    with open_atomic(path, overwrite) as file:
        file.write(data.encode() if isinstance(data, str) else data)


def safe_cell(text: str) -> str:
    """`text` as a CSV cell that a spreadsheet shows rather than computes. Not for numbers."""
    risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return "'" + text if risky else text


@contextmanager
def _draft(path: Path, overwrite: bool) -> Iterator[BinaryIO]:
    draft = path.with_name(f".innolab-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
        with draft.open("ab") as file:  # opened again, as a writer may have closed it
            os.fsync(file.fileno())
        if not overwrite:
            try:
                os.link(draft, path)  # unlike a rename, this fails if the file has appeared meanwhile
                return
            except OSError:  # also raised where the file system has no links
                if path.exists():
                    raise FileExistsError from None
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _decode_mixed(data: bytes) -> str:
    """UTF-8, in which a few letters may have been typed with a Windows editor."""
    text = data.decode("utf-8", "surrogateescape")
    return re.sub(
        "[\udc80-\udcff]", lambda byte: bytes([ord(byte[0]) & 255]).decode("cp1252", "replace"), text
    )


def _is_stream(path: Path) -> bool:
    """Pipes and devices, such as /dev/stdout, are written to and never replaced."""
    return path.is_fifo() or path.is_char_device()


def _exists(path: Path) -> InputError:
    return InputError(f"{_shown(path)} already exists: choose another name, or add --force to replace it.")


def _shown(path: str | Path) -> str:
    return quote(str(path), 200)


def _reason(error: OSError) -> str:
    return (error.strerror or "the system refused").lower()
