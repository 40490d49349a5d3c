"""Seeded problems for verdicts.py: random passive systems, measured well or with one fault."""
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
import scipy.linalg
import scipy.signal

Response = Callable[[np.ndarray], np.ndarray]  # from k values of s to k matrices

FAULTS = {
    "frequencies": ["outlier", "drift", "not-causal", "files-differ", "clipped", "integral"],
    "ports": ["outlier", "drift", "files-differ", "clipped", "offset", "swapped", "integral"],
    "states": ["outlier", "drift", "files-differ", "clipped", "offset", "swapped", "integral"],
}


@dataclass
class Problem:
    arguments: list[str]
    truths: list[Response]  # one for each file, where they differ
    family: str
    order: int | None = None
    frequencies: np.ndarray | None = None  # in Hz, if the data are a frequency response
    scattering: bool = False


def between(rng, low, high, size=None):
    """Uniform on a logarithmic axis."""
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


def response(a, b, c, d, e=None) -> Response:
    e = np.eye(len(a)) if e is None else e
    return lambda s: c @ np.linalg.solve(s[:, None, None] * e - a, np.broadcast_to(b, (len(s), *b.shape))) + d


def waves(impedance):
    reference = 50 * np.eye(impedance.shape[-1])
    return np.linalg.solve(impedance + reference, impedance - reference)


def random_system(rng, n, m):
    """J, R, G and D of a port-Hamiltonian system with H = I, and poles of about 0.3 to 3 rad/s."""
    j = np.zeros((n, n))
    for k in range(0, n - 1, 2):
        j[k, k + 1] = 0.4 * 7 ** ((k + rng.uniform(0.3, 1.7)) / n)
    q = np.linalg.qr(rng.standard_normal((n, n)))[0]
    g = rng.choice([-1, 1], (n, m)) * rng.uniform(0.4, 1, (n, m))
    return q @ (j - j.T) @ q.T, q @ np.diag(between(rng, 0.05, 0.5, n)) @ q.T, q @ g, np.eye(m) * rng.choice([0, 0.5])


# A family gives the response as a function of s and of a factor on one of its parts, the frequencies and the order.


def cell(rng):
    count = rng.integers(1, 4)
    times = 10 ** (-4 + 3.6 * (np.arange(count) + rng.uniform(0.2, 0.8, count)) / count)
    arcs, series = between(rng, 1, 8, count), between(rng, 0.3, 3)
    power = rng.choice([1, 1, 0.85])  # constant-phase elements have no finite order

    def value(s, factor=1):
        arc = (arcs / (1 + (s[:, None] * times) ** power)).sum(1)
        return (series + factor * arc)[:, None, None]

    return value, np.logspace(5, -1, rng.choice([43, 61, 91])), count if power == 1 else None


def structure(rng):
    count = rng.integers(1, 6)
    modes = 2 * np.pi * 900 * (np.arange(count) + rng.uniform(0.25, 0.9, count)) / count
    dampings, sizes = between(rng, 0.003, 0.04, count), between(rng, 0.4, 2, count)

    def value(s, factor=1):
        s, own = s[:, None], modes * (1 + (factor - 1) / 10)
        return (sizes * s / (s * s + 2 * dampings * own * s + own**2)).sum(1)[:, None, None]

    return value, np.linspace(5, 1000, rng.choice([200, 400, 800])), 2 * count


def network(rng):
    m = rng.integers(2, 4)
    n = rng.integers(m + 1, 11)
    j, r, g, d = random_system(rng, n, m)
    return lambda s, factor=1: response(j - factor * r, g, g.T, d)(s), np.logspace(-2, 0.3, 120), n


def antenna(rng):
    resonance, quality, load = 2 * np.pi * rng.uniform(2.3e9, 2.7e9), between(rng, 5, 40), between(rng, 30, 120)
    lead = between(rng, 0.3e-9, 2e-9)

    def value(s, factor=1):
        return waves((s * lead + factor * load / (1 + quality * (s / resonance + resonance / s)))[:, None, None])

    return value, np.linspace(2e9, 3e9, 201), 3


def chain(matrices):
    """The scattering parameters of two-ports in a row, from their chain matrices."""
    total = np.eye(2)
    for a, b, c, d in matrices:
        total = total @ np.stack(np.broadcast_arrays(a, b, c, d), -1).reshape(-1, 2, 2)
    a, b, c, d = total[:, 0, 0], total[:, 0, 1] / 50, total[:, 1, 0] * 50, total[:, 1, 1]
    return np.stack([a + b - c - d, 2 + 0 * a, 2 + 0 * a, b + d - a - c], -1).reshape(-1, 2, 2) / (a + b + c + d)[:, None, None]


def low_pass(rng):
    values = rng.uniform(0.7, 1.8, rng.integers(3, 8)) / (2 * np.pi * 1e9)

    def value(s, factor=1):
        return chain(
            (1, 1 + 50 * factor * s * v, 0, 1) if k % 2 else (1, 0, (0.01 + s * v) / 50, 1) for k, v in enumerate(values)
        )

    return value, np.linspace(1e7, 3e9, 201), len(values)


def line(rng):
    length, ohms = between(rng, 0.02, 0.2), rng.uniform(35, 70)

    def value(s, factor=1):
        series, shunt = 2 + 1e-3 * np.sqrt(s) + s * ohms * 5e-9, s * 5e-9 / ohms
        turn, own = np.sqrt(series * shunt) * length * factor, np.sqrt(series / shunt)
        return chain([(np.cosh(turn), own * np.sinh(turn), np.sinh(turn) / own, np.cosh(turn))])

    return value, np.linspace(1e7, 5e9, 300), None


def write_table(path, names, *columns):
    np.savetxt(path, np.column_stack(columns), delimiter=",", header=",".join(names), comments="", fmt="%.10g")
    return str(path)


def sweep(rng, fault: str, folder: Path) -> Problem:
    suited = {"drift": [cell], "not-causal": [antenna, low_pass], "clipped": [structure], "integral": [structure, network]}
    family = rng.choice(suited.get(fault, [cell, cell, structure, network, antenna, low_pass, line]))
    value, hertz, order = family(rng)
    s, scattering = 2j * np.pi * hertz, family in (antenna, low_pass, line)
    factors = [1, rng.uniform(1.15, 1.8), rng.uniform(0.6, 0.9)][: rng.integers(2, 4)] if fault == "files-differ" else [1]
    level, files = between(rng, 3e-4, 1e-2), []
    for factor in factors:
        data = value(s, factor)
        sizes, m = np.linalg.norm(data, axis=(1, 2), keepdims=True), data.shape[-1]
        if fault == "drift":
            # The sweep runs downwards, and spends most of its time at the low end.
            elapsed = np.cumsum(np.maximum(1 / hertz, between(rng, 0.01, 0.5)))
            change = 1 + rng.choice([-1, 1]) * rng.uniform(0.05, 0.4) * elapsed / elapsed[-1]
            data = value(s, change) if rng.random() < 0.5 else data * change[:, None, None]
        elif fault == "not-causal":
            data = data * np.exp(s * between(rng, 4e-11, 4e-10))[:, None, None]
        elif fault == "clipped":
            data = data * np.minimum(1, rng.uniform(0.1, 0.4) * sizes.max() / sizes)
        elif fault == "integral":
            data, sizes = data / s[:, None, None], sizes / abs(s[:, None, None])
        floor = np.median(sizes) * rng.choice([0, 0.5]) if family is structure and fault != "integral" else 0
        noise = rng.standard_normal(data.shape) + 1j * rng.standard_normal(data.shape)
        data = data + level * noise * (1 if scattering else np.hypot(sizes, floor)) / (m * 2**0.5)
        for k in rng.choice(len(s), rng.integers(1, 4), replace=False) if fault == "outlier" else []:
            data[k] = data[k] * (1 + between(rng, 0.15, 3) * np.exp(2j * np.pi * rng.random()))
        entries = data.reshape(len(s), -1)
        if scattering:
            files.append(str(folder / f"{len(files)}.s{m}p"))
            pairs = data.transpose(0, 2, 1).reshape(len(s), -1).copy().view(float)
            np.savetxt(files[-1], np.column_stack([hertz, pairs]), header="Hz S RI R 50", fmt="%.10g")
        else:
            names = [f"{part}{k}" for part in "ab" for k in range(m * m)]
            files.append(write_table(folder / f"{len(files)}.csv", ["freq", *names], hertz, entries.real, entries.imag))
    flags = [] if scattering else ["--real", ",".join(names[: m * m]), "--imaginary", ",".join(names[m * m :])]
    truths = [lambda at, factor=factor: value(at, factor) for factor in factors]
    return Problem(files + flags, truths, family.__name__, order, hertz, scattering)


def log(rng, fault: str, folder: Path, with_states: bool) -> Problem:
    m = 1 if fault in ("offset", "swapped") else rng.choice([1, 1, 2])
    n, count, step = rng.integers(m, 7), rng.choice([1500, 3000]), 0.1
    j, r, g, d = random_system(rng, n, m)
    one_step = fault == "offset" and not with_states
    family = "step" if one_step else rng.choice(["binary", "noise", "sines", "held sines"])
    factors = [1, rng.uniform(1.3, 2.5), rng.uniform(0.4, 0.8)][: rng.integers(2, 4)] if fault == "files-differ" else [1]
    level, files, t = between(rng, 1e-3, 3e-2), [], step * np.arange(count)
    for factor in factors:
        if family.endswith("sines"):
            lines, phases = np.linspace(0.05, 5, 60), rng.uniform(0, 7, (m, 60))
            sines = lambda shift: np.sin((t[:, None, None] + shift) * lines + phases).sum(-1) / 5
            u = sines(0)
        elif family == "noise":
            u = scipy.signal.lfilter([0.5], [1, -0.7], rng.standard_normal((count, m)), axis=0)
        else:
            u = np.ones((count, m)) if one_step else np.repeat(rng.choice([-1.0, 1], (count // 5, m)), 5, axis=0)
        # The input of a step is held over parts of it, which are short if it is smooth.
        parts = [sines(step * (k + 0.5) / 20) for k in range(20)] if family == "sines" else [u]
        supplied = step * (np.cumsum(np.mean(parts, 0), 0) - np.mean(parts, 0))
        x, growth = np.zeros((count, n)), rng.uniform(0.5, 3) if fault == "drift" else 0
        for k in range(count - 1):
            if k == 0 or (growth and k % 50 == 0):
                losses = r * factor * (1 + growth * k / count)
                held = scipy.linalg.expm(step / len(parts) * np.block([[j - losses, g], [np.zeros((m, n + m))]]))[:n]
            x[k + 1] = x[k]
            for part in parts:
                x[k + 1] = held[:, :n] @ x[k + 1] + held[:, n:] @ part[k]
        y = x @ g + u @ d
        if fault == "integral":
            y = (x - supplied @ g.T) @ np.linalg.solve((j - r).T, g) + supplied @ d
        elif fault == "clipped":
            limit = rng.uniform(0.8, 2) * y.std(0)
            y = np.clip(y, -limit if rng.random() < 0.5 else None, limit)
        x, y = (v + level * v.std(0) * rng.standard_normal(v.shape) for v in (x, y))
        if fault == "offset":
            y = y + between(rng, 0.5, 20) * abs(y).max()
        for k in rng.choice(count, rng.integers(1, 6)) if fault == "outlier" else []:
            y[k, rng.integers(m)] += rng.choice([-1, 1]) * between(rng, 2, 1e3) * abs(y).mean()
        u, y = (y, u) if fault == "swapped" else (u, y)
        names = ["t", *(f"{c}{k + 1}" for c, size in (("u", m), ("y", m), ("x", n * with_states)) for k in range(size))]
        files.append(write_table(folder / f"{len(files)}.csv", names, t, u, y, x[:, : n * with_states]))
    truths = [response(j - r * factor, g, g.T, d) for factor in factors]
    if fault == "swapped":
        # A model of the columns as they were named is right if it is the inverse.
        truths = [lambda s: 1 / response(j - r, g, g.T, d)(s)]
    tuned = not fault or rng.random() < 0.7
    flags = ["--hamiltonian", "identity"] + ["--tune"] * tuned if with_states else ["--start", "rest"] * one_step
    return Problem(files + flags, truths, family, n)


def problem(seed: int, index: int, folder: Path) -> tuple[str, str, Problem]:
    """The kind of data, the fault if there is one, and the problem. Every second one has a fault."""
    rng = np.random.default_rng([seed, index])
    kind = list(FAULTS)[index // 2 % 3]
    fault = FAULTS[kind][index // 6 % len(FAULTS[kind])] if index % 2 else ""
    return kind, fault, sweep(rng, fault, folder) if kind == "frequencies" else log(rng, fault, folder, kind == "states")
