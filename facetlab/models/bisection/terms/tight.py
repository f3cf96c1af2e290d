"""The tight cuts of a facet as bit masks, and the small rows that define it."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from facetlab.core.family import Budget
from facetlab.core.polytope import Facet
from facetlab.geometry.points import Point
from facetlab.geometry.rows import dot
from facetlab.geometry.small_rows import SmallRows
from facetlab.graphs.cut_lists import CutList
from facetlab.models.bisection.terms.patterns import PatternRow
from facetlab.runtime.limits import poll


def tight_flags(facet: Facet) -> NDArray[np.bool_]:
    """Return whether each listed point is on a facet."""
    return facet.cached(tight_flags, lambda: facet.polytope.points.tight(facet.inequality))


def tight_cuts(facet: Facet) -> CutList:
    """Return the known cuts on a facet, with the shores that weigh exactly F."""
    instance, polytope = facet.instance, facet.polytope

    def listed(cuts: Sequence[Point]) -> CutList:
        return CutList(instance.edges, cuts, instance["weight"], instance["capacity"])

    if not polytope.holds_points:
        return facet.cached(CutList, lambda: listed(facet.spanning))
    every = polytope.cached(CutList, lambda: listed(polytope.points.points))
    return facet.cached(CutList, lambda: every.among(tight_flags(facet)))


def own_row(facet: Facet) -> PatternRow:
    """Return a facet's normal form, as a least distance from a pattern."""
    row = facet.inequality
    return facet.cached(own_row, lambda: PatternRow.of(facet.instance, row.coefficients, row.rhs))


def small_rows(facet: Facet, entries: range, budget: Budget) -> Iterator[PatternRow]:
    """Yield each row ``a·x ≤ b`` that defines a facet and has its coefficients in a range."""
    instance, row, size = facet.instance, facet.inequality, len(facet.instance.edges)
    if equations := facet.polytope.points.equations:
        # The search is paid for in advance, so that a hopeless one ends at once.
        budget.spend(len(entries) ** (len(equations) + 1))
        search = facet.polytope.cached(SmallRows, lambda: SmallRows(equations, size))
        for a in search.rows(row, [entries] * size, lambda _: poll()):
            yield from (PatternRow.of(instance, a, int(dot(a, x))) for x in facet.spanning[:1])
    else:
        least, most = min(row.coefficients), max(row.coefficients)
        for k in range(1, len(entries)):
            if k * least in entries and k * most in entries:
                yield PatternRow.of(instance, [k * c for c in row.coefficients], k * row.rhs)
