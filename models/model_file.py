"""A model in a Python file of the user's own, named on the command line or in a script."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import invalidate_caches
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType

from .errors import InputError, explain, is_library_file, quote
from .registry import ModelClass, own_id, register

FILES_READ: dict[Path, set[Path]] = {}
"""For each model file, the user's files that loading it has read: itself, and those that it imports."""


def load_model_file(path: str | Path) -> ModelClass:
    """Run a file and register its model, under the file's name unless it declares an id.

    Of several models in one file, `mine.py:Name` chooses one. A mistake is an `InputError` with its line.
    """
    kind, model_id, file = read_model_file(path)
    return register(kind, model_id, file)


def is_model_file(text: str) -> bool:
    return _split(text)[0].suffix.lower() == ".py"


def read_model_file(path: str | Path) -> tuple[ModelClass, str, Path]:
    """The file's model, its id and the file, without registering it."""
    from .packing import remember_source

    file, name = _split(str(path))
    try:
        data = file.read_bytes()
    except OSError as error:
        remedy = "" if file.exists() else f" 'innolab new {file.stem}' writes one."
        raise InputError(f"Cannot read {quote(str(file), 200)}: {error.strerror}.{remedy}") from None
    module = ModuleType(f"innolab_file_{file.stem}".replace(".", "_"))
    module.__file__ = str(file.resolve())
    try:
        with _apart(module, file.resolve()):
            source = _decode(data)
            remember_source(module.__file__, source.splitlines(keepends=True))
            exec(compile(source, module.__file__, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(explain(error, locate=True)) from None
    kind = _model_in(module, file, name)
    return kind, own_id(kind, "", name or file.stem), file


def _split(text: str) -> tuple[Path, str]:
    file, _, name = text.rpartition(":")
    return (Path(file), name) if file.lower().endswith(".py") else (Path(text), "")


def _decode(data: bytes) -> str:
    """As Python reads it, or as a Windows editor saved it."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        data = data.decode("utf-16").encode()
    try:
        return decode_source(data)
    except (UnicodeDecodeError, SyntaxError):
        return data.decode("cp1252", "replace").replace("\r\n", "\n")


@contextmanager
def _apart(module: ModuleType, file: Path) -> Iterator[None]:
    """Let the file import its neighbours, and then forget them all.

    The next load thus reads them afresh, and workers are sent their code rather than their names.
    """
    before, writes_bytecode = set(sys.modules), sys.dont_write_bytecode
    read = FILES_READ.setdefault(file, {file})
    sys.modules[module.__name__] = module
    sys.path.append(str(file.parent))
    sys.dont_write_bytecode = True  # it would hide an edit made within the same second
    invalidate_caches()
    try:
        yield
    finally:
        sys.dont_write_bytecode = writes_bytecode
        sys.path.remove(str(file.parent))
        for name in set(sys.modules) - before:
            source = getattr(sys.modules[name], "__file__", None)
            if source and not is_library_file(source) and Path(source).is_relative_to(file.parent):
                read.add(Path(source))
                del sys.modules[name]


def _model_in(module: ModuleType, file: Path, name: str) -> ModelClass:
    from .core import Model

    kinds = {
        kind.__name__: kind
        for kind in vars(module).values()
        if isinstance(kind, type) and issubclass(kind, Model) and kind.__module__ == module.__name__
    }
    if not kinds:
        raise InputError(f"{file.name} holds no model: it needs a subclass of one, as 'innolab new' writes.")
    if name in kinds:
        return kinds[name]
    last = [kind for kind in kinds.values() if not any(kind in other.__mro__[1:] for other in kinds.values())]
    if name or len(last) > 1:
        raise InputError(
            f"{file.name} holds {' and '.join(kinds)}: choose one, as in {file}:{last[-1].__name__}."
        )
    return last[0]
