"""The rows with small coefficients that equal a given one, modulo some equations.

Such a row is a positive multiple of the given one plus a combination of the equations. In echelon
form the pivot coefficients fix all others, so they are chosen in turn, and each other coefficient
is tested as soon as it is fixed.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from math import lcm

from facetlab.geometry import linalg
from facetlab.geometry.rows import Equation, Inequality, primitive


def _column_order(equations: Sequence[Equation], width: int) -> list[int]:
    """Return the columns so that, greedily, each new pivot fixes as many coefficients as it can."""
    # What each column still depends on, of the equations' multipliers.
    left = {column: tuple(e.coefficients[column] for e in equations) for column in range(width)}
    order: list[int] = []
    while left:
        parallel: dict[Equation, list[int]] = {}
        for column, vector in left.items():
            parallel.setdefault(Equation(vector, 0), []).append(column)
        direction = max(parallel, key=lambda d: (not any(d.coefficients), len(parallel[d])))
        order += parallel[direction]
        left = {c: vector for c, vector in left.items() if c not in parallel[direction]}
        if any(chosen := direction.coefficients):
            p = linalg.pivot(chosen)
            for column, vector in left.items():
                pairs = zip(vector, chosen, strict=True)
                left[column] = primitive(chosen[p] * a - vector[p] * b for a, b in pairs)
    return order


class SmallRows:
    """The search for one polytope's equations, on so many variables.

    >>> search = SmallRows([Equation([1, 1, 1], 1)], 3)
    >>> sorted(search.rows(Inequality([1, 0, 0], 1), [range(-1, 2)] * 3, lambda steps: None))
    [[0, -1, -1], [1, -1, -1], [1, 0, 0]]
    """

    def __init__(self, equations: Sequence[Equation], width: int) -> None:
        self._order = _column_order(equations, width)
        self._place = sorted(range(width), key=self._order.__getitem__)
        # A last column carries the multiple of the given row.
        self._equations = [[e.coefficients[c] for c in self._order] + [0] for e in equations]

    def rows(
        self, given: Inequality, domains: Sequence[Collection[int]], spend: Callable[[int], None]
    ) -> Iterator[list[int]]:
        """Yield the coefficients of each row that has every one in its domain.

        The given row must be no combination of the equations. `spend` is told the steps taken.
        """
        width, domains = len(domains), [domains[column] for column in self._order]
        spanning = [*self._equations, [given.coefficients[c] for c in self._order] + [1]]
        echelon = linalg.echelon(linalg.integer_matrix(spanning, width + 1))
        pivots = [linalg.pivot(row) for row in echelon]
        scale = lcm(*(row[pivot] for row, pivot in zip(echelon, pivots, strict=True)))
        basis = [[a * scale // row[p] for a in row] for row, p in zip(echelon, pivots, strict=True)]
        allowed = [{value * scale for value in domain} for domain in domains]
        fixed_at: list[list[int]] = [[] for _ in basis]
        for c in range(width + 1):
            fixed_at[max((i for i, row in enumerate(basis) if row[c]), default=0)].append(c)

        stack = [(0, [0] * (width + 1))]
        while stack:
            depth, total = stack.pop()
            if depth == len(basis):
                yield [total[position] // scale for position in self._place]
                continue
            row = basis[depth]
            for value in domains[pivots[depth]]:
                spend(2)
                entries = ((c, total[c] + value * row[c]) for c in fixed_at[depth])
                if all(a > 0 if c == width else a in allowed[c] for c, a in entries):
                    longer = [a + value * b for a, b in zip(total, row, strict=True)]
                    stack.append((depth + 1, longer))
