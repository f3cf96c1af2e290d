"""Recognising a family with small coefficients, in a polytope of any dimension."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from facetlab.core.family import Budget, Family
from facetlab.core.instance import Instance
from facetlab.core.polytope import Facet
from facetlab.core.witness import Witness
from facetlab.geometry import linalg
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Equation, primitive
from facetlab.graphs.isomorphism import Edge
from facetlab.models.k_cardinality_tree.terms import parts_of

#: A row's non-zero x by edge, and its y.
Parts = tuple[Mapping[Edge, int], Sequence[int]]


def _column_order(points: PointSet) -> list[int]:
    """Return the columns so that, greedily, each new pivot fixes as many coefficients as it can."""
    # What each column still depends on, of the equations' multipliers.
    left = {
        column: tuple(equation.coefficients[column] for equation in points.equations)
        for column in range(points.ambient_dimension)
    }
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


class Domains(NamedTuple):
    """The coefficients and right sides that a family's rows can have, when written with ≤."""

    edge: range
    node: range
    rhs: range
    #: Whether a node's coefficient is also more than minus its degree.
    by_degree: bool = False


# One facet is shown to every family in turn.
@lru_cache(maxsize=1)
def _lowest_terms(row: tuple[int, ...], rhs: int, split: int, k: int) -> tuple[list[int], ...]:
    """Return a row's x and y, made coprime and to start at 0, and their maxima and right side."""
    on_x, on_y = min(row[:split]), min(row[split:])
    x, y = [a - on_x for a in row[:split]], [b - on_y for b in row[split:]]
    if (divisor := gcd(*x, *y)) != 1:
        x, y = [a // divisor for a in x], [b // divisor for b in y]
    return x, y, [max(x), max(y), (rhs - on_x * k - on_y * (k + 1)) // divisor]


def _shifted_rows(facet: Facet, domains: Domains) -> Iterator[Parts]:
    """Yield x and y of each row for a facet within some domains, if (3.1) and (3.2) are all."""
    edges, k, row = facet.instance.edges, facet.instance["k"], facet.inequality
    x, y, (top_x, top_y, rhs) = _lowest_terms(row.coefficients, row.rhs, len(edges), k)
    edge, node, sides, _ = domains
    scale = 1
    while scale * top_x < len(edge) and scale * top_y < len(node):
        for on_x in edge[: len(edge) - scale * top_x]:
            for on_y in node[: len(node) - scale * top_y]:
                if scale * rhs + on_x * k + on_y * (k + 1) in sides:
                    moved = {e: b for e, a in zip(edges, x, strict=True) if (b := scale * a + on_x)}
                    yield moved, [scale * b + on_y for b in y]
        scale += 1


def _small_rows(facet: Facet, values: Domains, budget: Budget) -> Iterator[Parts]:
    """Yield x and y of each row for a facet that has every coefficient in its domain.

    Such a row is a positive multiple of the facet's plus a combination of the equations. In
    echelon form the pivot coefficients fix all others, so they are chosen in turn, and each other
    coefficient is tested as soon as it is fixed.
    """
    instance, points, node = facet.instance, facet.polytope.points, values.node
    domains = [values.edge] * len(instance.edges) + [
        range(max(node.start, 1 - near.bit_count()), node.stop) if values.by_degree else node
        for near in instance.adjacency
    ]
    width = len(domains)
    order = facet.polytope.cached(_column_order, lambda: _column_order(points))
    place = sorted(range(width), key=order.__getitem__)
    domains = [domains[column] for column in order]
    # The last column carries the multiple of the facet's own row.
    spanning = [[equation.coefficients[c] for c in order] + [0] for equation in points.equations]
    spanning.append([facet.inequality.coefficients[c] for c in order] + [1])
    echelon = linalg.echelon(linalg.integer_matrix(spanning, width + 1))
    pivots = [linalg.pivot(row) for row in echelon]
    scale = lcm(*(row[pivot] for row, pivot in zip(echelon, pivots, strict=True)))
    basis = [[a * scale // row[p] for a in row] for row, p in zip(echelon, pivots, strict=True)]
    allowed = [{value * scale for value in domain} for domain in domains]
    fixed_at: list[list[int]] = [[] for _ in basis]
    for column in range(width + 1):
        fixed_at[max((i for i, row in enumerate(basis) if row[column]), default=0)].append(column)

    stack = [(0, [0] * (width + 1))]
    while stack:
        depth, total = stack.pop()
        if depth == len(basis):
            yield parts_of(instance, [total[position] // scale for position in place])
            continue
        row = basis[depth]
        for value in domains[pivots[depth]]:
            budget.spend(2)
            entries = ((c, total[c] + value * row[c]) for c in fixed_at[depth])
            if all(a > 0 if c == width else a in allowed[c] for c, a in entries):
                stack.append((depth + 1, [a + value * b for a, b in zip(total, row, strict=True)]))


class ReadOff(Family):
    """A family whose witness can be read off its coefficients, which lie in small domains."""

    def domains(self, instance: Instance) -> Domains:
        """Return the values that the members' rows can have."""
        raise NotImplementedError

    def read(
        self, instance: Instance, x: Mapping[Edge, int], y: Sequence[int], budget: Budget
    ) -> Iterable[Witness]:
        """Yield witnesses among which is one of any member with these coefficients."""
        raise NotImplementedError

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        instance, polytope = facet.instance, facet.polytope
        domains = polytope.cached(self, lambda: self.domains(instance))
        shifts_suffice = len(polytope.points.equations) == 2
        for x, y in (
            _shifted_rows(facet, domains) if shifts_suffice else _small_rows(facet, domains, budget)
        ):
            for witness in self.read(instance, x, y, budget):
                budget.spend(5)
                if self.admits(instance, witness):
                    yield witness
