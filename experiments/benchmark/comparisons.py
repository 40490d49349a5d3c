#!/usr/bin/env python3
"""Checks of commands and of the statistics that compare solvers, through whole studies.

    comparisons.py overhead              what the framework adds to a call of a command
    comparisons.py scipy                 comparisons.csv against SciPy 1.15 or later, with ties and failures
    comparisons.py calibration [STUDIES] false winners and coverage, for two equally good solvers
"""
import csv
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from scipy import io, stats

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
LAG = "model: {type: file, path: truth.mat}\ntraining: {input: ['sin(t)'], duration: 1, step: 0.1, noise: 0.001}\nsave: []\n"
# Answers with one of the models in a folder, by a checksum of its name and of the data after the MAT file's header.
PICK = '#!/bin/sh\nsum=$({ echo "$1"; tail -c +129 "$4"; } | md5sum | cut -c1-7)\ncp "$2/$((0x$sum % $3)).mat" "$5"\n'


def study(folder: Path, configs: dict[str, str]) -> None:
    for name, text in configs.items():
        (folder / f"{name}.yaml").write_text(text)
    out = folder / "results" / (next(iter(configs)) if len(configs) == 1 else "")
    words = [PHDMD, "run", *(folder / f"{name}.yaml" for name in configs), "--allow-commands", "--out", out]
    done = subprocess.run(words, capture_output=True, text=True)
    if "Report: " not in done.stdout:
        sys.exit(done.stderr)


def table(folder: Path, name: str, file: str) -> list[dict[str, str]]:
    with open(folder / "results" / name / file, newline="") as rows:
        return list(csv.DictReader(rows))


def picking(folder: Path, label: str, models: list[tuple[float, float] | None]) -> str:
    """A solver that answers with gain / (s + rate) for a random (gain, rate) of the list, and fails at None."""
    (folder / label).mkdir()
    for k, model in enumerate(models):
        if model is not None:
            io.savemat(folder / label / f"{k}.mat", {"A": -float(model[1]), "B": float(model[0]), "C": 1.0})
    return f"{{type: command, label: {label}, run: [sh, pick.sh, {label}, {label}, {len(models)}]}}"


def overhead(folder: Path) -> None:
    for name, model, steps in (("small", "mass-spring-damper", 100), ("large", "{type: mass-spring-damper, cells: 50}", 10000)):
        (folder / "copy.sh").write_text('cp truth.mat "$2"\n')
        training = f"{{input: ['sin(t)'], duration: {steps * 0.04}, step: 0.04, noise: 0.001}}"
        solver = "{type: command, run: [sh, copy.sh]}"
        study(folder, {name: f"model: {model}\ntraining: {training}\nsolvers: [{solver}]\nmetrics: [h2]\nsave: []\nrepetitions: 200"})
        calls = [float(row["fit_seconds"]) for row in table(folder, name, "results.csv")]
        bare = []
        for _ in range(50):
            start = time.perf_counter()
            subprocess.run(["sh", "copy.sh", "data.mat", "model.mat"], cwd=folder, check=True)
            bare.append(time.perf_counter() - start)
        added = [1e3 * (seconds - statistics.median(bare)) for seconds in calls]
        print(f"{name}, {steps} steps: {np.median(added):.1f} ms added, {np.percentile(added, 95):.1f} ms at the 95th percentile")


def against_scipy(folder: Path) -> None:
    random = np.random.default_rng(1)
    smooth = [(1 + error, 1) for error in random.lognormal(-3, 1, 500)]
    coarse = [(1 + 2.0**-k, 1) for k in range(1, 5)]
    pools = {"base": coarse, "tied": coarse, "smooth": smooth, "failing": [*coarse, None], "unstable": [*smooth[:9], (1, -1)]}
    solvers = ", ".join(picking(folder, label, models) for label, models in pools.items())
    problems = ", ".join(f"{{label: p{n}, repetitions: {n}, seed: {n}}}" for n in (3, 6, 10, 13, 14, 25, 50, 51, 90))
    configs = {base: f"{LAG}solvers: [{solvers}]\nmetrics: [h2]\nbaseline: {base}\nproblems: [{problems}]" for base in ("base", "failing")}
    study(folder, configs)
    count, worst = 0, 0.0
    for name in configs:
        errors = defaultdict(list)
        for row in table(folder, name, "results.csv"):
            errors[row["problem"], row["solver"]].append(float(row["h2_error"] or "inf"))
        rows = [row for row in table(folder, name, "comparisons.csv") if row["p_value"]]
        expected = []
        for row in rows:
            with np.errstate(invalid="ignore"):
                logs = np.round(np.log(errors[row["problem"], row["solver"]]) - np.log(errors[row["problem"], name]), 11)
            finite = logs[np.isfinite(logs)]
            values = {"p_value": stats.wilcoxon(np.where(np.isnan(logs), 0, logs)).pvalue}
            if len(finite) > 0:
                values["finite_ratio"] = stats.gmean(np.exp(finite))
            if len(finite) > 1 and not np.isinf(logs).any():
                low, high = np.exp(stats.ttest_1samp(finite, 0).confidence_interval())
                values.update(ratio=values["finite_ratio"], ratio_low=low, ratio_high=high)
            expected.append(values)
        least = 0.0
        for place, values in enumerate(sorted(expected, key=lambda each: each["p_value"])):
            values["p_adjusted"] = least = min(1, max(least, (len(rows) - place) * values["p_value"]))
        count += len(rows)
        worst = np.max([worst, *(abs(float(row[key]) / value - 1) for row, values in zip(rows, expected) for key, value in values.items())])
    print(f"{count} comparisons; the largest relative difference from SciPy is {worst:.1e}")


def calibration(folder: Path, studies: int) -> None:
    random = np.random.default_rng(2)
    models = [(1 + gain, 1 + rate) for gain, rate in random.lognormal(-4, 1, (1000, 2))]
    solvers = ", ".join(picking(folder, label, models) for label in ("one", "other"))
    shared = f"{LAG}solvers: [{solvers}]\nmetrics: [h2, hinf]\nsweep: {{training.noise: [0.001, 0.01]}}\nrepetitions: 12\n"
    names = [f"seed{seed}" for seed in range(studies)]
    study(folder, {name: f"{shared}seed: {seed}" for seed, name in enumerate(names)})
    named = np.array([" is best" in json.loads((folder / "results" / name / "results.json").read_text())["finding"] for name in names])
    bold = np.array(["boldmath" in (folder / "results" / name / "table.tex").read_text() for name in names])
    covered = [float(row["ratio_low"]) <= 1 <= float(row["ratio_high"]) for name in names for row in table(folder, name, "comparisons.csv")]
    print(f"{studies} studies: a winner in {named.mean():.1%} of the findings, and anywhere in {(named | bold).mean():.1%}")
    print(f"{np.mean(covered):.1%} of {len(covered)} intervals cover the true ratio")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        io.savemat(work / "truth.mat", {"A": -1.0, "B": 1.0, "C": 1.0})
        (work / "pick.sh").write_text(PICK)
        if sys.argv[1:] == ["overhead"]:
            overhead(work)
        elif sys.argv[1:] == ["scipy"]:
            against_scipy(work)
        elif sys.argv[1:2] == ["calibration"]:
            calibration(work, int(sys.argv[2]) if len(sys.argv) > 2 else 400)
        else:
            sys.exit(__doc__)
