#!/usr/bin/env python3
"""Fits to ports alone, against the most likely free model that SciPy finds from the truth.

    ports.py [DRAWS]    accuracy, with everything left open (default: 20 draws)
    ports.py speed      time and memory against the number of samples

All records have a held random +-1 input that changes every 4 samples, and a step of 0.25 s.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import io, linalg, optimize, signal

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
STEP = 0.25


def chain(masses, ports):
    stiffness = 2 * np.eye(masses) - np.eye(masses, k=1) - np.eye(masses, k=-1)
    stiffness[0, 0] = 1
    eye, zero = np.eye(masses), np.zeros((masses, masses))
    c = np.hstack([zero, eye])[:ports]
    return np.block([[zero, eye], [-stiffness, -eye / 4]]), c.T / 4, c, np.zeros((ports, ports))


def ladder(cells):
    n = 2 * cells
    losses = np.tile([0, 0.2], cells) + 0.4 * np.eye(n)[-1]
    b = np.eye(n)[:, :1]
    return np.eye(n, k=-1) - np.eye(n, k=1) - np.diag(losses), b, b.T, np.zeros((1, 1))


def random_system(random, n, ports, feedthrough):
    j, g = random.normal(size=(n, n)), random.normal(size=(n, ports))
    states = 0.4 * random.normal(size=(n, n + ports)) / np.sqrt(n)
    direct = feedthrough * random.normal(size=(ports, n + ports)) / np.sqrt(n)
    p = states @ direct.T
    return 1.5 * (j - j.T) / np.sqrt(n) - states @ states.T, g - p, (g + p).T, direct @ direct.T


def modes(system):
    poles, vectors = linalg.eig(system[0])
    return poles, linalg.solve(vectors, system[1]), system[2] @ vectors, system[3]


def simulate(modal, u):
    poles, b, c, d = modal
    states = [
        signal.lfilter([0, np.expm1(pole * STEP) / pole], [1, -np.exp(pole * STEP)], u @ row)
        for pole, row in zip(poles, b)
    ]
    return (c @ states).real.T + u @ d.T


def h2_error(one, truth):
    def square(poles, b, c):
        return abs(((c.conj().T @ c) * (b.conj() @ b.T) / (poles.conj()[:, None] + poles)).sum())

    both = np.r_[one[0], truth[0]], np.vstack([one[1], truth[1]]), np.hstack([one[2], -truth[2]])
    return np.sqrt(square(*both) / square(*truth[:3]))


def most_likely(truth, u, y):
    """It is told the order, the sampling, the noise, the start at rest, and whether D is zero."""
    upper = truth[0].imag >= 0
    real = truth[0][upper].imag == 0
    table = np.column_stack([truth[0], truth[1], truth[2].T])[upper]
    ports, free = u.shape[1], truth[3].any()

    def model(x):
        rows = x[: table.size].reshape(table.shape).astype(complex)
        last = table.size + table[~real].size
        rows[~real] += 1j * x[table.size : last].reshape(-1, table.shape[1])
        rows = np.vstack([rows, rows[~real].conj()])
        d = x[last:].reshape(ports, ports) if free else truth[3]
        return rows[:, 0], rows[:, 1 : 1 + ports], rows[:, 1 + ports :].T, d

    start = np.r_[table.real.ravel(), table[~real].imag.ravel(), truth[3].ravel() if free else []]
    noise = (y - simulate(truth, u)).std(0)
    errors = lambda x: ((y - simulate(model(x), u)) / noise).ravel()
    return model(optimize.least_squares(errors, start, method="lm", ftol=1e-7).x)


def record(random, truth, samples, noise):
    levels = random.choice([-1.0, 1.0], size=(samples // 4, truth[1].shape[1]))
    u = np.repeat(levels, 4, axis=0)
    y = simulate(truth, u)
    return u, y + noise * y.std(0) * random.normal(size=y.shape)


def fit(u, y, heap=""):
    with tempfile.TemporaryDirectory() as folder:
        names = ["t"] + [f"{kind}{k + 1}" for kind in "uy" for k in range(u.shape[1])]
        table = np.column_stack([STEP * np.arange(len(u)), u, y])
        np.savetxt(f"{folder}/log.csv", table, "%.17g", ",", header=",".join(names), comments="")
        command = [PHDMD, "fit", f"{folder}/log.csv", "--out", f"{folder}/fit", "--json"]
        begin = time.perf_counter()
        done = subprocess.run(
            command, capture_output=True, check=True, env={**os.environ, "PHDMD_JAVA_OPTS": heap}
        )
        seconds = time.perf_counter() - begin
        stored = io.loadmat(f"{folder}/fit/model.mat")
        return modes([stored[name] for name in "ABCD"]), json.loads(done.stdout), seconds


def accuracy(draws):
    systems = {
        "3 masses, 1 port, 10%": (lambda random: chain(3, 1), 0.1),
        "3 masses, 2 ports, 10%": (lambda random: chain(3, 2), 0.1),
        "5 masses, 1 port, 1%": (lambda random: chain(5, 1), 0.01),
        "5 masses, 2 ports, 5%": (lambda random: chain(5, 2), 0.05),
        "ladder of 4 cells, 3%": (lambda random: ladder(4), 0.03),
        "random, 5 states, 1 port, D, 2%": (lambda random: random_system(random, 5, 1, True), 0.02),
        "random, 8 states, 2 ports, 5%": (lambda random: random_system(random, 8, 2, False), 0.05),
    }
    for number, (name, (make, noise)) in enumerate(systems.items()):
        rows = []
        for draw in range(draws):
            random = np.random.default_rng([number, draw])
            truth = modes(make(random))
            u, y = record(random, truth, 4000, noise)
            model, result, _ = fit(u, y)
            errors = h2_error(model, truth), h2_error(most_likely(truth, u, y), truth)
            rows.append([*errors, result["expected_h2_error"], len(model[0]) == len(truth[0])])
        ours, best, expected, right = np.array(rows).T
        print(
            f"{name:32} median {np.median(ours):.2e} ({np.median(ours) / np.median(best):.2f} of"
            f" the limit), worst {ours.max() / best.max():.2f}, right order {right.sum():.0f}"
            f" of {draws}, rms {np.sqrt((ours**2).sum() / (expected**2).sum()):.2f} of expected",
            flush=True,
        )


def speed():
    truth = modes(chain(5, 2))
    for samples in (4_000, 40_000, 400_000, 1_000_000):
        model, _, seconds = fit(*record(np.random.default_rng(0), truth, samples, 0.05), "-Xmx256m")
        error = h2_error(model, truth)
        print(f"{samples:9} samples {seconds:6.1f} s, order {len(model[0])}, H2 error {error:.1e}")


if __name__ == "__main__":
    if sys.argv[1:] == ["speed"]:
        speed()
    else:
        accuracy(int(sys.argv[1]) if sys.argv[1:] else 20)
