"""A user's class as bytes, for a process that does not have its file.

cloudpickle sends the code but drops its file's name. A worker needs the name and the text, to compile
`super()` and to say on which line a rule fails.
"""

import io
import linecache
import pickle
from collections.abc import Mapping
from types import CodeType
from typing import Any

import cloudpickle


def pack(kind: type, sources: Mapping[str, list[str]]) -> bytes:
    """`sources` has the lines, by file, of any that may have been edited since the class was made."""
    file, found = io.BytesIO(), {}

    class Packer(cloudpickle.Pickler):
        def reducer_override(self, thing: Any) -> Any:
            if not isinstance(thing, CodeType):
                return super().reducer_override(thing)
            name = thing.co_filename
            found[name] = sources.get(name) or linecache.getlines(name)
            return _code, (self.dispatch_table[CodeType](thing)[1], name)

    Packer(file).dump(kind)
    return pickle.dumps((found, file.getvalue()))


def unpack(packed: bytes) -> Any:
    sources, pickled = pickle.loads(packed)
    for name, lines in sources.items():
        remember_source(name, lines)
    return pickle.loads(pickled)


def remember_source(name: str, lines: list[str]) -> None:
    """Have Python show these lines for a file. With no time stamp, they outlast its next save."""
    linecache.cache[name] = sum(map(len, lines)), None, lines, name


def _code(arguments: tuple[Any, ...], name: str) -> CodeType:
    return CodeType(*arguments).replace(co_filename=name)
