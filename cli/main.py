"""The `innolab` command. Each subcommand imports what it needs when it runs, so that help is instant."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn, TextIO

import typer

from ..models import InputError

COMMANDS = (
    "serve",
    "list",
    "describe",
    "new",
    "run",
    "sweep",
    "compare",
    "sensitivity",
    "fit",
    "replicate",
    "export",
    "table",
)
"""Each is the function of that name in the module of that name."""

BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"innolab {version('innolab')}")
        raise typer.Exit


def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Papers on innovation and growth as models to play with. With no command, opens the dashboard."""


def build_app(commands: Sequence[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback()(_about)
    for name in commands:
        app.command(name)(getattr(import_module(f".{name}", __package__), name))
    return app


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        _allow_greek(stream)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop as tidily as for Ctrl-C
    try:
        sys.exit(_status(words))
    finally:
        signal.signal(signal.SIGTERM, before)
        if arguments is None:
            gc.freeze()  # the process is ending: spare it a last search of everything for garbage


def _allow_greek(stream: TextIO) -> None:
    """Windows gives pipes and files a code page without Greek. A narrow terminal shows ? instead."""
    if hasattr(stream, "reconfigure"):
        chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
        stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="replace")


def _status(words: list[str]) -> int:
    """Run a command and turn whatever stops it into one line and an exit status."""
    try:
        command = typer.main.get_command(build_app(words[:1] if words[0] in COMMANDS else COMMANDS))
        with command.make_context("innolab", words) as context:
            command.invoke(context)
        sys.stdout.flush()
    except typer.Exit as stop:
        return stop.exit_code
    except (KeyboardInterrupt, typer.Abort) as stop:
        return _fail(" ".join(["Interrupted.", *getattr(stop, "__notes__", [])]), INTERRUPTED)
    except BrokenPipeError:
        _drop_output()
        return PIPE_CLOSED
    except OSError as error:
        _drop_output()
        return _fail(f"{error.filename or 'Cannot write the results'}: {error.strerror or error}.", BAD_INPUT)
    except Exception as error:
        # A usage error. Its class is click's in older releases of typer and typer's own in newer ones.
        if hasattr(error, "format_message"):
            helper = f"innolab {words[0]} --help" if words[0] in COMMANDS else "innolab --help"
            message = error.format_message().strip()
            return _fail(f"{message}{'' if message[-1:] in '.?)' else '.'} See '{helper}'.", BAD_INPUT)
        if not isinstance(error, InputError):
            raise
        return _fail(str(error), BAD_INPUT)
    return 0


def _fail(message: str, status: int) -> int:
    print(" ".join(message.split()), file=sys.stderr)
    return status


def _drop_output() -> None:
    """Python flushes standard output as it exits, which would fail again, with a traceback."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
