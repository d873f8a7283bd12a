"""Finished runs on disk, so that interrupted work resumes where it stopped.

The file is a signature and then one record a run: a key, two lengths, a checksum, JSON, and the bytes
of any arrays. It is only ever appended to, and reading it executes nothing.
"""

import hashlib
import inspect
import json
import os
import struct
import zlib
from collections.abc import Callable, Mapping
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

import cloudpickle
import numpy as np

from ...models import InputError, Model, get_model
from .jobs import Job, Result

_SIGNATURE = b"innolab journal 1\n"
_HEADER = struct.Struct("<12sIQI")


class Journal:
    """Results by what was run: scenario, measure, release and the model's code. Order does not matter."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._places: dict[bytes, int] = {}
        self._digests: dict[int, tuple[Any, bytes]] = {}
        try:
            self._file = path.open("a+b")
        except OSError as error:
            raise InputError(f"Cannot keep finished runs in {path}: {error.strerror}.") from None
        self._file.seek(0)
        start = self._file.read(len(_SIGNATURE))
        if not _SIGNATURE.startswith(start):
            self._file.close()
            raise InputError(f"{path} is not a journal of runs: move it, or choose another name.")
        if start == _SIGNATURE:
            self._read_index(path.stat().st_size)
        else:
            self._file.truncate(0)
            self._file.write(_SIGNATURE)
            self._file.flush()

    def key(self, job: Job) -> bytes:
        scenario = job.scenario
        parts = (
            _code_digest(scenario.model),
            self._digest(scenario.values, self._describe_values),
            self._digest(job.measure, _describe_measure),
            repr((scenario.seed, scenario.changes)).encode(),
        )
        return hashlib.blake2b(b"".join(parts), digest_size=12).digest()

    def get(self, key: bytes, index: int) -> Result | None:
        """The result that an earlier use of the file left under `key`."""
        if key not in self._places:
            return None
        self._file.seek(self._places[key])
        _, text_size, data_size, _ = _HEADER.unpack(self._file.read(_HEADER.size))
        value, stop_reason, collapsed = json.loads(self._file.read(text_size))
        return Result(index, _decode(value, self._file.read(data_size)), stop_reason, collapsed)

    def add(self, finished: list[tuple[bytes, Result]]) -> None:
        """Keep these results. Failed runs are left out, so that they are tried again."""
        self._file.write(b"".join(_record(key, result) for key, result in finished if not result.error))
        self._file.flush()

    def close(self) -> None:
        """A journal that holds no run is removed."""
        empty = self._file.seek(0, os.SEEK_END) <= len(_SIGNATURE)
        self._file.close()
        if empty:
            self._path.unlink(missing_ok=True)

    def _read_index(self, size: int) -> None:
        """Note where each record is, and cut off a last one that was only partly written."""
        place = self._file.tell()
        while place + _HEADER.size <= size:
            key, text_size, data_size, checksum = _HEADER.unpack(self._file.read(_HEADER.size))
            end = place + _HEADER.size + text_size + data_size
            if not text_size or end > size:
                break
            if zlib.crc32(self._file.read(text_size + data_size), zlib.crc32(key)) == checksum:
                self._places[key] = place
            place = end
        if place < size:
            self._file.truncate(place)

    def _digest(self, thing: Any, describe: Callable[[Any], bytes]) -> bytes:
        """An ensemble's jobs share their values and measure, so each is described once."""
        if id(thing) not in self._digests:
            if len(self._digests) > 4096:
                self._digests.clear()
            # The object is held so that its id cannot pass to another.
            self._digests[id(thing)] = thing, hashlib.sha256(describe(thing)).digest()
        return self._digests[id(thing)][1]

    def _describe_values(self, values: Mapping[str, Any]) -> bytes:
        """A sweep's points share their tables, which are slow to spell out."""
        lists = {k: self._digest(v, _spell_out) for k, v in values.items() if isinstance(v, tuple)}
        return _spell_out(sorted({**values, **lists}.items()))


def _spell_out(value: Any) -> bytes:
    return repr(value).encode()


def _describe_measure(measure: Any) -> bytes:
    """The pickle gives a function's name and arguments, and its module's text stands for its body."""
    function = measure
    while isinstance(function, partial):
        function = function.func
    module = inspect.getmodule(function)
    # A script's own functions are pickled with their code, so other edits to the script do not matter.
    source = getattr(module, "__file__", None) if module and module.__name__ != "__main__" else None
    return cloudpickle.dumps(measure) + (_file_digest(Path(source)) if source else b"")


@cache
def _file_digest(path: Path) -> bytes:
    return hashlib.sha256(path.read_bytes() if path.is_file() else b"").digest()


@cache
def _code_digest(model_id: str) -> bytes:
    folders = [Path(inspect.getfile(kind)).parent for kind in (Model, get_model(model_id))]
    files = [path for folder in folders for path in sorted(folder.glob("*.py")) if path.name != "views.py"]
    return hashlib.sha256(b"".join([version("innolab").encode(), *map(_file_digest, files)])).digest()


def _record(key: bytes, result: Result) -> bytes:
    data = bytearray()
    fields = [_encode(result.value, data), result.stop_reason, result.collapsed]
    text = json.dumps(fields, separators=(",", ":")).encode()
    body = text + data
    return _HEADER.pack(key, len(text), len(data), zlib.crc32(body, zlib.crc32(key))) + body


def _encode(value: Any, data: bytearray) -> Any:
    """`value` as JSON. Whatever JSON lacks becomes an object whose one key names the type."""
    if value is None or isinstance(value, str | int | float):
        return value
    if type(value) is list:
        return [_encode(item, data) for item in value]
    if type(value) is tuple:
        return {"tuple": _encode(list(value), data)}
    if isinstance(value, dict):
        return {"dict": [_encode(list(value), data), _encode(list(value.values()), data)]}
    start = len(data)
    if isinstance(value, bytes):
        data += value
        return {"bytes": [start, len(data)]}
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "biufcU":
        data += value.tobytes()
        return {"array": [start, len(data), value.dtype.str, value.shape]}
    raise TypeError(
        f"A journal cannot keep a {type(value).__name__}: have the measure return numbers, text, "
        "lists, tuples, dicts or NumPy arrays."
    )


def _decode(value: Any, data: bytes) -> Any:
    match value:
        case list():
            return [_decode(item, data) for item in value]
        case {"dict": [keys, values]}:
            return dict(zip(_decode(keys, data), _decode(values, data), strict=True))
        case {"tuple": items}:
            return tuple(_decode(items, data))
        case {"bytes": [start, end]}:
            return data[start:end]
        case {"array": [start, end, dtype, shape]}:
            return np.frombuffer(data[start:end], dtype).reshape(shape).copy()[()]
    return value
