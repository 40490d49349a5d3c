#!/usr/bin/env python3
"""The absolute H2 errors of reduce and passivate on known examples, with their times as whole processes."""
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import io, linalg

PHDMD = Path(__file__).resolve().parents[2] / "phdmd"


def derive(command: str, file: Path, *flags: str) -> None:
    start = time.perf_counter()
    words = [PHDMD, command, file, *flags, "--out", file.with_name("result.mat"), "--force", "--json"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    print(f"{command} {file.stem} {' '.join(flags)}: {json.loads(done.stdout)['h2_distance']:.5e}, {time.perf_counter() - start:.1f} s")
    print(done.stderr, end="", flush=True)


def examples() -> dict[str, dict[str, object]]:
    acc = dict(A=np.eye(4, k=1) - np.eye(4) / 4 - 2 * np.outer(np.eye(4)[3], np.eye(4)[2]), B=np.eye(4)[:, 3:], C=np.eye(4)[:1])
    random = np.random.default_rng(0)
    b = random.normal(size=(120, 2))
    modes = linalg.block_diag(*(omega * np.array([[-0.01, 1], [-1, -0.01]]) for omega in np.geomspace(1, 100, 60)))
    return {
        "small": dict(A=[[-1.0, 4], [-2, -1]], B=[[1.0], [2]], C=[[1.0, 0]], D=0.125),
        "acc": dict(acc, D=0.125),
        "acc-without-feedthrough": dict(acc, D=0.0),
        "lightly-damped": dict(A=modes, B=b, C=b.T + 0.2 * random.normal(size=(2, 120)), D=0.05 * np.eye(2)),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        chain, mesh = Path(folder) / "chain.mat", Path(folder) / "poroelastic.mat"
        options = "--option cells=50 --option ports=2".split()
        subprocess.run([PHDMD, "export", "mass-spring-damper", *options, "--out", chain], capture_output=True, check=True)
        io.savemat(chain, dict({name: io.loadmat(chain)[name] for name in "HJRG"}, S=1e-6 * np.eye(2)))
        for order in ("4", "10", "16", "20"):
            for method in ("ph-irka", "prbt", "spectral-factor", "optimal", "irka"):
                derive("reduce", chain, "--order", order, "--method", method)
        subprocess.run([PHDMD, "export", "poroelastic", "--out", mesh], capture_output=True, check=True)
        derive("reduce", mesh, "--order", "10")
        for name, model in examples().items():
            io.savemat(Path(folder) / f"{name}.mat", model)
            derive("passivate", Path(folder) / f"{name}.mat")
