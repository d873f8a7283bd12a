"""Finished runs in an SQLite file, so that interrupted work resumes where it stopped.

A run is JSON and the bytes of any arrays, so reading one executes nothing.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

from ...models import InputError
from ...models.core.fingerprint import fingerprint
from . import old_journal
from .jobs import Job, Result, execute

_SQLITE = b"SQLite format 3\0"
_APPLICATION = int.from_bytes(b"inlb")
_COLUMNS = "key BLOB PRIMARY KEY, checksum INTEGER, text BLOB, data BLOB"


class Journal:
    """Results by what was run: scenario, measure, release and the model's code. Order does not matter."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._release = version("innolab").encode()
        self._digests: dict[int, tuple[Any, bytes]] = {}
        self._old_measures: dict[tuple[str, bytes], bytes | None] = {}
        try:
            self._open()
        except (OSError, sqlite3.Error) as error:
            reason = getattr(error, "strerror", None) or error
            raise InputError(f"Cannot keep finished runs in {path}: {reason}.") from None
        self._holds_old = bool(self.old_keys(limit=1))

    def key(self, job: Job) -> bytes:
        scenario = job.scenario
        measure = self._digest(job.measure, fingerprint)
        parts = (
            self._release,
            self._digest(scenario.model_class, fingerprint),
            self._digest(scenario.values, self._describe_values),
            measure,
            repr((scenario.seed, scenario.changes)).encode(),
        )
        key = hashlib.blake2b(b"".join(parts), digest_size=16).digest()
        return (self._holds_old and self._old_key(job, measure)) or key

    def get(self, key: bytes, index: int) -> Result | None:
        """The result that an earlier use of the file left under `key`, unless it has been damaged since."""
        try:
            row = self._file.execute("SELECT checksum, text, data FROM runs WHERE key = ?", [key]).fetchone()
        except sqlite3.DatabaseError:
            return None
        if row is None or row[0] != zlib.crc32(row[1] + row[2]):
            return None
        value, stop_reason, collapsed = json.loads(row[1])
        return Result(index, _decode(value, row[2]), stop_reason, collapsed)

    def add(self, finished: list[tuple[bytes, Result]]) -> None:
        """Keep these results. Failed runs are left out, so that they are tried again."""
        try:
            _insert(self._file, ((key, *_record(result)) for key, result in finished if not result.error))
        except sqlite3.Error as error:
            raise InputError(f"Cannot keep finished runs in {self._path}: {error}.") from None

    def close(self) -> None:
        """A journal that holds no run is removed."""
        empty = not self._file.execute("SELECT 1 FROM runs LIMIT 1").fetchone()
        self._file.close()
        if empty:
            self._path.unlink(missing_ok=True)

    def old_keys(self, limit: int = -1) -> list[bytes]:
        """The keys that came from a journal of the first format."""
        query = "SELECT key FROM runs WHERE length(key) = 12 LIMIT ?"
        return [key for (key,) in self._file.execute(query, [limit])]

    def repeating(self, job: Job, keys: Iterable[bytes]) -> list[bytes]:
        """Those of `keys` under which is kept what `job` gives now, to the last bit."""
        held = {key: _record(kept) for key in keys if (kept := self.get(key, 0))}
        now = _record(execute(job, 0)) if held else None
        return [key for key, record in held.items() if record == now]

    def _open(self) -> None:
        with self._path.open("a+b") as file:
            file.seek(0)
            start = file.read(100)
        if start.startswith(old_journal.SIGNATURE):
            draft = self._path.with_name(self._path.name + ".new")
            draft.unlink(missing_ok=True)
            with closing(_connect(draft)) as converted:
                _insert(converted, old_journal.records(self._path))
            draft.replace(self._path)
        elif start and not (start.startswith(_SQLITE) and int.from_bytes(start[68:72]) == _APPLICATION):
            raise InputError(f"{self._path} is not a journal of runs: move it, or choose another name.")
        try:
            self._file = _connect(self._path)
        except sqlite3.OperationalError:  # locked or read-only
            raise
        except sqlite3.DatabaseError:  # cut short, as by a full disk: its runs are made again
            self._path.unlink()
            self._file = _connect(self._path)

    def _old_key(self, job: Job, measure: bytes) -> bytes | None:
        """The first format's key for this job, if runs are kept under such keys and one of them repeats."""
        kind = job.scenario.model, measure
        if kind not in self._old_measures:
            measures = {old_journal.key(job.scenario, each): each for each in old_journal.measures(job)}
            if not any(self.get(key, 0) for key in measures):
                return None
            self._old_measures[kind] = next(map(measures.get, self.repeating(job, measures)), None)
        old_measure = self._old_measures[kind]
        key = old_journal.key(job.scenario, old_measure) if old_measure else None
        return key if key and self.get(key, 0) else None

    def _digest(self, thing: Any, describe: Callable[[Any], str]) -> bytes:
        """An ensemble's jobs share their values and measure, so each is described once."""
        if id(thing) not in self._digests:
            if len(self._digests) > 4096:
                self._digests.clear()
            # The object is held so that its id cannot pass to another.
            self._digests[id(thing)] = thing, hashlib.sha256(describe(thing).encode()).digest()
        return self._digests[id(thing)][1]

    def _describe_values(self, values: Mapping[str, Any]) -> str:
        """A sweep's points share their tables, which are slow to spell out."""
        lists = {k: self._digest(v, repr) for k, v in values.items() if isinstance(v, tuple)}
        return repr(sorted({**values, **lists}.items()))


def _connect(path: Path) -> sqlite3.Connection:
    file = sqlite3.connect(path, timeout=60, check_same_thread=False)
    try:
        # A run that a power cut loses is simply made again, so no write waits for the disk.
        file.executescript(
            f"""PRAGMA synchronous = OFF; BEGIN IMMEDIATE; PRAGMA application_id = {_APPLICATION};
            CREATE TABLE IF NOT EXISTS runs ({_COLUMNS}); COMMIT;"""
        )
    except sqlite3.Error:
        file.close()
        raise
    return file


def _insert(file: sqlite3.Connection, records: Iterable[tuple[bytes, bytes, bytes]]) -> None:
    with file:
        rows = ((key, zlib.crc32(text + data), text, data) for key, text, data in records)
        file.executemany("INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?)", rows)


def _record(result: Result) -> tuple[bytes, bytes]:
    data = bytearray()
    fields = [_encode(result.value, data), result.stop_reason, result.collapsed]
    return json.dumps(fields, separators=(",", ":")).encode(), bytes(data)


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
