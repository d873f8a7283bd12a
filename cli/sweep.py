"""`innolab sweep`: outcomes over a grid of one or two parameters."""

from typing import TYPE_CHECKING, Annotated

import typer

from .console import say
from .options import (
    Force,
    Out,
    OutcomeName,
    Plot,
    Runs,
    Scheduler,
    Summary,
    Workers,
    takes_scenario,
    variations,
)

if TYPE_CHECKING:
    from ..experiments.scenarios.scenario import Scenario
    from ..experiments.studies.study import Study

_VARY = "Once or twice. Or NAME=A,B,C for a list of values, or NAME alone for its slider's range."


@takes_scenario
def sweep(
    scenario: "Scenario",
    vary: Annotated[list[str] | None, typer.Option(metavar="NAME=START:STOP:COUNT", help=_VARY)] = None,
    runs: Runs = 20,
    out: Out = None,
    summary: Summary = None,
    plot: Plot = None,
    outcome: OutcomeName = None,
    force: Force = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
) -> None:
    """Vary one or two parameters and write each run's outcomes."""
    from ..experiments.studies.sweep import Sweep
    from ..models import InputError
    from .delivery import Delivery

    if not vary:
        raise InputError("Say what to vary: add --vary NAME=START:STOP:COUNT.")
    study = Sweep(scenario, variations(vary), runs)
    say_understood(study, vary)
    Delivery(study, out, summary, plot, outcome, force).run(workers, scheduler, study.table, study.summary)


def say_understood(study: "Study", vary: list[str] | None) -> None:
    """Show how the numbers of each --vary were read, unless they could hardly be read otherwise."""
    from ..models.typed import understood

    for factor, text in zip(study.factors, variations(vary).values(), strict=False):
        if text and ":" in text:
            notes = [understood(end, factor.spec.read(end)) for end in text.split(":")[:2]]
        else:
            notes = [understood(text, factor.spec.read_list(text))] if text else []
        if any(notes):
            say(" ".join(filter(None, [f"Note: {factor.name}:", *notes])))
