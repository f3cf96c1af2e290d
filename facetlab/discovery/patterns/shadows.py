"""The solutions of a grown instance, listed or behind an oracle, and their shadows.

A *shadow* is the projection onto a few linear forms, such as one sum for each cell. Each facet that
is a combination of those forms is a facet of the shadow, whose hull is small.
"""

from collections.abc import Sequence
from math import lcm

import numpy as np

from facetlab.core.instance import Instance
from facetlab.geometry import linalg
from facetlab.geometry.hull import HullOptions, convex_hull
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, Number
from facetlab.geometry.source import UndecidedError
from facetlab.solving.oracle import Oracle

_MOST_PROJECTED, _MOST_CALLS = 600, 80

Forms = Sequence[Sequence[Number]]


class Unlisted:
    """The solutions behind an oracle. That there are no more is the solver's word."""

    def __init__(self, instance: Instance) -> None:
        self.oracle = Oracle(instance)

    def is_valid(self, row: Inequality) -> bool:
        """Say whether the oracle finds no violator."""
        return not len(self.oracle.beyond(row))

    def is_facet(self, row: Inequality) -> bool:
        """Say whether a row is valid and its face has one dimension less."""
        return (
            self.is_valid(row)
            and self.oracle.span([row]).dimension == self.oracle.basis.dimension - 1
        )


Solutions = PointSet | Unlisted


def is_tight(solutions: Solutions, row: Inequality) -> bool:
    """Say whether some solution meets a valid row with equality."""
    if isinstance(solutions, PointSet):
        return bool(solutions.tight(row)[: len(solutions)].any())
    return solutions.oracle.best([0] * len(row.coefficients), on=[row]) is not None


def combined(row: Inequality, forms: Forms) -> Inequality:
    """Return a row of a shadow in the instance's variables."""
    columns = zip(*forms, strict=True)
    sums = (sum(a * b for a, b in zip(row.coefficients, own, strict=True)) for own in columns)
    return Inequality(list(sums), row.rhs)


def facets_of(shadow: PointSet) -> Sequence[Inequality]:
    """Return a shadow's facets."""
    return convex_hull(shadow, options=HullOptions(threads=1)).facets()


def _projected(points: Matrix, forms: Forms) -> PointSet | None:
    scale, width = lcm(*(a.denominator for form in forms for a in form)), len(forms[0])
    sums = [*([*(int(a * scale) for a in form), 0] for form in forms), [0] * width + [scale]]
    rows = linalg.product(points, linalg.integer_matrix(sums, width + 1).T)
    # Equal rows have equal keys. Others that share one are lost, which loses only candidates.
    keys = rows @ np.random.default_rng(0).integers(2**40, size=len(sums)).astype(rows.dtype)
    distinct = rows[np.unique(keys, return_index=True)[1]]
    return PointSet.from_homogeneous(distinct) if len(distinct) <= _MOST_PROJECTED else None


def shadow_of(solutions: Solutions, forms: Forms) -> PointSet | None:
    """Return the values of some forms on the solutions; None if they are too many.

    An oracle is asked for a point beyond each side of the shadow so far, until there is none.
    """
    if isinstance(solutions, PointSet):
        return _projected(solutions.homogeneous, forms)
    oracle = solutions.oracle
    if oracle.best([0] * oracle.ambient_dimension) is None:
        return None
    while shadow := _projected(next(oracle.blocks()), forms):
        sides = [half for equation in shadow.equations for half in equation.halves()]
        rows = [combined(side, forms) for side in (*sides, *facets_of(shadow))]
        if oracle.calls + len(rows) > _MOST_CALLS:
            raise UndecidedError("The shadow has too many sides.")
        # Every side is asked about, so that one round finds several points.
        if not sum(len(oracle.beyond(row)) for row in rows):
            break
    return shadow
