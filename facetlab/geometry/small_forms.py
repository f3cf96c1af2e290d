"""The ways to write an inequality with small coefficients, given some equations."""

from collections.abc import Callable, Iterator, Sequence
from math import lcm

import numpy as np

from facetlab.geometry import linalg
from facetlab.geometry.rows import Equation, Inequality


def small_forms(
    row: Inequality,
    equations: Sequence[Equation],
    entries: Sequence[int],
    spend: Callable[[int], None],
) -> Iterator[list[int]]:
    """Yield α and α₀ of each integer ``α·x ≥ α₀`` with α from `entries` that says what a row says.

    The equations are in echelon form, and the row is zero at their pivots. A form is fixed by its
    entries at those pivots and at one more column, so each choice of those is tried. Where there
    are equations, the forms of the reversed row and the equations themselves are yielded too.

    >>> list(small_forms(Inequality([0, 0, 1], 0), [Equation([1, 1, 1], 1)], [1, 0], print))
    4
    [[1, 1, 1, 1], [0, 0, 1, 0], [1, 1, 0, 1], [0, 0, 0, 0]]
    """
    largest = max(map(abs, entries))
    if not equations and max(row.coefficients) > -min(entries):
        return
    own = [-c for c in (*row.coefficients, row.rhs)]
    if equations:
        spend(len(entries) ** (len(equations) + 1))
        first, basis = linalg.pivot(own), [own]
        pivots = [first, *(linalg.pivot(each.coefficients) for each in equations)]
        for each in ([*each.coefficients, each.rhs] for each in equations):
            basis.append([own[first] * a - each[first] * b for a, b in zip(each, own, strict=True)])
        scale = lcm(*(r[j] for r, j in zip(basis, pivots, strict=True)))
        scaled = [[scale // r[j] * a for a in r] for r, j in zip(basis, pivots, strict=True)]
        choices = np.indices([len(entries)] * len(basis)).reshape(len(basis), -1).T
        sums = linalg.product(np.array(entries)[choices], linalg.integer_matrix(scaled, len(own)))
        near = sums[(abs(sums[:, :-1]) <= largest * scale).all(axis=1)].tolist()
        forms = [[a // scale for a in r] for r in near if all(a % scale == 0 for a in r)]
    else:
        forms = [[k * c for c in own] for k in range(1, largest // max(map(abs, own[:-1])) + 1)]
    yield from (form for form in forms if set(form[:-1]).issubset(entries))
