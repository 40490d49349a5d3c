"""phdmd from Python, by running the launcher in the folder above.

`fit` fits a passive model to NumPy arrays, `run` runs a study, and `method` makes a function one of
its solvers. Needs NumPy and SciPy. If you copy this file elsewhere, put phdmd on the PATH.
"""

from __future__ import annotations

import inspect
import io
import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Callable, Mapping, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from scipy import io as matfiles
from scipy import sparse

# What the data of some study give a method. Asking for any other name is a mistake in the function.
_VARIABLES = set("t X U Y trajectory H order sampling w G parameter reference E A B C D J R P S N dt".split())
_MODEL = "A B C D E dt basis left_basis state_kind H J R G P S N Q".split()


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
        done = subprocess.run(command, input=data.getvalue(), capture_output=True, check=False)
        if done.returncode != 0:
            _raise(done)
        stored = _load(folder / "model.mat")

    result = json.loads(done.stdout)
    for note in result["notes"]:
        warnings.warn(note, stacklevel=2)
    return SimpleNamespace(**stored, result=result)


def run(
    config: str | os.PathLike[str],
    *,
    settings: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    **flags: Any,
) -> list[dict[str, Any]]:
    """Runs a study, and returns the rows of its results.json, as pandas.DataFrame takes them.

    settings change keys by their paths, as in {"training.noise": 1e-4}. Any other keyword is a flag of
    `phdmd run`, as in add_solver="mine.py" or allow_commands=True. Scripts run in this Python. The
    report is kept only if `out` names a folder.

    Bad input raises ValueError. Rows that failed are returned with their status, after a warning.
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "study") if out is None else Path(out)
        command = [_launcher(), "run", f"--out={folder}"]
        for key, value in (settings or {}).items():
            command.append(f"--set={key}={json.dumps(value, ensure_ascii=False, default=_plain)}")
        for key, value in flags.items():
            command += _flag(key.replace("_", "-"), value)
        done = subprocess.run(
            [*command, "--", os.fspath(config)],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            env={"PHDMD_PYTHON": sys.executable, **os.environ},
            check=False,
        )
        # Without this line of the output, any results in the folder are those of an earlier run.
        if b"\nReport: " not in done.stdout:
            _raise(done)
        results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    for note in results["notes"] if done.returncode != 0 else []:
        warnings.warn(note, stacklevel=2)
    texts = ("solver", "problem", "message")
    return [
        {key: float(value) if value == "inf" and key not in texts else value for key, value in row.items()}
        for row in results["rows"]
    ]


class Declined(Exception):
    """Raise it in a method that does not apply to its data. The row is then skipped, not failed."""


class _Misuse(Exception):
    """A mistake in a method's parameters or result, for which a traceback would only show this file."""


def method(function: Callable[..., Any]) -> None:
    """Calls a function as a solver of a study: reads the data, and writes the model that it returns.

    Its parameters name what it takes: t, X, U, Y, trajectory, H, order, seed, sampling, options; w and G
    for a frequency response; E, A, B, C, D for a true model; or any key of options. One without a
    default that the data lack skips the row. It returns (A, B, C), (A, B, C, D), a dict with the
    variables of a model file, or an object with the attributes A, B, C, D and perhaps E and dt.
    """
    if len(sys.argv) < 3:
        sys.exit(f"this is a solver for a study; use: phdmd run study.yaml --add-solver {sys.argv[0]}")
    data = _load(sys.argv[-2])
    for name in data.keys() & {"t", "w", "reference"}:
        data[name] = data[name].ravel()
    for name in data.keys() & {"order", "seed"}:
        data[name] = int(data[name].item())
    if "trajectory" in data:
        data["trajectory"] = data["trajectory"].ravel().astype(int)
    if "X" in data and data["X"].size == 0:
        del data["X"]
    data["options"] = json.loads(data["options"])
    np.random.seed(data["seed"])
    try:
        arguments = _arguments(function, data)
        model = _variables(function(**arguments))
    except Declined as reason:
        print(reason)
        sys.exit(77)
    except _Misuse as mistake:
        sys.exit(str(mistake))
    if not arguments.keys() & {"X", "A", "J"} and "basis" not in model:
        model.setdefault("state_kind", "internal")
    matfiles.savemat(sys.argv[-1], model)


def _arguments(function: Callable[..., Any], data: dict[str, Any]) -> dict[str, Any]:
    options = {key.replace("-", "_"): value for key, value in data["options"].items()}
    known = {**options, **data}
    parameters = inspect.signature(function).parameters
    named = {name: each for name, each in parameters.items() if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)}
    missing = [name for name, each in named.items() if name not in known and each.default is each.empty]
    if missing:
        reason = f"it needs {', '.join(missing)}, and there are only {', '.join(known)}"
        raise Declined(reason) if set(missing) <= _VARIABLES else _Misuse(reason)
    if any(each.kind is each.VAR_KEYWORD for each in parameters.values()):
        return known
    unused = [] if "options" in named else [key for key in options if key not in named]
    if unused:
        raise _Misuse(f"the function has no parameter for the option {', '.join(unused)}")
    return {name: known[name] for name in named if name in known}


def _variables(model: Any) -> dict[str, Any]:
    if isinstance(model, (tuple, list)) and len(model) in (3, 4):
        model = dict(zip("ABCD", model))
    elif all(hasattr(model, name) for name in "ABC"):
        model = {name: getattr(model, name, None) for name in ("A", "B", "C", "D", "E", "dt")}
    elif not isinstance(model, Mapping):
        raise _Misuse(f"the method must return (A, B, C, D) or a dict of matrices, but returned {type(model).__name__}")
    if model.get("dt") is True:
        raise _Misuse("dt must be the step in seconds, but is True")
    misspelt = [name for name in model if name not in _MODEL and name.lower() in map(str.lower, _MODEL)]
    if misspelt:
        raise _Misuse(f"the model has {', '.join(misspelt)}, but its variables are spelt {', '.join(_MODEL)}")
    return {
        name: value if isinstance(value, str) or sparse.issparse(value) else _real(name, value)
        for name, value in model.items()
        if value is not None
    }


def _load(file: str | Path) -> dict[str, Any]:
    stored = {name: value for name, value in matfiles.loadmat(file).items() if not name.startswith("__")}
    return {name: "".join(value) if value.dtype.kind == "U" else value for name, value in stored.items()}


def _raise(done: subprocess.CompletedProcess[bytes]) -> NoReturn:
    message = done.stderr.decode(errors="replace").strip()
    raise ValueError(message) if done.returncode == 2 else RuntimeError(message)


def _plain(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value.tolist()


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
