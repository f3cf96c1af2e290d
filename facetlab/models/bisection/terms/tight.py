"""The tight cuts of a facet as bit masks, and the small rows that define it."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from facetlab.core.family import Budget
from facetlab.core.polytope import Facet
from facetlab.geometry.points import Point
from facetlab.geometry.small_forms import small_forms
from facetlab.graphs.cut_lists import CutList
from facetlab.models.bisection.terms.patterns import PatternRow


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


def small_rows(facet: Facet, entries: Sequence[int], budget: Budget) -> Iterator[PatternRow]:
    """Yield each row ``α·x ≥ α₀`` that may define a facet, with α from `entries`."""
    equations = facet.polytope.points.equations
    for *alpha, rhs in small_forms(facet.inequality, equations, entries, budget.spend):
        yield PatternRow.of(facet.instance, [-a for a in alpha], -rhs)
