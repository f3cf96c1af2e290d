"""The least row of an orbit, found down a chain of stabilisers, against the listed orbit."""

from random import Random

import pytest

from facetlab.geometry import linalg
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality
from facetlab.geometry.symmetry import variables
from tests.support import polytopes

CASES = {
    "tours": (polytopes.tours(6), polytopes.renamings(6)),
    "one equation": (
        PointSet([int(j in (i, (i + k) % 5)) for j in range(5)] for i in range(5) for k in (1, 2)),
        polytopes.symmetric_group(5),
    ),
    "orderings": (polytopes.orderings(5), polytopes.renamings(5, ordered=True)),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("joined", [1, 6, 30, 1000])
@pytest.mark.parametrize("values", [(-1, 0, 0, 1), (0, 1, 2, 5), (-3, 2, 10**20)])
def test_the_least_row_is_that_of_the_listed_orbit(name, joined, values, monkeypatch):
    monkeypatch.setattr(variables, "_MOST_JOINED", joined)
    monkeypatch.setattr(variables, "_ENTRIES_AT_ONCE", 20_000)
    (points, permutations), draw = CASES[name], Random(joined).choices
    width, action = points.ambient_dimension, variables.Action(points, permutations)
    forms = [points.normal_form(Inequality(draw(values, k=width), rhs)) for rhs in range(1, 7)]
    rows = linalg.integer_matrix([(*row.coefficients, row.rhs) for row in forms], width + 1)
    assert action.least(rows) == [min(action.orbits(row[None])[0]) for row in rows]
    assert action.least(rows[:0]) == []
