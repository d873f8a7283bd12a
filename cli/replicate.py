"""`innolab replicate`: rerun the papers' experiments and judge every published result."""

import hashlib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .console import progress_bar, say
from .options import Force, Scheduler, Workers, whole_option

if TYPE_CHECKING:
    from ..experiments.replication.assessment import Assessment

REPORT, VERDICTS, JOURNALS = "report.html", "verdicts.csv", ".runs"


def replicate(
    out: Annotated[Path, typer.Option(metavar="DIR", help=f"The folder for {REPORT} and {VERDICTS}.")],
    models: Annotated[
        list[str] | None,
        typer.Argument(metavar="[MODEL]...", help="Ids from 'innolab list'; all if left out."),
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="A first look, with few runs.")] = False,
    runs: Annotated[
        int | None, whole_option("--runs", "N", "Runs of each setting, in place of the paper's count.")
    ] = None,
    ship: Annotated[
        bool, typer.Option("--ship", help="Also replace the result that the dashboard's Paper page shows.")
    ] = False,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    reading: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="printed, default or closest; repeatable. All if left out."),
    ] = None,
) -> None:
    """Rerun the papers' experiments and set the results beside the published ones. Resumes if interrupted."""
    from ..experiments.replication import get_paper, has_paper, shipped
    from ..experiments.replication.assess import assess
    from ..experiments.replication.plan import Effort
    from ..experiments.replication.report import report_html
    from ..experiments.replication.resume import run_cells
    from ..experiments.replication.verdicts_csv import verdicts_csv
    from ..experiments.running.runner import run_jobs
    from ..experiments.scenarios.files import write_atomic
    from ..models import REGISTRY, InputError

    effort = Effort(quick, runs)
    if ship and effort != Effort():
        raise InputError("A shipped result has the default run counts: leave out --quick and --runs.")
    run_jobs([], workers=workers, scheduler=scheduler)  # refuses bad options before anything is made
    declared = [get_paper(model) for model in dict.fromkeys(models or filter(has_paper, REGISTRY))]
    chosen = [paper.under(name) for paper in declared for name in reading or paper.readings]
    papers = list({(paper.model, paper.reading_name): paper for paper in chosen}.values())
    request = repr(([paper.model for paper in declared], effort, *(reading or ())))
    overwrite = _prepare(out, request, force)

    outcomes = []
    try:
        for paper in papers:
            journal = out / JOURNALS / f"{paper.model}.journal"
            with progress_bar(f"{paper.model}, {paper.reading_name}", effort.total(paper)) as progress:
                samples = run_cells(
                    paper, effort, journal, workers=workers, scheduler=scheduler, progress=progress
                )
            outcomes.append(assess(paper, samples, shipped.THEMES if ship else ("light",)))
            _announce(outcomes[-1])
    except KeyboardInterrupt as stop:
        stop.add_note("The finished runs are kept: the same command resumes.")
        raise

    write_atomic(out / VERDICTS, verdicts_csv(outcomes), overwrite)
    write_atomic(out / REPORT, report_html(outcomes), overwrite)
    write_atomic(out / JOURNALS / "receipt", _receipt(out, request), overwrite=True)
    if any(outcome.stamp.reduced for outcome in outcomes):
        say("With so few runs, numbers match too easily and true claims may fail.")
    say(f"Wrote {out / REPORT} and {out / VERDICTS}.")
    if ship:
        for paper, outcome in zip(papers, outcomes, strict=True):
            shipped.ship(paper, outcome)
        say(f"Shipped to {shipped.FOLDER}.")


def _prepare(out: Path, request: str, force: bool) -> bool:
    """Make the folder, and say whether its files may be replaced.

    Without --force they may only if this same request wrote them and nobody has touched them since.
    """
    from ..experiments.scenarios.files import check_writable
    from ..models import InputError

    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file: give --out a folder.")
    out.mkdir(parents=True, exist_ok=True)
    receipt = out / JOURNALS / "receipt"
    overwrite = force or (receipt.is_file() and receipt.read_bytes() == _receipt(out, request))
    for name in (REPORT, VERDICTS):
        check_writable(out / name, overwrite)
    receipt.parent.mkdir(exist_ok=True)
    return overwrite


def _receipt(out: Path, request: str) -> bytes:
    contents = [path.read_bytes() for path in (out / REPORT, out / VERDICTS) if path.is_file()]
    return hashlib.sha256(b"".join([request.encode(), *contents])).hexdigest().encode()


def _announce(outcome: "Assessment") -> None:
    tests, fits, stamp = outcome.counts("test"), outcome.counts("fit"), outcome.stamp
    say(
        f"{outcome.model}, {outcome.reading}: {tests['agree']} of {tests['all']} blind tests agree, "
        f"{tests['miss']} miss, {tests['not_run']} not run; "
        f"{fits['agree']} of {fits['all']} rows used to fit agree. "
        f"{stamp.runs:,} runs, {stamp.collapsed:,} collapsed, {stamp.failed:,} failed."
    )
    for problem in outcome.problems:
        say(f"  {problem}")
