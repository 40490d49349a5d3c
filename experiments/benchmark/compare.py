#!/usr/bin/env python3
"""Times phdmd and the NumPy baseline in turn, as whole processes, on the same work.

    compare.py [ROUNDS]    the poroelastic study and the 450-model sweep, then the studies as shipped (default: 5 rounds)
    compare.py meshes      fine meshes against sparse_baseline.py, and 140 cells without it
    compare.py files       phdmd alone: large data files, for which it needs 9 GB in the temporary folder
    compare.py growth      phdmd alone: more samples, more states, and the time to a given residual

Needs Linux or macOS, and NumPy and SciPy for the baseline.
"""

import csv
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, NamedTuple

HERE = Path(__file__).resolve().parent
LAUNCHER = HERE.parent.parent / "phdmd"
PAPER = HERE.parent / "configs" / "paper"
FGM = "{type: phdmd-fgm, max-iterations: 5, tolerance: 0}"
PORO = ["poroelastic", f"solvers=[{FGM}]", "metrics=[trajectory]"]
SWEEP = ["mimo-msd", f"solvers=[pod, oi, {FGM}]", "metrics=[h2]"]

# These two pin OpenBLAS to an older processor on some machines, and so slow both sides.
ENVIRONMENT = {k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s {self.megabytes:5.0f} MB"


def measure(command: list[str], **variables: str) -> Cost:
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, env=ENVIRONMENT | variables, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            log.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{log.read()}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def ours(study: str, *settings: str) -> tuple[Cost, list[dict[str, str]]]:
    """Runs a study into a fresh folder."""
    with tempfile.TemporaryDirectory() as folder:
        flags = [word for setting in settings for word in ("--set", setting)]
        cost = measure([str(LAUNCHER), "run", str(PAPER / f"{study}.yaml"), "--out", folder, *flags])
        with open(Path(folder) / "results.csv", encoding="utf-8") as results:
            return cost, list(csv.DictReader(results))


def baseline(job: str, threads: int, script: str = "numpy_baseline.py") -> Cost:
    return measure([sys.executable, "-B", str(HERE / script), job], OPENBLAS_NUM_THREADS=str(threads))


def median(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def compare(rounds: int) -> None:
    print(f"{'':12} {'phdmd':>17}   {'baseline':>17}  threads  ratio   (median time, peak memory)")
    for name, job, study in (("poroelastic", "poro", PORO), ("sweep", "sweep", SWEEP)):
        threads = min(sorted({1, os.cpu_count() or 1}), key=lambda count: baseline(job, count).seconds)
        pairs = [(ours(*study)[0], baseline(job, threads)) for _ in range(rounds)]
        we, they = (median(list(side)) for side in zip(*pairs))
        print(f"{name:12} {we}   {they}  {threads:7}  {we.seconds / they.seconds:5.2f}", flush=True)
    for study in ("siso-msd", "poroelastic", "mimo-msd"):
        print(f"{study:12} {median([ours(study)[0] for _ in range(rounds)])}   as shipped", flush=True)


def meshes() -> None:
    print(f"{'states':>7} {'phdmd':>17}   {'baseline':>17}   ratios")
    for cells in (30, 60, 140):
        we = ours(*PORO, f"model.cells={cells}", "order=40")[0]
        print(f"{5 * (cells + 1) ** 2:7} {we}", end="", flush=True)
        if cells <= 60:
            they = baseline(str(cells), os.cpu_count() or 1, "sparse_baseline.py")
            print(f"   {they}   {we.seconds / they.seconds:.2f}, {we.megabytes / they.megabytes:.2f}", end="")
        print(flush=True)


def files() -> None:
    # Another process makes each file, since a child starts with the peak memory of its parent.
    for name, states, samples, heap, flags in (
        ("log.csv", 20, 100_000, "128m", []),
        ("log.csv", 20, 1_000_000, "128m", []),
        ("snapshots.npy", 100_000, 5_000, "1g", ["--order", "50", "--step", "0.05", "--samples-in", "rows"]),
    ):
        with tempfile.TemporaryDirectory() as folder:
            file = str(Path(folder) / name)
            measure([sys.executable, str(HERE / "large_file.py"), file, str(states), str(samples)])
            command = [str(LAUNCHER), "fit", file, "--hamiltonian", "identity", "--no-diagnose", "--out", f"{folder}/fit"]
            cost = measure([*command, *flags], PHDMD_JAVA_OPTS=f"-Xmx{heap}")
            print(f"{name:14} {states:7} states {samples:8} samples, heap {heap:5} {cost}", flush=True)


def growth() -> None:
    for name, study in (("poroelastic", PORO), ("sweep", SWEEP)):
        for step in (0.04, 0.004):
            print(f"{name}, {round(400 / step):6} samples  {ours(*study, f'training.step={step}')[0]}", flush=True)
    for cells in (7, 13, 18):
        print(f"poroelastic, n = {5 * (cells + 1) ** 2:4}  {ours(*PORO, f'model.cells={cells}')[0]}", flush=True)
    print("n = 100, noise 1e-6: solver, steps, f, solver seconds")
    solvers = [("phdmd", cap) for cap in (1, 5, 20, 50, 5000)] + [("phdmd-fgm", cap) for cap in (5, 300, 3000)]
    for solver, cap in solvers:
        tolerance = ", tolerance: 0" if solver == "phdmd-fgm" else ""
        choice = f"solvers=[{{type: {solver}, max-iterations: {cap}{tolerance}}}]"
        row = ours("mimo-msd", choice, "order=full", "training.noise=1e-6", "metrics=[]")[1][0]
        print(f"{solver:10} {row['iterations']:>5}  {float(row['residual']):.6e}  {float(row['fit_seconds']):.2f}")


if __name__ == "__main__":
    argument = sys.argv[1] if len(sys.argv) > 1 else "5"
    modes: dict[str, Callable[[], None]] = {"growth": growth, "meshes": meshes, "files": files}
    if argument not in modes and not argument.isdigit():
        sys.exit(__doc__)
    ours("siso-msd")  # Builds the jar and the class archive, and unpacks OpenBLAS.
    modes.get(argument, lambda: compare(int(argument)))()
