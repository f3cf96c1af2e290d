"""The trials that the claims of every paper make: validity, facets, descriptions, separation."""

from collections.abc import Callable, Iterable, Sequence
from math import lcm

import numpy as np

from facetlab.claims.claim import Trial, holds, iff, implies
from facetlab.claims.truth import binary_points, facets_of, is_facet, points_of, rows_of
from facetlab.core.family import Family
from facetlab.core.instance import Instance
from facetlab.geometry.operations import compare, point_outside
from facetlab.geometry.points import PointSet
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality, Number, dot
from facetlab.geometry.tdi import tdi_obstruction

Trials = Iterable[Trial]


def all_valid(instance: Instance, rows: Iterable[Inequality], **detail: object) -> Trials:
    """Yield, for each row, a trial of "it is valid", with a point that violates it."""
    listed, points = list(rows), points_of(instance)
    for row, valid in zip(listed, np.all(points.slack_matrix(listed) >= 0, axis=1), strict=True):
        yield holds(valid, row=row, point=None if valid else points.violator(row), **detail)


def are_valid(*families: str) -> Callable[[Instance], Trials]:
    """Return the check that every member of the named families is valid."""
    return lambda instance: all_valid(instance, rows_of(instance, *families))


def all_facets(instance: Instance, rows: Iterable[Inequality], **detail: object) -> Trials:
    """Yield, for each row, a trial of "it is a facet"."""
    return (facet_if(True, instance, row, **detail) for row in rows)


def facet_if(condition: object, instance: Instance, row: Inequality, **detail: object) -> Trial:
    """Return a trial of "if the condition is met, the row is a facet"."""
    return implies(condition, condition and is_facet(instance, row), row=row, **detail)


def facet_only_if(
    condition: object, instance: Instance, row: Inequality, **detail: object
) -> Trial:
    """Return a trial of "unless the condition is met, the row is no facet"."""
    return implies(not condition, condition or not is_facet(instance, row), row=row, **detail)


def facet_iff(condition: object, instance: Instance, row: Inequality, **detail: object) -> Trial:
    """Return a trial of "the row is a facet exactly when the condition is met"."""
    return iff(condition, is_facet(instance, row), row=row, **detail)


def describes(instance: Instance, rows: Iterable[Inequality]) -> bool:
    """Say whether some rows give the polytope, within its affine hull.

    They do exactly when all are valid and each facet is among them. Use `same_polyhedron` where
    the rows must also imply the equations.
    """
    listed, points = list(rows), points_of(instance)
    valid = bool((points.slack_matrix(listed) >= 0).all())
    return valid and set(map(points.normal_form, listed)).issuperset(facets_of(instance))


def is_formulation(instance: Instance, rows: Sequence[Inequality], **detail: object) -> Trial:
    """Return a trial of "the 0/1 solutions of these rows are the feasible points"."""
    differing = binary_points(instance, rows) ^ set(points_of(instance))
    return holds(not differing, point=min(differing, default=None), **detail)


def same_polyhedron(first: System | PointSet, second: System | PointSet, **detail: object) -> Trial:
    """Return a trial of "these are one polyhedron", with a point that tells them apart."""
    if (difference := compare(first, second)) is None:
        return holds(True)
    return holds(False, point=difference.point, cut_off_by=difference.row, **detail)


def totally_dual_integral(system: System) -> Trial:
    """Return a trial of "the system is TDI", with an objective that shows it is not."""
    found = tdi_obstruction(system)
    return holds(found is None, objective=found and found.objective, point=found and found.point)


def implied(system: System, rows: Iterable[Inequality], **detail: object) -> Trials:
    """Yield, for each row, a trial of "the system implies it"."""
    own = set(system.inequalities)
    for row in dict.fromkeys(rows):
        point = None if row in own else point_outside(system, row)
        yield holds(point is None, row=row, point=point, **detail)


def separation_trials(
    instance: Instance,
    family: Family,
    points: Iterable[Sequence[Number]],
    rows: Iterable[Inequality] | None = None,
) -> Trials:
    """Yield trials of "`separate` gives a most violated one of the `rows`, if there is any".

    By default the rows are those of all the family's members.
    """
    listed = list({m.inequality for m in family.generate(instance)} if rows is None else rows)
    for point in points:
        # Integers are much quicker to add than fractions.
        scale = lcm(*(value.denominator for value in point))
        scaled = [int(scale * value) for value in point]
        least = min((scale * row.rhs - dot(row.coefficients, scaled) for row in listed), default=0)
        found = family.separate(instance, point)
        yield iff(least < 0, found is not None, point=point)
        if found is not None:
            yield holds(scale * found.inequality.slack(point) == least, point=point, found=found)
