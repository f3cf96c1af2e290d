"""The tight cuts of a facet as bit masks, and the small rows that define it."""

from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from facetlab.core import Facet
from facetlab.geometry import SmallRows, dot
from facetlab.graphs import CutList

from .patterns import PatternRow


def tight_flags(facet: Facet) -> NDArray[np.bool_]:
    """Return whether each listed point is on a facet."""
    return facet.cached(tight_flags, lambda: facet.polytope.points.tight(facet.inequality))


def tight_cuts(facet: Facet) -> CutList:
    """Return the known cuts on a facet."""
    edges, polytope = facet.instance.edges, facet.polytope
    if not polytope.holds_points:
        return facet.cached(CutList, lambda: CutList(edges, facet.spanning))
    every = polytope.cached(CutList, lambda: CutList(edges, polytope.points.points))
    return facet.cached(CutList, lambda: every.among(tight_flags(facet)))


def own_row(facet: Facet) -> PatternRow:
    """Return a facet's normal form, as a least distance from a pattern."""
    row = facet.inequality
    return facet.cached(own_row, lambda: PatternRow.of(facet.instance, row.coefficients, row.rhs))


def small_rows(
    facet: Facet, domains: Sequence[Collection[int]], spend: Callable[[int], None]
) -> Iterator[PatternRow]:
    """Yield each row ``a·x ≤ b`` that defines a facet and has each coefficient in its domain."""
    equations = facet.polytope.points.equations
    search = facet.polytope.cached(SmallRows, lambda: SmallRows(equations, len(domains)))
    for a in search.rows(facet.inequality, domains, spend):
        yield from (PatternRow.of(facet.instance, a, int(dot(a, x))) for x in facet.spanning[:1])
