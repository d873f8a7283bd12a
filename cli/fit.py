"""`innolab fit`: the settings that do best, or that bring outcomes to targets."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .console import say, show_table
from .options import Force, Plot, Scheduler, Workers, takes_scenario, variations, whole_option
from .sweep import say_understood

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario
    from ..experiments.studies.fit import Fit

_AIM = "What to aim for"
_VARY = "Repeatable. Or NAME=A,B,C, or NAME alone for all that its slider offers."
_HIGHEST = typer.Option(
    "--maximise", "--maximize", metavar="OUTCOME", help="Make it highest.", rich_help_panel=_AIM
)
_LOWEST = typer.Option(
    "--minimise", "--minimize", metavar="OUTCOME", help="Make it lowest.", rich_help_panel=_AIM
)
_TARGET = typer.Option(metavar="OUTCOME=VALUE", help="Bring it to a value; repeatable.", rich_help_panel=_AIM)
_LIMIT = typer.Option(
    metavar='"OUTCOME<=VALUE"', help="A limit, or with >=; repeatable.", rich_help_panel=_AIM
)


@takes_scenario
def fit(
    scenario: "Scenario",
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=LOW:HIGH", help=_VARY)] = None,
    maximise: Annotated[list[str] | None, _HIGHEST] = None,
    minimise: Annotated[list[str] | None, _LOWEST] = None,
    target: Annotated[list[str] | None, _TARGET] = None,
    subject_to: Annotated[list[str] | None, _LIMIT] = None,
    budget: Annotated[int, whole_option("--budget", "N", "The most runs in all.")] = 2000,
    runs: Annotated[
        int | None, whole_option("--runs", "R", "Seeds a setting: 10, or fewer on a small budget.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The best scenario, as .toml. Without it, it is printed."),
    ] = None,
    summary: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also save the outcomes of the best and its rivals.")
    ] = None,
    runs_out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also save each run's settings and outcomes.")
    ] = None,
    plot: Plot = None,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Search for the best settings, or for those that meet targets, and write them as a scenario."""
    from ..models import InputError

    if not vary:
        raise InputError("Say what to vary: add --vary NAME=LOW:HIGH.")
    if len(maximise or ()) + len(minimise or ()) + bool(target) != 1:
        raise InputError("Say what to aim for, in one way: one --maximise, one --minimise, or any --target.")
    out = None if out == Path("-") else out
    from ..experiments.scenarios.files import check_writable, write_atomic
    from ..experiments.studies.fit import Fit
    from .delivery import Delivery

    study = Fit(
        scenario,
        variations(vary),
        maximise=maximise[0] if maximise else None,
        minimise=minimise[0] if minimise else None,
        targets=target or (),
        subject_to=subject_to or (),
        budget=budget,
        runs=runs,
    )
    if out:
        if out.suffix.lower() not in (".toml", ""):
            raise InputError("--out is a scenario file: end its name in .toml. For a table, use --summary.")
        if out.resolve() in {path.resolve() for path in (summary, runs_out) if path}:
            raise InputError("Two results cannot go to the same file: give each its own name.")
        check_writable(out, force)
    delivery = Delivery(study, runs_out, summary, plot, None, force)
    delivery.out = out  # the journal goes beside the scenario
    say_understood(study, vary)
    with delivery.running(workers, scheduler) as options:
        study.run(**options)
        if not study.verdicts:
            raise InputError(" ".join(study.notes()))
        if out:
            write_atomic(out, study.best_file(), force)
        if runs_out:
            study.save(study.table(), runs_out, force)
        delivery.save_rest(study.summary)
    if not out:
        sys.stdout.buffer.write(study.best_file().encode())
        sys.stdout.flush()
    _show_answer(study)
    if runs_out:
        say(f"Every run is in {runs_out}.")
    delivery.report()


def _show_answer(study: "Fit") -> None:
    from ..experiments.studies.findings import finalists
    from ..experiments.studies.fit_report import wanted
    from ..models.typed import write

    shown = finalists(study)
    settings = " ".join(f"{name}={write(value)}" for name, value in study.best_values.items())
    say(f"{wanted(study.report())}.\nBest after {study.total:,} runs: {settings}")
    show_table([shown.headings, *shown.rows], sys.stderr, shown.title, shown.numbers_from)
