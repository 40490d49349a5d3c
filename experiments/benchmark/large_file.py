#!/usr/bin/env python3
"""Writes the samples of a random passive system with H = I and a step of 0.05 s.

    large_file.py NAME.csv STATES SAMPLES    a log of t, the states, and one port
    large_file.py NAME.npy STATES SAMPLES    the free motion of 50 states, embedded in so many, with a sample per row
"""
import sys

import numpy as np
from scipy import linalg, signal

STEP = 0.05


def motion(random: np.random.Generator, n: int, loss: float, start: np.ndarray, b: np.ndarray, u: np.ndarray) -> np.ndarray:
    """By the implicit midpoint rule, mode by mode."""
    j = random.normal(size=(n, n))
    turns, modes = linalg.eigh(1j * (j - j.T) / np.sqrt(n))
    poles = -loss - 1j * turns
    mean = np.r_[0, (u[1:] + u[:-1]) / 2]
    states = [
        signal.lfilter([STEP * drive], [1 - STEP * pole / 2, -1 - STEP * pole / 2], mean, zi=[first])[0]
        for pole, drive, first in zip(poles, modes.conj().T @ b, modes.conj().T @ start)
    ]
    return (modes @ states).real.T


def write(name: str, n: int, samples: int) -> None:
    random = np.random.default_rng(0)
    if name.endswith(".csv"):
        b, u = random.normal(size=n), random.normal(size=samples)
        x = motion(random, n, 0.05, np.zeros(n), b, u)
        header = ",".join(["t", *(f"x{i + 1}" for i in range(n)), "u1", "y1"])
        np.savetxt(name, np.c_[STEP * np.arange(samples), x, u, x @ b], "%.15g", ",", header=header, comments="")
        return
    x = motion(random, 50, 0.01, random.normal(size=50), np.zeros(50), np.zeros(samples))
    basis = linalg.qr(random.normal(size=(n, 50)), mode="economic")[0]
    with open(name, "wb") as file:
        np.lib.format.write_array_header_1_0(file, dict(descr="<f8", fortran_order=False, shape=(samples, n)))
        for first in range(0, samples, 100):
            (x[first : first + 100] @ basis.T).tofile(file)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    write(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
