"""What is true of an instance, found from its points or its oracle, not from a paper."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, product

import numpy as np

from facetlab.core.family import Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.polytope import polytope_of
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Equation, Inequality, Number, dot
from facetlab.geometry.source import UndecidedError
from facetlab.solving.facts import Fact
from facetlab.solving.oracle import Oracle, RefutedError

#: From this many nodes on, facets are tested through the oracle.
LARGE_NODES = 20

_oracle_of = lru_cache(maxsize=2)(Oracle)


def points_of(instance: Instance) -> PointSet:
    """Return the feasible points, which the claims on one instance share."""
    return polytope_of(instance).points


def facets_of(instance: Instance) -> Sequence[Inequality]:
    """Return the facets, from the hull."""
    return polytope_of(instance).hull.facets()


def is_large(instance: Instance) -> bool:
    """Say whether the points of an instance are taken to be too many to list: from 20 nodes on.

    >>> import facetlab
    >>> is_large(facetlab.instance("connected-subgraph", "path:20"))
    True
    """
    return len(instance.nodes) >= LARGE_NODES


def _verdict(oracle: Oracle, row: Inequality) -> tuple[bool, list[list[Fact]]]:
    """Return whether a row is a facet, and sets of facts of which any one makes that certain."""
    whole = oracle.basis
    if not whole.is_valid(row):
        return False, [[]]
    # A proof and the solutions' neighbours often settle it, and are quicker than the solver.
    if not oracle.prove([Fact(row)]).certified and oracle.violator(row) is not None:
        return False, [[]]
    face = oracle.known_span([row])
    if face.dimension != whole.dimension - 1 or whole.tight(row).all():
        face = oracle.span([row])
    if not len(face):
        return False, [[Fact.nothing(oracle.ambient_dimension, (row,))]]
    if face.dimension == whole.dimension:
        return False, [Fact.of_equation(Equation(row.coefficients, row.rhs))]
    if face.dimension == whole.dimension - 1:
        return True, [[Fact(row), *(f for e in whole.equations for f in Fact.of_equation(e))]]
    # The points that are known show that such an equation is independent of the row.
    own = whole.normal_form(row)
    further = [
        equation
        for equation in face.equations
        if not whole.tight(equation).all() and own not in map(whole.normal_form, equation.halves())
    ]
    further.sort(key=lambda equation: sum(map(abs, equation.coefficients)))
    return False, [Fact.of_equation(equation, (row,)) for equation in further[:2]]


def is_facet(instance: Instance, row: Inequality) -> bool:
    """Say whether a row is valid and defines a facet.

    On a large instance it raises `SearchCut` unless the oracle's verdict is certified.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> is_facet(path, path.inequality({0: 1, 1: -1, 2: 1}, "<=", 1))
    True
    """
    if not is_large(instance):
        return points_of(instance).is_facet(row)
    oracle = _oracle_of(instance)
    while True:
        try:
            verdict, grounds = _verdict(oracle, row)
            if any(oracle.prove(facts).certified for facts in grounds):
                return verdict
        except RefutedError:
            # The oracle now has the prover's solution, and may have to revise its answers.
            if oracle.violator(row) is not None:
                return False
            continue
        except UndecidedError as error:
            raise SearchCut(str(error)) from None
        raise SearchCut("Only a floating-point solver vouches for the verdict.")


def best_value(instance: Instance, weights: Iterable[Number]) -> Number:
    """Return the greatest weight of a feasible point, by trying each."""
    values = list(weights)
    return max(dot(point, values) for point in points_of(instance))


def binary_points(instance: Instance, rows: Sequence[Inequality]) -> set[Point]:
    """Return the 0/1 vectors that satisfy some rows."""
    cube = PointSet(product((0, 1), repeat=len(instance.variables)))
    return set(compress(cube, np.all(cube.slack_matrix(rows) >= 0, axis=0)))


def members_of(instance: Instance, *families: str) -> Iterator[Member]:
    """Yield the members of the named families."""
    return (m for name in families for m in instance.model.family(name).generate(instance))


def row_of(instance: Instance, family: str, /, **witness: object) -> Inequality:
    """Return a family's row for a witness, which need not meet the family's conditions."""
    return instance.model.family(family).inequality(instance, witness)


def rows_of(instance: Instance, *families: str) -> list[Inequality]:
    """Return the distinct rows of the named families."""
    chosen = map(instance.model.family, families)
    rows = (f.inequality(instance, witness) for f in chosen for witness in f.witnesses(instance))
    return list(dict.fromkeys(rows))


def relaxation_of(instance: Instance, *families: str) -> System:
    """Return the polyhedron that the rows of the named families give."""
    return System(len(instance.variables), rows_of(instance, *families))
