"""Comparing a relaxation with its polytope, or with further rows."""

from collections.abc import Callable, Iterable

from facetlab.claims.claim import Trial, holds
from facetlab.claims.trials import Trials, implied, same_polyhedron
from facetlab.claims.truth import facets_of, points_of
from facetlab.core.instance import Instance
from facetlab.geometry.linalg import integer_matrix, product
from facetlab.geometry.operations import dominant
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality, Vector, primitive


def gives_polytope(relaxation: Callable[[Instance], System]) -> Callable[[Instance], list[Trial]]:
    """Return the check that a relaxation is the polytope itself."""
    return lambda instance: [same_polyhedron(points_of(instance), relaxation(instance))]


def gives_dominant(relaxation: Callable[[Instance], System]) -> Callable[[Instance], list[Trial]]:
    """Return the check that a system is the polytope's dominant."""
    return lambda instance: [same_polyhedron(dominant(points_of(instance)), relaxation(instance))]


def gives_minima(relaxation: Callable[[Instance], System]) -> Callable[[Instance], Trials]:
    """Return the check that a relaxation has the true minimum of every non-negative objective."""
    return lambda case: implied(relaxation(case), dominant(points_of(case)).inequalities)


def vertices_of(instance: Instance, system: System) -> tuple[Vector, ...]:
    """Return the vertices of a relaxation that includes the bounds.

    Most of its rows are redundant, and the polytopes that some of those make on the way can be
    huge. So we start from those that are facets of the polytope, and take in another row only
    once it is the most violated at some vertex.
    """
    rows = system.inequalities
    taken = {row for row in rows if sum(map(bool, row.coefficients)) == 1}
    taken |= set(rows).intersection(facets_of(instance))
    matrix = integer_matrix([(*r.coefficients, r.rhs) for r in rows], system.ambient_dimension + 1)
    while True:
        relaxed = System(system.ambient_dimension, sorted(taken), system.equations)
        vertices = relaxed.generators().vertices
        scaled = [primitive([*(-value for value in vertex), 1]) for vertex in vertices]
        slacks = product(integer_matrix(scaled, matrix.shape[1]), matrix.T)
        violated = {rows[int(line.argmin())] for line in slacks if line.min() < 0}
        if not violated:
            return vertices
        taken |= violated


def implied_by_vertices(instance: Instance, system: System, rows: Iterable[Inequality]) -> Trials:
    """Yield the trials of `implied` from a bounded system's vertices: quicker for many rows."""
    vertices = vertices_of(instance, system)
    for row in dict.fromkeys(rows):
        point = next((vertex for vertex in vertices if not row.holds(vertex)), None)
        yield holds(point is None, row=row, point=point)
