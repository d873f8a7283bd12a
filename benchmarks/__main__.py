"""python -m benchmarks [PART...]"""

import os
import platform
import sys

from innolab.models import all_models

from . import classroom, dashboard, engine

PARTS = {
    "compiled": engine.compiled_against_plain,
    "scaling": engine.scaling,
    "workers": engine.two_workers,
    "startup": dashboard.startup,
    "frames": dashboard.frame_rates,
    "server": dashboard.server_cpu,
    "class": classroom.load_run,
}

if __name__ == "__main__":
    if strange := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"Unknown part {strange.pop()!r}. Choose from: {', '.join(PARTS)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for model in all_models():
        model(rng=1).run_model()  # compiles, if need be, outside any timing
    for part in sys.argv[1:] or PARTS:
        print(f"\n{(PARTS[part].__doc__ or '').splitlines()[0]}\n")
        rows = PARTS[part]()
        header = next(rows)
        for row in (header, ["---"] * len(header)):
            print(f"| {' | '.join(row)} |")
        for row in rows:
            print(f"| {' | '.join(row)} |", flush=True)
