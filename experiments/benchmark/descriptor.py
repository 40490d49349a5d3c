#!/usr/bin/env python3
"""The accuracy of descriptor systems.

    descriptor.py mixed [COUNT]    analyze systems that were mixed from known parts; 120 by default
    descriptor.py fits             fit snapshots without and with noise, beside the equivalent ordinary systems
"""
import csv
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy import io, linalg

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"


def phdmd(*words: object) -> str:
    return subprocess.run([PHDMD, *map(str, words)], capture_output=True, text=True, check=True).stdout


def mixed_error(folder: Path, seed: int) -> float:
    """The largest relative error of the H2 norm, D and L; infinite if the index or the finite order is wrong."""
    random = np.random.default_rng(seed)
    index, n, m = seed % 3, random.integers(1, 25), random.integers(1, 4)
    given, constrained = random.integers(1, 8) * (index > 0), random.integers(1, 4) * (index == 2)
    skew, loss = random.normal(size=(2, n, n))
    a = skew - skew.T - 0.3 * loss @ loss.T / n - 0.05 * np.eye(n)
    b, direct, factor = (random.normal(size=(rows, m)) for rows in (n, given, constrained))
    one, zero = np.eye(constrained), np.zeros((constrained, constrained))
    whole_e = linalg.block_diag(np.eye(n), np.zeros((given, given)), one, zero)
    whole_a = linalg.block_diag(a, -np.eye(given), np.block([[zero, one], [-one, zero]]))
    whole_b = np.vstack([b, direct, 0 * factor, factor])
    left, right = (random.normal(size=whole_e.shape) * 10 ** random.uniform(-3, 3, len(whole_e)) for _ in range(2))
    left, rate = right if seed % 2 else left, 10 ** random.uniform(-3, 3)
    file = folder / f"{seed}.mat"
    io.savemat(file, dict(E=left.T @ whole_e @ right / rate, A=left.T @ whole_a @ right, B=left.T @ whole_b, C=whole_b.T @ right))
    found = json.loads(phdmd("analyze", file, "--json"))
    if (found["index"], found["finite_order"]) != (index, n):
        return np.inf
    h2 = np.sqrt(rate * np.trace(b.T @ linalg.solve_continuous_lyapunov(a, -b @ b.T) @ b))
    parts = (("h2", h2), ("feedthrough_matrix", direct.T @ direct), ("improper", factor.T @ factor / rate))
    return max(np.abs(np.array(found[key]) - true).max() / (np.abs(true).max() or 1) for key, true in parts)


def write_ordinary(descriptor: Path, target: Path) -> None:
    """Eliminates the algebraic variables and the constrained states, which leaves the other states their meaning."""
    e, a, b, c, d = (io.loadmat(descriptor)[name] for name in "EABCD")
    n, m = b.shape
    multipliers = [i for i in range(n) if e[i, i] == 0 and a[i, i] == 0]
    constrained = [j for i in multipliers for j in range(n) if e[j, j] > 0 and a[i, j] != 0]
    free = [i for i in range(n) if e[i, i] > 0 and i not in constrained]
    shift = np.eye(n + m)
    shift[np.ix_(free, constrained)] = -np.linalg.solve(e[np.ix_(free, free)], e[np.ix_(free, constrained)])
    k = shift.T @ np.block([[a, b], [-c, -d]]) @ shift
    kept, rest = free + list(range(n, n + m)), [i for i in range(n) if i not in free]
    k = k[np.ix_(kept, kept)] - k[np.ix_(kept, rest)] @ np.linalg.solve(k[np.ix_(rest, rest)], k[np.ix_(rest, kept)])
    values, vectors = np.linalg.eigh(-(k + k.T) / 2)
    j, r, size = (k - k.T) / 2, (vectors * np.maximum(values, 0)) @ vectors.T, len(free)
    blocks = dict(J=j[:size, :size], G=j[:size, size:], N=j[size:, size:], R=r[:size, :size], P=r[:size, size:], S=r[size:, size:])
    io.savemat(target, dict(blocks, H=e[np.ix_(free, free)]))


def fits(folder: Path) -> None:
    slow = dict(input=["multisine(t, 0.01, 0.5, 40, 1)"], duration=400, step=0.1)
    fast = dict(input=["multisine(t, 0.1, 6, 40, 1)", "multisine(t, 0.13, 5.7, 40, 2)"], duration=40, step=0.01)
    circuit = ["rcl-circuit", "--option", "cells=10", "--option"]
    systems = {"index 1": ([*circuit, "index=1"], slow), "index 2": ([*circuit, "index=2"], slow), "pipe": (["wave-network"], fast)}
    problems = []
    for name, (words, training) in systems.items():
        descriptor, ordinary = folder / f"{name}.mat", folder / f"{name}, ordinary.mat"
        phdmd("export", *words, "--out", descriptor)
        write_ordinary(descriptor, ordinary)
        noisy = dict(training, **{"relative-noise": 1e-3})
        problems.append(dict(label=f"{name}, no noise", model=dict(type="file", path=str(descriptor)), training=training, repetitions=1))
        problems += [dict(label=file.stem, model=dict(type="file", path=str(file)), training=noisy) for file in (descriptor, ordinary)]
    solvers = ["phdmd", dict(type="phdmd", label="refined", refine=True)]
    study = dict(problems=problems, solvers=solvers, metrics=["h2"], diagnose=False, repetitions=20, save=[])
    (folder / "study.yaml").write_text(json.dumps(study))
    phdmd("run", folder / "study.yaml", "--out", folder / "results")
    with open(folder / "results" / "summary.csv") as table:
        for row in csv.DictReader(table):
            print(f"{row['problem']}, {row['solver']}: median H2 error {float(row['h2_error_median']):.2g}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        if sys.argv[1:2] == ["mixed"]:
            with ThreadPoolExecutor(2) as pool:
                errors = list(pool.map(lambda seed: mixed_error(Path(name), seed), range(int((sys.argv[2:] or [120])[0]))))
            print(f"{len(errors)} systems: median error {np.median(errors):.1e}, largest {max(errors):.1e}")
        elif sys.argv[1:] == ["fits"]:
            fits(Path(name))
        else:
            sys.exit(__doc__)
