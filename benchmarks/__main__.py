"""python -m benchmarks [NAME ...]"""

import sys

from . import bulk, single, solver

BENCHMARKS = {
    "solver": solver.run,
    "sweeps": bulk.sweeps,
    "memory": bulk.memory,
    "batches": bulk.batches,
    "files": bulk.files,
    "cluster": bulk.cluster,
    "single": single.run,
}

if unknown := set(sys.argv[1:]) - BENCHMARKS.keys():
    sys.exit(f"No benchmark is named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}.")
print("| what | measured | ratio | target |\n|---|---|---|---|")
for name in sys.argv[1:] or BENCHMARKS:
    BENCHMARKS[name]()
