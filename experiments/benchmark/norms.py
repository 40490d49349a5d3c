#!/usr/bin/env python3
"""H2 and H-infinity norms of random systems, against SLICOT's through Octave's control package.

    norms.py [COUNT]    default: 200 systems of up to 30 states, every other one discrete

Set PHDMD_BACKEND=java for the other back end.
"""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from scipy import io, linalg

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"
OCTAVE = """pkg load control
for k = 0:{last}
  m = load(sprintf('%d.mat', k));
  printf('%.17g %.17g\\n', norm(ss(m.A, m.B, m.C, 0 * m.D, m.dt), 2), norm(ss(m.A, m.B, m.C, m.D, m.dt), inf, 1e-14));
end"""


def system(k: int) -> dict[str, object]:
    random = np.random.default_rng(k)
    n, m, p = random.integers(1, [31, 4, 4])
    j, loss = random.normal(size=(2, n, n))
    change = np.eye(n) + 0.3 * random.normal(size=(n, n)) / np.sqrt(n)
    a = linalg.solve(change, (j - j.T - 10 ** random.uniform(-3, 0) * (loss @ loss.T / n + 0.1 * np.eye(n))) @ change)
    step = 0.3 * (k % 2)
    b, c, d = (random.normal(size=shape) for shape in ((n, m), (p, n), (p, m)))
    return dict(A=linalg.expm(step * a) if step else a, B=b, C=c, D=d, dt=step)


def ours(file: Path) -> tuple[float, float, float]:
    """Both norms, and the gain that NumPy finds at the frequency of our peak."""
    found = json.loads(subprocess.run([PHDMD, "analyze", file, "--json"], capture_output=True, check=True).stdout)
    a, b, c, d, step = (io.loadmat(file)[name] for name in ("A", "B", "C", "D", "dt"))
    omega = min(float(found["hinf_frequency"]), 1e100)
    point = np.exp(1j * omega * step.item()) if step else 1j * omega
    return found["h2"], found["hinf"], linalg.norm(c @ linalg.solve(point * np.eye(len(a)) - a, b) + d, 2)


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder) / f"{k}.mat" for k in range(count)]
        for k, file in enumerate(files):
            io.savemat(file, system(k))
        octave = ["octave-cli", "--eval", OCTAVE.format(last=count - 1)]
        slicot = np.loadtxt(subprocess.run(octave, cwd=folder, capture_output=True, text=True, check=True).stdout.splitlines())
        ours(files[0])  # Builds the jar.
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            found = np.array(list(pool.map(ours, files)))
    missed = found[:, 2] > slicot[:, 1] * (1 + 1e-8)
    slicot[missed, 1] = found[missed, 2]
    worst = np.abs(found[:, :2] / slicot - 1).max(axis=0)
    print(f"{count} systems; the largest relative difference is {worst[0]:.1e} in H2 and {worst[1]:.1e} in H-infinity")
    print(f"In {missed.sum()}, NumPy's gain at our peak is above SLICOT's norm, and took its place")
