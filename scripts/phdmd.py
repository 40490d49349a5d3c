"""Fits a passive model to NumPy arrays, by running the phdmd launcher in the folder above.

Needs NumPy and SciPy. If you copy this file elsewhere, put phdmd on the PATH.
"""

from __future__ import annotations

import io
import json
import os
import subprocess
import tempfile
import warnings
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import io as matfiles
from scipy import sparse


def fit(
    t: ArrayLike,
    x: ArrayLike | None,
    u: ArrayLike | None = None,
    y: ArrayLike | None = None,
    *,
    hamiltonian: Any = None,
    options: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    **flags: Any,
) -> SimpleNamespace:
    """Returns the variables of model.mat (E, A, B, C, D, ...), and fit.json as `result`.

    t holds the k times in seconds. The states x, inputs u and outputs y are k x n, k x m and k x p, or
    their transposes. hamiltonian is an n x n matrix, its diagonal, a number, or text such as "learn".
    options are those of the solver, and any other keyword is a flag of `phdmd fit`, as in tune=True.
    The report is kept only if `out` names a folder.

    Notes become warnings. Bad input raises ValueError, and a failed computation RuntimeError.
    """
    times = _real("t", t).ravel()
    arrays = {"t": times}
    for name, values in (("X", x), ("U", u), ("Y", y)):
        if values is not None and np.size(values) > 0:
            arrays[name] = _in_rows(name.lower(), values, len(times))
    data = io.BytesIO()
    np.savez(data, **arrays)

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "fit") if out is None else Path(out)
        command = [_launcher(), "fit", "-", "--samples-in=rows", "--json", f"--out={folder}"]
        if hamiltonian is not None:
            command.append(f"--hamiltonian={_energy(hamiltonian, Path(scratch, 'H'))}")
        command += [f"--option={key.replace('_', '-')}={value}" for key, value in (options or {}).items()]
        for key, value in flags.items():
            command += _flag(key.replace("_", "-"), value)
        run = subprocess.run(command, input=data.getvalue(), capture_output=True, check=False)
        if run.returncode != 0:
            message = run.stderr.decode(errors="replace").strip()
            raise ValueError(message) if run.returncode == 2 else RuntimeError(message)
        stored = matfiles.loadmat(folder / "model.mat")

    result = json.loads(run.stdout)
    for note in result["notes"]:
        warnings.warn(note, stacklevel=2)
    model = {name: value for name, value in stored.items() if not name.startswith("__")}
    texts = {name: "".join(value) for name, value in model.items() if value.dtype.kind == "U"}
    return SimpleNamespace(**{**model, **texts}, result=result)


def _launcher() -> str:
    name = "phdmd.cmd" if os.name == "nt" else "phdmd"
    beside = Path(__file__).resolve().parent.parent / name
    return str(beside) if beside.is_file() else name


def _real(name: str, values: ArrayLike) -> np.ndarray:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf" or np.ma.is_masked(values):
        raise ValueError(f"{name} must hold real numbers and no masked ones, but has the type {array.dtype}")
    return array.astype(float)


def _in_rows(name: str, values: ArrayLike, samples: int) -> np.ndarray:
    array = _real(name, values)
    if array.ndim > 2 or samples not in array.shape:
        raise ValueError(f"{name} has the shape {array.shape}, but t has {samples} samples")
    return (array if len(array) == samples else array.T).reshape(samples, -1)


def _energy(value: Any, stem: Path) -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fspath(value)
    if not sparse.issparse(value):
        value = _real("hamiltonian", value)
        if value.ndim == 0:
            return repr(float(value))
        value = sparse.diags(value) if value.ndim == 1 else value
    matfiles.savemat(stem.with_suffix(".mat"), {"H": value})
    return str(stem.with_suffix(".mat"))


def _flag(name: str, value: Any) -> list[str]:
    if isinstance(value, (bool, np.bool_)):
        return [f"--{name}={str(value).lower()}"]
    values = value if isinstance(value, (list, tuple)) else [] if value is None else [value]
    return [f"--{name}={each}" for each in values]
