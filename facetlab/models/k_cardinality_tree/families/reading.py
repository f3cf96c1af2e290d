"""Recognising a family with small coefficients, in a polytope of any dimension."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import gcd
from typing import NamedTuple

from facetlab.core import Budget, ConditionFamily, Facet, Instance, Witness
from facetlab.geometry import Equation, Inequality, SmallRows
from facetlab.graphs import Edge

from ..terms import parts_of

#: A row's non-zero x, and its y.
ByEdge = Mapping[Edge, int]
ByNode = Sequence[int]
#: Those two, and its right side.
SmallRow = tuple[ByEdge, ByNode, int]


class Domains(NamedTuple):
    """The coefficients and right sides that a family's rows can have, when written with ≤."""

    edge: range
    node: range
    rhs: range
    #: If given, a node's coefficient is also at most so far below minus its degree.
    below_degree: int | None = None


def _lowest_terms(facet: Facet) -> tuple[list[int], list[int], int, int, int]:
    """Return a facet's x and y, made coprime and to start at 0, their maxima and its right side."""
    row, split, k = facet.inequality.coefficients, len(facet.instance.edges), facet.instance["k"]
    on_x, on_y = min(row[:split]), min(row[split:])
    x, y = [a - on_x for a in row[:split]], [b - on_y for b in row[split:]]
    if (divisor := gcd(*x, *y)) != 1:
        x, y = [a // divisor for a in x], [b // divisor for b in y]
    return x, y, max(x), max(y), (facet.inequality.rhs - on_x * k - on_y * (k + 1)) // divisor


def _shifted_rows(facet: Facet, domains: Domains) -> Iterator[SmallRow]:
    """Yield x and y of each row for a facet within some domains, modulo (3.1) and (3.2) alone."""
    x, y, top_x, top_y, rhs = facet.cached(_lowest_terms, lambda: _lowest_terms(facet))
    edge, node, sides, _ = domains
    scale = 1
    while scale * top_x < len(edge) and scale * top_y < len(node):
        edges, k = facet.instance.edges, facet.instance["k"]
        for on_x in edge[: len(edge) - scale * top_x]:
            for on_y in node[: len(node) - scale * top_y]:
                if (side := scale * rhs + on_x * k + on_y * (k + 1)) in sides:
                    moved = {e: b for e, a in zip(edges, x, strict=True) if (b := scale * a + on_x)}
                    yield moved, [scale * b + on_y for b in y], side
        scale += 1


def _small_rows(facet: Facet, domains: Domains, budget: Budget) -> Iterator[SmallRow]:
    """Yield the same as `_shifted_rows` under any equations. The right side is one more column."""
    instance, (edge, node, sides, below) = facet.instance, domains
    least = (node.start if below is None else -below - a.bit_count() for a in instance.adjacency)
    values = [edge] * len(instance.edges) + [range(max(a, node.start), node.stop) for a in least]
    equations = (Equation([*e.coefficients, e.rhs], 0) for e in facet.polytope.points.equations)
    search = facet.polytope.cached(SmallRows, lambda: SmallRows([*equations], len(values) + 1))
    given = Inequality([*facet.inequality.coefficients, facet.inequality.rhs], 0)
    for *row, rhs in search.rows(given, [*values, sides], budget.spend):
        yield *parts_of(instance, row), rhs


class ReadOff(ConditionFamily):
    """A family whose witness can be read off its coefficients, which lie in small domains."""

    def domains(self, instance: Instance) -> Domains | None:
        """Return the values that the members' rows can have, or None if there is no member."""
        raise NotImplementedError

    def read(self, instance: Instance, row: SmallRow, budget: Budget) -> Iterable[Witness]:
        """Yield witnesses among which is one of any member with these coefficients."""
        raise NotImplementedError

    def candidates(self, facet: Facet, budget: Budget) -> Iterable[Witness]:
        instance, polytope = facet.instance, facet.polytope
        if (domains := polytope.cached(self, lambda: self.domains(instance))) is None:
            return
        if len(polytope.points.equations) == 2:
            rows = _shifted_rows(facet, domains)
        else:
            rows = _small_rows(facet, domains, budget)
        for row in rows:
            for witness in self.read(instance, row, budget):
                budget.spend(5)
                if self.meets(instance, witness):
                    yield witness
