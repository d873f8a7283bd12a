"""`innolab serve`: the dashboard."""

import gc
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..server.hosting import MAX_REQUESTS, MAX_TABS
from .options import whole_option


def serve(
    host: Annotated[str, typer.Option(help="0.0.0.0 lets a class connect over the network.")] = "127.0.0.1",
    port: Annotated[
        int | None, whole_option("--port", "PORT", "The first free one from 8765 if left out.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    root_path: Annotated[str, typer.Option(help="The sub-path behind a reverse proxy, such as /lab.")] = "",
    lessons: Annotated[Path | None, typer.Option(help="A folder of your own lessons.")] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(help="A name by which a proxy's visitors know this server. May be repeated."),
    ] = None,
    max_tabs: Annotated[
        int, whole_option("--max-tabs", "N", "How many tabs may be open at once.")
    ] = MAX_TABS,
    max_requests: Annotated[
        int, whole_option("--max-requests", "N", "Requests a minute from one address.")
    ] = MAX_REQUESTS,
    files: Annotated[
        list[str] | None,
        typer.Argument(metavar="[FILE.py]...", help="Models of your own, reloaded when saved."),
    ] = None,
) -> None:
    """Open the dashboard."""
    gc.disable()  # until the server is up: collecting among its imports would add most of a second
    try:
        from ..server import launch

        launch.serve(
            host,
            port,
            open_browser=not no_browser,
            root_path=root_path,
            lessons=lessons,
            say=lambda line: print(line, file=sys.stderr, flush=True),
            models=files or (),
            allowed_hosts=allow_host or (),
            max_tabs=max_tabs,
            max_requests=max_requests,
        )
    finally:
        gc.enable()
