"""The incremental tableau, against the project's general linear programs."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from facetlab.core.family import Budget
from facetlab.geometry import linalg, tableau
from facetlab.geometry.lp import feasible_point
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality


@pytest.mark.parametrize(("guided", "size"), [(60, 3), (0, 3), (60, 10**6), (60, 10**25)])
@settings(max_examples=40)
@given(data=st.data())
def test_feasibility_agrees_as_rows_are_added(guided, size, data):
    row = st.lists(st.integers(-size, size), min_size=5, max_size=5)
    batches = data.draw(st.lists(st.lists(row, min_size=1, max_size=3), min_size=1, max_size=4))
    rows = [[-int(i == j) for j in range(5)] for i in range(4)]
    current = tableau.Tableau.origin(4)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tableau, "_GUIDED_PIVOTS", guided)
        for batch in batches:
            rows += batch
            current = current.restricted(linalg.integer_matrix(batch, 5), Budget().spend)
            system = System(4, [Inequality(row[:-1], row[-1]) for row in rows])
            assert (current is None) == (feasible_point(system) is None)
            if current is None:
                break
            values = current.solution()
            point = [Fraction(values.get(j, 0), values[-1]) for j in range(4)]
            assert all(row.holds(point) for row in system.inequalities)


@pytest.mark.parametrize("size", [2, 40, 10**4, 10**9, 10**17])
def test_machine_code_gives_the_same_solutions_and_steps(size):
    from facetlab.models.bisection.families.recognition.compiled import restriction

    def run(kernel, batches):
        current, budget, found = tableau.Tableau.origin(6, kernel), Budget(), []
        for batch in batches:
            current = current and current.restricted(batch, budget.spend)
            found.append((current and current.solution(), budget.left))
        return found

    random = np.random.default_rng(0)
    for _ in range(100):
        batches = [random.integers(-size, size + 1, (random.integers(1, 4), 7)) for _ in range(5)]
        assert run(restriction, batches) == run(None, batches)


def test_a_search_branches_until_the_rules_accept():
    def one_of_two(values):
        if 0 in values and 1 in values:
            return iter([np.array([[1, 0, 0]]), np.array([[0, 1, 0]])])
        return None

    def search(rows):
        return tableau.Tableau.origin(2).search(np.array(rows), [one_of_two], Budget().spend, 1)

    found = search([[-2, -1, -3], [1, 0, 1]])
    assert (set(found), Fraction(found[1], found[-1])) == ({1, -1}, 3)
    assert search([[-2, -1, -3], [1, 0, 1], [0, 1, 2]]) is None
