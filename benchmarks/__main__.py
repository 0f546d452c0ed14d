"""python -m benchmarks [NAME ...] [--trial FILE]"""

from argparse import ArgumentParser
from pathlib import Path

from . import batches, daily, daily_files, files, single, solver, sweeps, trial

BENCHMARKS = {
    "solver": solver.run,
    "sweeps": sweeps.run,
    "memory": sweeps.memory,
    "batches": batches.run,
    "files": files.run,
    "cluster": sweeps.cluster,
    "single": single.run,
    "daily": daily.peers,
    "suppliers": daily.suppliers,
    "growth": daily.growth,
    "daily_files": daily_files.run,
}

parser = ArgumentParser("python -m benchmarks", description="With no argument, all but the trial are run.")
parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
parser.add_argument("--trial", type=Path, metavar="FILE", help="run the shop trial on this file of daily items")
arguments = parser.parse_args()
if unknown := set(arguments.names) - BENCHMARKS.keys():
    parser.error(f"no benchmark is named {', '.join(unknown)}; choose from {', '.join(BENCHMARKS)}")

print("| what | measured | ratio | target |\n|---|---|---|---|")
for name in arguments.names or (() if arguments.trial else BENCHMARKS):
    BENCHMARKS[name]()
if arguments.trial:
    trial.run(arguments.trial)
