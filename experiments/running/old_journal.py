"""Journals of the first format, which `Journal` converts so that unfinished work still resumes.

The file is a signature and then a record a run. Its keys hold digests of that release's source files,
which are therefore given here. A key is trusted only once a run kept under it has been repeated.
"""

import hashlib
import inspect
import struct
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import cloudpickle

from ..scenarios.scenario import Scenario
from .jobs import Job

SIGNATURE = b"innolab journal 1\n"
_HEADER = struct.Struct("<12sIQI")  # key, the lengths of the JSON and of the arrays, checksum
_MODELS = {
    "islands": "0684cd7eb3d9774f7af454b96246539b5f87da5d46d462d51ef26e64e65bc47a",
    "knowledge_districts": "985c3029ad28dca7c27309cb20d6c8f3b9dd7e4a38b73bec860085662babb555",
    "entrepreneurial_state": "a4dca00aa9ac79a95c0fcf6bc3de6909f3a747d81df152c499731371a892aba2",
    "innovator_classes": "9010fa78ea9665ad0a16965a658db4073602450c5ec4faf7b7f31e8a918a1471",
    "input_output": "98cc60919831154768e6f46c5f0d3178d69cfa53fd7be33695d451ad8501cfdc",
}
_OUTCOMES = bytes.fromhex("49470558515fc2ea335ba89e08b388b0c0e1afb3bbc8177ca7b690f8993fabea")
_ENSEMBLE_FILE = bytes.fromhex("cb4bce992620a87ff78dbbbdb8b7e540624ddb8950b95013824827ee140ed083")
_ENSEMBLE_PICKLE = (
    b"\x8c\tfunctools\x94\x8c\x07partial\x94\x93\x94\x8c\x1cinnolab.experiments.ensemble\x94\x8c\x08_measure"
    b"\x94\x93\x94\x85\x94R\x94(h\x05%b\x85\x94}\x94Nt\x94b."
)


def records(path: Path) -> Iterator[tuple[bytes, bytes, bytes]]:
    """Each whole record's key, JSON and arrays. A file of another kind has none."""
    size = path.stat().st_size
    with path.open("rb") as file:
        if file.read(len(SIGNATURE)) != SIGNATURE:
            return
        while file.tell() + _HEADER.size <= size:
            key, text_size, data_size, checksum = _HEADER.unpack(file.read(_HEADER.size))
            if not text_size or file.tell() + text_size + data_size > size:
                return
            text, data = file.read(text_size), file.read(data_size)
            if zlib.crc32(text + data, zlib.crc32(key)) == checksum:
                yield key, text, data


def key(scenario: Scenario, measure: bytes) -> bytes:
    former = {present: old for old, present in scenario.model_class.Params.renamed().items()}
    values = {
        former.get(name, name): _digest(repr(value).encode()) if isinstance(value, tuple) else value
        for name, value in scenario.values.items()
    }
    parts = (
        bytes.fromhex(_MODELS.get(scenario.model, "")),
        _digest(repr(sorted(values.items())).encode()),
        measure,
        repr((scenario.seed, scenario.changes)).encode(),
    )
    return hashlib.blake2b(b"".join(parts), digest_size=12).digest()


def measures(job: Job) -> Iterator[bytes]:
    """The digests that this job's measure may have had: a study's, an ensemble's, or as the user's own."""
    yield _OUTCOMES
    names = [name.encode() for name in job.scenario.model_class.Series.measures()]
    for series in (b"N", *(b"\x8c%c%b\x94" % (len(name), name) for name in names)):
        frame = _ENSEMBLE_PICKLE % series
        yield _digest(b"\x80\x05\x95" + len(frame).to_bytes(8, "little") + frame + _ENSEMBLE_FILE)
    module = inspect.getmodule(job.measure.func if isinstance(job.measure, partial) else job.measure)
    source = getattr(module, "__file__", None) if module and module.__name__ != "__main__" else None
    with suppress(Exception):  # what cannot be pickled had no key
        yield _digest(
            cloudpickle.dumps(job.measure) + (_digest(Path(source).read_bytes()) if source else b"")
        )


def holding(job: Job, folder: Path) -> Path | None:
    """A journal of the first format in `folder` that has this job."""
    keys = {key(job.scenario, measure) for measure in measures(job)}
    for path in folder.glob("*.journal"):
        if any(record[0] in keys for record in records(path)):
            return path
    return None


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()
