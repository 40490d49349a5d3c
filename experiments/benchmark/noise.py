#!/usr/bin/env python3
"""Fits under noise that is not white, against the prediction-error fit that SciPy finds from the truth.

    noise.py [DRAWS]           from ports alone, with everything left open (default: 20 draws)
    noise.py states [DRAWS]    from the states and H, with --tune
    noise.py speed             time and memory against the number of samples

The limit is a free fit that is told the order, the sampling, D = 0 and the kind of noise.
"""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import io, linalg, optimize, signal

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
KINDS = ("white", "coloured", "hum", "drift", "force", "loop")
STEP = 0.1
TONE = 0.11  # cycles for each sample
COLOUR = 0.95  # the correlation of neighbouring samples of coloured noise


class System(NamedTuple):
    """A port-Hamiltonian system in states whose energy is half their squared norm."""

    a: np.ndarray
    b: np.ndarray
    force: np.ndarray  # where an unknown force enters


def chain(masses, ports):
    """Unit masses with springs of 5 and dampers of 0.35. The force acts on the last mass."""
    root = np.sqrt(5) * (np.eye(masses) - np.eye(masses, k=1))
    a = np.block([[0 * root, root], [-root.T, -0.35 * np.eye(masses)]])
    entries = np.eye(2 * masses)
    return System(a, entries[:, masses : masses + ports], entries[:, -1:])


def random_system(random, n, ports):
    j, losses = random.normal(size=(n, n)), 0.6 * random.normal(size=(n, n)) / np.sqrt(n)
    columns = random.normal(size=(n, ports + 1)) / np.sqrt(n)
    a = 2 * (j - j.T) / np.sqrt(n) - losses @ losses.T - 0.1 * np.eye(n)
    return System(a, columns[:, :ports], columns[:, ports:])


SYSTEMS = {
    "2 masses, 1 port": lambda random: chain(2, 1),
    "3 masses, 2 ports": lambda random: chain(3, 2),
    "random, 5 states, 2 ports": lambda random: random_system(random, 5, 2),
}


def sampled(a, b):
    n = len(a)
    both = linalg.expm(STEP * np.vstack([np.hstack([a, b]), np.zeros((b.shape[1], n + b.shape[1]))]))
    return both[:n, :n], both[:n, n:]


def run(a, drive):
    """The states of x(k + 1) = a x(k) + drive(k), from rest, with a row for each sample."""
    poles, vectors = linalg.eig(a)
    modal = linalg.solve(vectors, drive.T)
    return (vectors @ [signal.lfilter([0, 1], [1, -p], row) for p, row in zip(poles, modal)]).real.T


def sensor_level(kind):
    return 0.02 if kind in ("white", "drift") else 0.005


def record(random, system, kind, samples=4000):
    """The inputs, the measured outputs and the measured states."""
    n, m = system.b.shape
    white = lambda columns: random.normal(size=(samples, columns))
    u = np.repeat(random.choice([-1.0, 1.0], size=(samples // 4, m)), 4, axis=0)
    noise = sensor_level(kind) * white(m)
    if kind == "coloured":
        noise += signal.lfilter([0.08 * np.sqrt(1 - COLOUR**2)], [1, -COLOUR], white(m), axis=0)
    if kind == "hum":
        noise += 0.15 * np.sin(2 * np.pi * TONE * np.arange(samples)[:, None] + 6 * random.random(m))
    if kind == "drift":
        noise += 0.004 * np.cumsum(white(m), axis=0)
    force = white(1) * (kind in ("force", "loop"))
    gain, reference = (1.5, 0.7 * u) if kind == "loop" else (0, u)
    a, entries = sampled(system.a, np.hstack([system.b, system.force]))
    drive = np.hstack([reference - gain * noise, force]) @ entries.T
    x = run(a - gain * entries[:, :m] @ system.b.T, drive)
    y = x @ system.b + noise
    return reference - gain * y, y, x + 0.005 * white(n)


def limit(system, kind, u, y, x=None):
    """(A, B, C) of the most likely free model. With states, they are predicted too."""
    n, m = system.b.shape
    hidden = np.eye(n)[: 0 if x is None else n]
    measured = y if x is None else np.hstack([x, y])
    q, seen, turns = measured.shape[1], np.vstack([hidden, system.b.T]), 2 * np.pi * np.arange(len(u))
    if kind in ("force", "loop"):
        a, entry = sampled(system.a, system.force)
        sensors = 0.005**2 * np.eye(q)
        spread = linalg.solve_discrete_are(a.T, seen.T, entry @ entry.T, sensors)
        own = (a @ spread @ seen.T @ linalg.inv(seen @ spread @ seen.T + sensors)).ravel()
    else:
        own = {"white": [], "hum": [TONE], "coloured": [0.05, COLOUR] * m, "drift": [0.8, 0.999] * m}[kind]
    ends = np.cumsum([n * n, n * m, n * m])

    def bounded(values):
        return np.clip(np.nan_to_num(values, nan=1e3), -1e3, 1e3)

    def parts(p):
        a, b, c, rest = np.split(p, ends)
        return a.reshape(n, n), b.reshape(n, m), c.reshape(m, n), rest

    def errors(p):
        a, b, c, rest = parts(p)
        (a, b), c = sampled(a, b), np.vstack([hidden, c])
        gain = rest.reshape(n, q) if kind in ("force", "loop") else np.zeros((n, q))
        e = bounded(measured - run(a - gain @ c, u @ b.T + measured @ gain.T) @ c.T)
        if kind == "hum":
            waves = np.column_stack([np.sin(rest[0] * turns), np.cos(rest[0] * turns)])
            e -= waves @ linalg.lstsq(waves, e)[0]
        for i in range(m if kind in ("coloured", "drift") else 0):
            e[:, i - m] = signal.lfilter([1, -rest[2 * i + 1]], [1, -rest[2 * i]], e[:, i - m])
        return bounded(e)

    p = np.r_[system.a.ravel(), system.b.ravel(), system.b.T.ravel(), own]
    with np.errstate(all="ignore"):
        weights = linalg.inv(linalg.cholesky(np.atleast_2d(np.cov(errors(p).T))))
        # A faint pull to the start fixes the coordinates of the states, which the data leave open.
        start, cost = p, lambda p: np.r_[(errors(p) @ weights).ravel(), 0.1 * (p - start)]
        return parts(optimize.least_squares(cost, p, x_scale=0.01, ftol=1e-6, max_nfev=40).x)[:3]


def h2_error(one, system):
    def square(a, b, c):
        return abs(np.trace(c @ linalg.solve_continuous_lyapunov(a, -b @ b.T) @ c.T))

    a, b, c = one
    both = linalg.block_diag(a, system.a), np.vstack([b, system.b]), np.hstack([c, -system.b.T])
    return np.sqrt(square(*both) / square(system.a, system.b, system.b.T))


def phdmd(arguments, heap):
    environment = {**os.environ, "PHDMD_JAVA_OPTS": heap}
    return subprocess.run([PHDMD, *arguments], capture_output=True, check=True, env=environment).stdout


def fit(u, y, x=None, heap=""):
    """The fitted (A, B, C), fit.json, and the seconds."""
    x = u[:, :0] if x is None else x
    with tempfile.TemporaryDirectory() as folder:
        columns = {"u": u, "y": y, "x": x}
        names = ["t"] + [f"{kind}{k + 1}" for kind, own in columns.items() for k in range(own.shape[1])]
        table = np.column_stack([STEP * np.arange(len(u)), *columns.values()])
        np.savetxt(f"{folder}/log.csv", table, "%.10g", ",", header=",".join(names), comments="")
        arguments = ["fit", f"{folder}/log.csv", "--out", f"{folder}/fit", "--json"]
        if x.size:
            np.savetxt(f"{folder}/H.csv", np.eye(x.shape[1]), delimiter=",")
            arguments += ["--hamiltonian", f"{folder}/H.csv", "--tune"]
        begin = time.perf_counter()
        result = json.loads(phdmd(arguments, heap))
        seconds = time.perf_counter() - begin
        stored = io.loadmat(f"{folder}/fit/model.mat")
        return [linalg.solve(stored["E"], stored[name]) for name in "AB"] + [stored["C"]], result, seconds


def accuracy(draws, with_states):
    for number, (name, make) in enumerate(SYSTEMS.items()):
        for kind in KINDS:
            rows = []
            for draw in range(draws):
                random = np.random.default_rng([number, draw])
                system = make(random)
                u, y, x = record(random, system, kind)
                x = x if with_states else None
                model, result, seconds = fit(u, y, x)
                errors = h2_error(model, system), h2_error(limit(system, kind, u, y, x), system)
                rows.append([*errors, result["expected_h2_error"], len(model[0]) == len(system.a), seconds])
            ours, best, expected, right, seconds = np.array(rows, float).T
            print(
                f"{name:26} {kind:9} median {np.median(ours):.2e} ({np.median(ours) / np.median(best):.2f}"
                f" of the limit), right order {right.sum():.0f} of {draws}, rms"
                f" {np.sqrt(np.mean((ours / expected) ** 2)):.2f} of expected, {np.median(seconds):.1f} s",
                flush=True,
            )


def speed():
    system = chain(5, 2)
    for samples in (4_000, 40_000, 1_000_000):
        for kind in ("white", "hum", "force"):
            u, y, _ = record(np.random.default_rng(0), system, kind, samples)
            model, _, seconds = fit(u, y, heap="-Xmx256m")
            print(
                f"{samples:9} samples, {kind:6} {seconds:6.1f} s, order {len(model[0])},"
                f" H2 error {h2_error(model, system):.1e}",
                flush=True,
            )


if __name__ == "__main__":
    words = sys.argv[1:]
    if words == ["speed"]:
        speed()
    else:
        accuracy(int(words[-1]) if words and words[-1].isdigit() else 20, "states" in words)
