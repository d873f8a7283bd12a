"""Results as CSV and Parquet, together with what is needed to make them again."""

import codecs
import io
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from ...models.core import InputError, Spec, quote
from ..scenarios.files import check_writable, open_atomic, safe_cell, write_atomic
from ..scenarios.link import to_link
from ..scenarios.scenario import Scenario
from ..scenarios.scenario_file import to_toml

if TYPE_CHECKING:
    import pandas as pd

ROW_GROUP_BYTES = 8_000_000
_LONGEST_LINK = 500
_FORMATS = {".parquet": "parquet", ".pq": "parquet", ".csv": "csv", ".txt": "csv", "": "csv"}
_COMPANION = "# Written by innolab beside a table of results. Checksum "


def departures(scenarios: Iterable[Scenario]) -> list[Spec]:
    """The fitted values and additions that act at some time in any of these scenarios."""
    found: dict[str, Spec] = {}
    for scenario in scenarios:
        with suppress(InputError):  # an invalid point of a sweep has no results to mark
            params = scenario.params
            found |= {spec.name: spec for spec in params.departures()}
            for change in scenario.changes:
                params = params.updated(change.values)
                found |= {spec.name: spec for spec in params.departures()}
    return list(found.values())


def provenance(scenario: Scenario, experiment: Mapping[str, Any], marked: list[Spec]) -> dict[str, str]:
    """A table's metadata. The scenario is in TOML, ready to be saved and run."""
    return {
        "innolab.version": version("innolab"),
        "innolab.scenario": to_toml(scenario),
        "innolab.experiment": json.dumps(experiment),
        "innolab.departures": json.dumps({spec.name: str(spec.source) for spec in marked}),
    }


def origin(scenario: Scenario, marked: list[Spec]) -> dict[str, str]:
    """The fitted values and additions, and the scenario's address unless it is too long to repeat."""
    link = ""
    with suppress(InputError):
        link = to_link(scenario)
    names = " ".join(spec.name for spec in marked)
    return {"departures": names, "scenario": link if len(link) <= _LONGEST_LINK else ""}


def stamped(table: "pd.DataFrame", kind: str, origins: Mapping[str, Any]) -> pa.Table:
    """A CSV table is often passed on alone, so its last columns say where it came from."""
    if kind == "csv":
        table = table.assign(**origins, version=version("innolab"))
    return pa.Table.from_pandas(table, preserve_index=False)


def for_excel(text: bytes) -> bytes:
    """UTF-8 text with the mark without which Excel garbles it. Plain ASCII needs none, and gets none."""
    return text if text.isascii() else codecs.BOM_UTF8 + text


def to_bytes(table: pa.Table, kind: str, metadata: Mapping[str, str]) -> bytes:
    file = io.BytesIO()
    write_tables([table], file, kind, metadata)
    return file.getvalue()


def table_format(path: Path) -> str:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot write a table as {quote(path.suffix)}: end the name in .csv or .parquet.")
    return _FORMATS[path.suffix.lower()]


def check_destination(path: Path, overwrite: bool) -> None:
    """Refuse now what `save_tables` would refuse after the work."""
    check_writable(path, overwrite)
    if companion := _companion(path):
        check_writable(companion, overwrite or _is_unedited(companion))


def save_tables(
    tables: Iterable[pa.Table], path: Path, metadata: Mapping[str, str], overwrite: bool = False
) -> None:
    """Write the whole file or nothing. A CSV file has no room for metadata, which goes in FILE.toml."""
    check_destination(path, overwrite)
    with open_atomic(path, overwrite) as file:
        write_tables(tables, file, table_format(path), metadata, excel=not is_stream(path))
    if companion := _companion(path):
        write_atomic(companion, companion_text(metadata), overwrite=True)


def write_tables(
    tables: Iterable[pa.Table], file: IO[bytes], kind: str, metadata: Mapping[str, str], excel: bool = False
) -> None:
    """Write tables with the same columns as one, holding only a few at a time. See `for_excel`."""
    if kind == "csv":
        for number, table in enumerate(tables):
            rows = pa.BufferOutputStream()
            pyarrow.csv.write_csv(_as_text(table), rows, pyarrow.csv.WriteOptions(include_header=False))
            text = rows.getvalue()
            if number == 0:  # Arrow would put the names in quotes
                text = ",".join(table.column_names).encode() + b"\n" + text.to_pybytes()
                text = for_excel(text) if excel else text
            file.write(text)
        return
    writer = None
    try:
        for group in _row_groups(tables):
            writer = writer or pyarrow.parquet.ParquetWriter(file, group.schema.with_metadata(metadata))
            writer.write_table(group)
    finally:
        if writer:
            writer.close()


def companion_text(metadata: Mapping[str, str]) -> str:
    """A scenario file, with the rest of the metadata in its opening comments."""
    notes = [f"# {key} = {text}\n" for key, text in metadata.items() if key != "innolab.scenario"]
    body = "".join(notes) + metadata["innolab.scenario"]
    return f"{_COMPANION}{zlib.crc32(body.encode())}\n{body}"


def is_stream(path: Path) -> bool:
    """Whether this is a pipe, a device or a name like /dev/stdout, beside which nothing can be kept."""
    return path.parent in (Path("/dev"), Path("/dev/fd")) or (path.exists() and not path.is_file())


def _companion(path: Path) -> Path | None:
    is_file = table_format(path) == "csv" and not is_stream(path)
    return path.with_name(path.name + ".toml") if is_file else None


def _is_unedited(companion: Path) -> bool:
    """One that has outlived its table may be replaced, unless someone has since made it their own."""
    with suppress(OSError):
        first, _, body = companion.read_bytes().partition(b"\n")
        return first == f"{_COMPANION}{zlib.crc32(body)}".encode()
    return False


def _as_text(table: pa.Table) -> pa.Table:
    """`table` with no cell that a spreadsheet would take for a formula."""
    for position, field in enumerate(table.schema):
        if pa.types.is_string(field.type) or pa.types.is_large_string(field.type):
            cells = [safe_cell(cell) if cell else None for cell in table.column(position).to_pylist()]
            table = table.set_column(position, field.name, pa.array(cells, pa.string()))
    return table


def _row_groups(tables: Iterable[pa.Table]) -> Iterator[pa.Table]:
    group, size = [], 0
    for table in tables:
        group.append(table)
        size += table.nbytes
        if size > ROW_GROUP_BYTES:
            yield pa.concat_tables(group)
            group, size = [], 0
    if group:
        yield pa.concat_tables(group)
