"""python -m benchmarks [NAME ...]"""

import sys

from . import batches, daily_files, files, single, solver, sweeps

BENCHMARKS = {
    "solver": solver.run,
    "sweeps": sweeps.run,
    "memory": sweeps.memory,
    "batches": batches.run,
    "files": files.run,
    "daily_files": daily_files.run,
    "cluster": sweeps.cluster,
    "single": single.run,
}

if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
    sys.exit(f"No benchmark is named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}.")
print("| what | measured | ratio | target |\n|---|---|---|---|")
for name in sys.argv[1:] or BENCHMARKS:
    BENCHMARKS[name]()
