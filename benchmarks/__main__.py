"""python -m benchmarks [PART...]"""

import os
import platform
import sys

import psutil

from innolab.models import all_models

from . import classroom, dashboard, engine, room, tables, waiting

PARTS = {
    "compiled": engine.compiled_against_plain,
    "overheads": engine.overheads,
    "compiling": engine.compiling,
    "scaling": engine.scaling,
    "workers": engine.two_workers,
    "startup": dashboard.startup,
    "frames": dashboard.frame_rates,
    "curves": dashboard.play_beside_curves,
    "server": dashboard.server_cpu,
    "first": waiting.first_start,
    "network": waiting.round_trip,
    "largest": dashboard.largest_populations,
    "hall": classroom.lecture_hall,
    "room": room.hundred_members,
    "tables": tables.reading_time,
    "class": classroom.load_run,
}


def busy_and_stolen() -> tuple[float, float]:
    """CPU seconds used so far, and those that a virtual machine's host has withheld."""
    times = psutil.cpu_times()
    return times.user + times.system + getattr(times, "nice", 0), getattr(times, "steal", 0)


if __name__ == "__main__":
    if strange := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"Unknown part {strange.pop()!r}. Choose from: {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for model in all_models():
        model(rng=1).run_model()  # compiles, if need be, outside any timing
    for part in sys.argv[1:] or PARTS:
        print(f"\n{(PARTS[part].__doc__ or '').splitlines()[0]}\n")
        before = busy_and_stolen()
        rows = PARTS[part]()
        header = next(rows)
        for row in (header, ["---"] * len(header)):
            print(f"| {' | '.join(row)} |")
        for row in rows:
            print(f"| {' | '.join(row)} |", flush=True)
        busy, stolen = (now - then for now, then in zip(busy_and_stolen(), before, strict=True))
        if stolen > 0.05 * busy:
            print(f"\nThe host withheld {stolen / (busy + stolen):.0%} of the CPU time asked for.")
