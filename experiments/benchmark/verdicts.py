#!/usr/bin/env python3
"""Checks that the verdict `good` is true, on seeded problems of all three kinds of data, half of them with a fault.

A model's error is measured against the true system within the band that fit.json gives. For a frequency response it is
the root mean square of the relative error, or of that in S, on eight times the measured frequencies and at the model's
own resonances. For a log it is the relative H2 error in the band. The exit status is 1 if a target is missed.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import scipy.io
import scipy.linalg

from verdict_problems import Problem, problem, response, waves

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
TOO_FAR = 0.1
CODES = {"integral": {"active", "output-form"}}  # the notes that name a fault, where they have another name


def error_in_band(case: Problem, folder: Path, band: list[float]) -> float:
    stored = scipy.io.loadmat(folder / "model.mat")
    a, b, c, d, e = (np.asarray(stored[name], float) for name in "ABCDE")
    logarithmic = case.frequencies is None
    nodes = np.geomspace(*band, 200) if logarithmic else np.sort(case.frequencies)
    fine = np.interp(np.arange(0, len(nodes) - 1, 1 / 8), np.arange(len(nodes)), nodes)
    peaks = [(p.imag + k * p.real) / (2 * np.pi) for p in scipy.linalg.eigvals(a, e) for k in (-3, -1, 0, 1, 3)]
    hertz = np.unique(np.r_[fine, [f for f in peaks if fine[0] < f < fine[-1]]])
    widths = np.gradient(hertz if logarithmic else np.interp(hertz, nodes, np.arange(len(nodes))))
    own = response(a, b, c, d, e)(2j * np.pi * hertz)
    own = waves(own) if case.scattering else own
    errors = []
    for truth in case.truths:
        wanted = truth(2j * np.pi * hertz)
        squares, sizes = (np.linalg.norm(v, axis=(1, 2)) ** 2 for v in (own - wanted, wanted))
        shares = widths if logarithmic or case.scattering else widths / sizes
        errors.append(np.sqrt(shares @ squares / (shares @ sizes)))
    return max(errors)


def outcome(kind: str, fault: str, case: Problem, out: Path) -> dict:
    row = {"kind": kind, "fault": fault, "family": case.family, "good": False, "named": False}
    if (out / "fit.json").exists():
        fit = json.loads((out / "fit.json").read_text())
        codes = {note["code"] for note in fit["diagnostics"]}
        row |= {"good": fit["trust"] == "good", "codes": codes, "named": bool(codes & CODES.get(fault, {fault}))}
        row |= {"error": error_in_band(case, out, fit["band"]), "expected": fit["expected_error"]}
        row |= {"orders": (fit["order"], case.order)}
    return row


def run(seed: int, index: int) -> dict:
    with tempfile.TemporaryDirectory() as name:
        kind, fault, case = problem(seed, index, Path(name))
        command = [PHDMD, "fit", *case.arguments, "--out", Path(name) / "out"]
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
        if done.returncode != 0:
            print(f"problem {index} gave no model: {done.stderr.splitlines()[-1]}", file=sys.stderr)
        return outcome(kind, fault, case, Path(name) / "out")


def summarise(rows: list[dict]) -> bool:
    groups = defaultdict(list)
    for row in rows:
        groups[row["kind"], row["fault"] or "none"].append(row)
    print("data         fault         problems  good  good, but over 10% off  fault named")
    for (kind, fault), group in sorted(groups.items()):
        good = [row for row in group if row["good"]]
        wrong, named = sum(row["error"] > TOO_FAR for row in good), sum(row["named"] for row in group)
        print(f"{kind:12} {fault:13} {len(group):8} {len(good):5} {wrong:23} {named if fault != 'none' else '':>12}")
    good, clean = [row for row in rows if row["good"]], [row for row in rows if not row["fault"]]
    wrong, trusted = sum(row["error"] > TOO_FAR for row in good), [row for row in clean if row["good"]]
    ratios = np.percentile([row["error"] / row["expected"] for row in trusted], [5, 50, 95])
    orders = [row["orders"] for row in trusted if row["kind"] != "states" and row["orders"][1]]
    print(f"{wrong} of {len(good)} good models are over 10% off (target: at most 1%)")
    print(f"{len(trusted)} of {len(clean)} clean problems are good (target: at least 95%)")
    print("their actual error over the expected one: median {1:.2f}, 5% to 95% {0:.2f} to {2:.2f}".format(*ratios))
    print(f"the chosen order is the true one in {sum(own == true for own, true in orders)} of {len(orders)}")
    return wrong <= 0.01 * len(good) and len(trusted) >= 0.95 * len(clean)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026)
    parser.add_argument("--count", type=int, default=336)
    options = parser.parse_args()
    subprocess.run([PHDMD, "--version"], check=True, capture_output=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(0 if summarise(list(pool.map(lambda index: run(options.seed, index), range(options.count)))) else 1)
