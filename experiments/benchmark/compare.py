#!/usr/bin/env python3
"""Times phdmd and the NumPy baseline in turn, as whole processes, on the same work.

    compare.py [ROUNDS]    the poroelastic study, the 450-model sweep and siso-msd (default: 5 rounds)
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
from typing import NamedTuple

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


def baseline(job: str, threads: int) -> Cost:
    return measure([sys.executable, str(HERE / "numpy_baseline.py"), job], OPENBLAS_NUM_THREADS=str(threads))


def median(costs: list[Cost]) -> Cost:
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def compare(rounds: int) -> None:
    print(f"{'':12} {'phdmd':>17}   {'baseline':>17}  threads  ratio   (median time, peak memory)")
    for name, job, study in (("poroelastic", "poro", PORO), ("sweep", "sweep", SWEEP)):
        threads = min(sorted({1, os.cpu_count() or 1}), key=lambda count: baseline(job, count).seconds)
        pairs = [(ours(*study)[0], baseline(job, threads)) for _ in range(rounds)]
        we, they = (median(list(side)) for side in zip(*pairs))
        print(f"{name:12} {we}   {they}  {threads:7}  {we.seconds / they.seconds:5.2f}", flush=True)
    print(f"{'siso-msd':12} {median([ours('siso-msd')[0] for _ in range(rounds)])}")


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
    if argument != "growth" and not argument.isdigit():
        sys.exit(__doc__)
    ours("siso-msd")  # Builds the jar and the class archive, and unpacks OpenBLAS.
    if argument == "growth":
        growth()
    else:
        compare(int(argument))
