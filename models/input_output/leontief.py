"""Solves Leontief systems (I - A)x = d.

Plain elimination rather than LAPACK, whose last digits depend on the library and its threads. With
A >= 0 it needs no pivoting, and the pivots are all positive exactly when the economy can produce
more than it uses up (the Hawkins-Simon condition).
"""

import numpy as np

from ..core import rule


@rule
def factorise(matrix: np.ndarray) -> bool:
    """Overwrite I - A with its LU factors. False if the system has no positive solution."""
    size = len(matrix)
    for k in range(size):
        pivot = matrix[k, k]
        if not pivot > 1e-12:
            return False
        above = matrix[k, k + 1 :]
        for i in range(k + 1, size):
            factor = matrix[i, k] / pivot
            matrix[i, k] = factor
            if factor != 0:
                row = matrix[i, k + 1 :]
                for j in range(len(row)):
                    row[j] -= factor * above[j]
    return True


@rule
def solve(factors: np.ndarray, vector: np.ndarray) -> None:
    """Overwrite d with x, given the factors of I - A."""
    size = len(vector)
    for i in range(size):
        total = vector[i]
        for j in range(i):
            total -= factors[i, j] * vector[j]
        vector[i] = total
    for i in range(size - 1, -1, -1):
        total = vector[i]
        for j in range(i + 1, size):
            total -= factors[i, j] * vector[j]
        vector[i] = total / factors[i, i]
