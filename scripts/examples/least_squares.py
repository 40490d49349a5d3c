"""Operator inference in NumPy, as a solver of a study: phdmd run study.yaml --add-solver least_squares.py"""

import numpy as np

import phdmd


def least_squares(t, X, U, Y, trajectory, order, sampling="midpoint"):
    """Fits [x'; y] = [A B; C D] [x; u] at the midpoints between samples, on the leading POD modes."""
    basis = np.linalg.svd(X, full_matrices=False)[0][:, :order] if order < len(X) else np.eye(order)
    x = basis.T @ X
    k = np.flatnonzero(np.diff(trajectory) == 0)  # the steps that stay within one trajectory

    def mid(signal):
        return (signal[:, k] + signal[:, k + 1]) / 2

    left = np.vstack([(x[:, k + 1] - x[:, k]) / (t[k + 1] - t[k]), mid(Y)])
    right = np.vstack([mid(x), U[:, k] if sampling == "held" else mid(U)])
    K = np.linalg.lstsq(right.T, left.T, rcond=1e-12)[0].T
    return {"A": K[:order, :order], "B": K[:order, order:], "C": K[order:, :order], "D": K[order:, order:], "basis": basis}


if __name__ == "__main__":
    phdmd.method(least_squares)
