"""Studies of many runs: ensembles, sweeps, comparisons and sensitivity, with their statistics."""
