"""From a paper's cells to jobs, and from their results back to samples."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ...models.core import InputError
from ..running.jobs import Job, Result, run_seed
from .paper import Cell, Paper
from .samples import Sample

MAX_RUNS = 10_000


@dataclass(frozen=True)
class Effort:
    """How many runs a cell gets: the paper's count, a few if `quick`, or `runs` if that is given."""

    quick: bool = False
    runs: int | None = None

    def __post_init__(self) -> None:
        if self.runs is not None and not 2 <= self.runs <= MAX_RUNS:
            raise InputError(f"A cell cannot have {self.runs} runs: give a number from 2 to {MAX_RUNS:,}.")

    def count(self, cell: Cell) -> int:
        if cell.fixed:
            return cell.runs
        return self.runs or (cell.quick if self.quick else cell.runs)

    def total(self, paper: Paper) -> int:
        return sum(map(self.count, paper.cells.values()))


def job_of(cell: Cell, number: int) -> Job:
    """A run is the same whatever the effort, so a longer replication extends a shorter one."""
    scenario = cell.scenario.with_seed(run_seed(cell.scenario.seed, number))
    return Job(cell.vary(scenario, number) if cell.vary else scenario, cell.measure)


def each_run(paper: Paper, effort: Effort) -> Iterator[tuple[Cell, int]]:
    return ((cell, number) for cell in paper.cells.values() for number in range(effort.count(cell)))


def gather(paper: Paper, effort: Effort, results: Iterable[Result]) -> dict[str, Sample]:
    """Each cell's sample, from results in the order of `each_run`."""
    rest = iter(results)
    return {
        name: Sample(list(islice(rest, effort.count(cell))), cell.keep_collapsed)
        for name, cell in paper.cells.items()
    }
