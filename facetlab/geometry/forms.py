"""Under equations, many rows define one facet. This module finds those with few terms.

The rows ``a + λE`` with no negative coefficient form a polyhedron, and the sparsest of them is a
vertex. A walk along its edges, sparsest vertex first, visits all of them if they are few. Floats
guide the walk, and the row of the vertex that it chooses is rebuilt in integers.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import heappop, heappush
from math import gcd
from typing import TypeVar

import numpy as np
from flint import fmpq_mat
from numpy.typing import NDArray

from facetlab.geometry import linalg
from facetlab.geometry.rows import Equation, Inequality, Row

R = TypeVar("R", bound=Row)
Floats = NDArray[np.float64]

#: The vertices that the walk visits, for each set of variables that equations link.
MOST_VERTICES = 400
_ZERO = 1e-9
_FLOAT_SAFE = 2**30


def bulk(row: Row) -> tuple[int, int]:
    """Return the number of a row's terms, and the sum of its numbers' sizes."""
    numbers = row.coefficients
    return len(numbers) - numbers.count(0), sum(map(abs, numbers)) + abs(row.rhs)


def _cancelled(row: R, equation: Row, a: int, e: int) -> R:
    """Return the row less the multiple of an equation whose coefficient `e` cancels its `a`."""
    a, e = (a, e) if e > 0 else (-a, -e)
    pairs = zip(row.coefficients, equation.coefficients, strict=True)
    return type(row)([e * p - a * q for p, q in pairs], e * row.rhs - a * equation.rhs)


@lru_cache(maxsize=256)
def _terms(coefficients: tuple[int, ...]) -> list[tuple[int, int]]:
    return [(j, a) for j, a in enumerate(coefficients) if a]


def _eliminations(row: Row, equation: Equation) -> Iterable[tuple[int, Equation, int, int]]:
    """Yield the change in the number of terms, and the arguments, of each `_cancelled` row."""
    ratios: dict[tuple[int, int], int] = {}
    filled, coefficients = 0, row.coefficients
    for j, e in _terms(equation.coefficients):
        if not (a := coefficients[j]):
            filled += 1
            continue
        if e != 1:
            divisor = gcd(a, e) if e > 0 else -gcd(a, e)
            a, e = a // divisor, e // divisor
        ratios[a, e] = ratios.get((a, e), 0) + 1
    return [(filled - cancelled, equation, *ratio) for ratio, cancelled in ratios.items()]


def sparse_form(row: R, equations: Sequence[Equation]) -> R:
    """Return an equivalent row with few terms, by a fixed greedy descent along the equations."""
    used = None  # The row is the best one along the equation that was used last.
    while True:
        moves = [move for own in equations if own is not used for move in _eliminations(row, own)]
        least = min([0, *(move[0] for move in moves)])
        steps = [(_cancelled(row, *move[1:]), move[1]) for move in moves if move[0] == least]
        if not steps:
            return row
        best, used = min(steps, key=lambda step: (bulk(step[0]), step[0]))
        if not least and bulk(best) >= bulk(row):
            return row
        row = best


def _without(row: R, equations: Sequence[Equation], columns: Iterable[int]) -> R:
    """Return the equivalent row that is zero in some independent columns."""
    left = list(equations)
    for j in columns:
        if (pivot := next((e for e in left if e.coefficients[j]), None)) is not None:
            left.remove(pivot)
            size = pivot.coefficients[j]
            row = _cancelled(row, pivot, row.coefficients[j], size)
            left = [
                _cancelled(e, pivot, e.coefficients[j], size) if e.coefficients[j] else e
                for e in left
            ]
    return row


@lru_cache(maxsize=8)
def _blocks(equations: tuple[Equation, ...]) -> list[tuple[list[int], list[Equation]]]:
    """Return the reduced equations in groups that share no variable, each with its columns."""
    width = len(equations[0].coefficients) + 1
    matrix = linalg.integer_matrix([(*e.coefficients, e.rhs) for e in equations], width)
    complement = linalg.integer_matrix(linalg.nullspace(matrix), width)
    blocks: list[tuple[set[int], list[Equation]]] = []
    for *coefficients, rhs in linalg.nullspace(complement):
        columns, rows = {j for j, a in enumerate(coefficients) if a}, [Equation(coefficients, rhs)]
        for block in [block for block in blocks if block[0] & columns]:
            blocks.remove(block)
            columns, rows = columns | block[0], block[1] + rows
        blocks.append((columns, rows))
    return [(sorted(columns), rows) for columns, rows in blocks if columns]


def _pivoted(tableau: Floats, i: int, j: int) -> Floats:
    line = tableau[i] / tableau[i, j]
    moved = tableau - tableau[:, j, None] * line
    moved[i] = line
    moved[abs(moved) < _ZERO] = 0
    return moved


def _first_vertex(tableau: Floats) -> tuple[Floats, list[int]] | None:
    """Return a tableau whose last row is non-negative, and its pivots, by Bland's rule."""
    zeros = [int(np.flatnonzero(line)[0]) for line in tableau[:-1]]
    for i, j in enumerate(zeros):
        tableau = _pivoted(tableau, i, j)
    for _ in range(MOST_VERTICES + tableau.size):
        negative = np.flatnonzero(tableau[-1] < 0)
        if not len(negative):
            return tableau, zeros
        raising = np.flatnonzero(tableau[:-1, negative[0]] > 0).tolist()
        if not raising:
            break
        i = min(raising, key=zeros.__getitem__)
        tableau, zeros[i] = _pivoted(tableau, i, int(negative[0])), int(negative[0])
    return None


def _sparsest_vertex(equations: Floats, row: Floats) -> list[int] | None:
    """Return columns whose zeros fix the sparsest non-negative ``row + λ·equations`` found."""
    if (start := _first_vertex(np.vstack([equations, row]))) is None:
        return None
    tableau, zeros = start
    # A shifted copy of the row has no ties, so that a vertex has few bases.
    shifted = tableau[-1] + 1e-5 * np.sqrt(np.arange(len(row)) + np.pi)
    shifted[zeros] = 0
    best, seen = (len(row) + 1, 0.0, zeros), {frozenset(zeros)}
    queue = [(0, 0, zeros, 0, np.vstack([tableau, shifted]))]
    for _ in range(MOST_VERTICES):
        if not queue:
            break
        *_, zeros, i, tableau = heappop(queue)
        tableau = _pivoted(tableau, i, zeros[i])
        lines, point, shifted = tableau[:-2], tableau[-2], tableau[-1]
        if point.min() >= 0:
            best = min(best, (int(np.count_nonzero(point)), round(point.sum(), 6), zeros))
        ratios = np.divide(shifted, -lines, out=np.full(lines.shape, np.inf), where=lines < 0)
        blocked = np.flatnonzero(ratios.min(axis=1) < np.inf)
        ends = ratios[blocked].argmin(axis=1)
        reached = point - (point[ends] / lines[blocked, ends])[:, None] * lines[blocked]
        sizes = (abs(reached) > _ZERO).sum(axis=1).tolist()
        for i, j, size in zip(blocked.tolist(), ends.tolist(), sizes, strict=True):
            basis = [*zeros[:i], j, *zeros[i + 1 :]]
            if (key := frozenset(basis)) not in seen:
                seen.add(key)
                heappush(queue, (size, len(seen), basis, i, tableau))
    return best[2]


def _one_signed(row: Inequality, equations: Sequence[Equation], sign: int) -> Inequality | None:
    blocks = _blocks(tuple(equations))
    linked = {j for columns, _ in blocks for j in columns}
    if any(sign * a < 0 for j, a in enumerate(row.coefficients) if j not in linked):
        return None
    for columns, rows in blocks:
        numbers = [[own.coefficients[j] for j in columns] for own in (*rows, row)]
        if max(abs(a) for line in numbers for a in line) > _FLOAT_SAFE:
            return None
        matrix = np.array(numbers, dtype=float)
        if (zeros := _sparsest_vertex(matrix[:-1], sign * matrix[-1])) is None:
            return None
        row = _without(row, rows, [columns[j] for j in zeros])
    return row if all(sign * a >= 0 for a in row.coefficients) else None


def nonnegative_form(row: Inequality, equations: Sequence[Equation]) -> Inequality | None:
    """Return the sparsest equivalent row that reads ``a·x ≤ b`` or ``a·x ≥ b`` with ``a ≥ 0``.

    None if there is none. Past `MOST_VERTICES` candidates, it is the sparsest one met.

    >>> nonnegative_form(Inequality([1, -1, 0, 0], 0), [Equation([0, 1, 1, 1], 1)])
    Inequality(coefficients=(1, 0, 1, 1), rhs=1)
    """
    if not equations:
        return row if len({a > 0 for a in row.coefficients if a}) < 2 else None
    forms = (_one_signed(row, equations, sign) for sign in (1, -1))
    return min((form for form in forms if form is not None), key=bulk, default=None)


def nearest_equation(vector: Sequence[int], equations: Sequence[Equation]) -> list[Fraction]:
    """Return the combination of independent equations whose left side is nearest to a vector."""
    whole = fmpq_mat([[*e.coefficients, e.rhs] for e in equations])
    left = fmpq_mat([list(e.coefficients) for e in equations])
    weights = (left * left.transpose()).solve(left * fmpq_mat([[a] for a in vector]))
    return [Fraction(int(x.p), int(x.q)) for x in (weights.transpose() * whole).entries()]


def orthogonal_form(row: Inequality, equations: Sequence[Equation]) -> Inequality:
    """Return the equivalent row that is orthogonal to the equations.

    A permutation of the variables that keeps the equations and the face keeps this row.
    """
    if not equations:
        return row
    nearest = nearest_equation(row.coefficients, equations)
    *left, rhs = (a - b for a, b in zip((*row.coefficients, row.rhs), nearest, strict=True))
    return Inequality(left, rhs)
