"""Speed, as ratios taken in one run. `python -m benchmarks` prints them all; see docs/performance.md."""
