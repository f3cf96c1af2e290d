"""The search for small rows, against trying every row."""

from itertools import product
from random import Random

import pytest

from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, dot
from facetlab.geometry.small_rows import SmallRows


@pytest.mark.parametrize("seed", range(6))
def test_the_rows_are_those_with_the_same_normal_form(seed):
    random = Random(seed)
    points = PointSet(random.sample(list(product((0, 1), repeat=5)), 3 + seed % 3))
    domains = [range(random.randint(-2, 0), 2) for _ in range(5)]

    def row(coefficients):
        return Inequality(coefficients, max(dot(coefficients, point) for point in points))

    proper = {c: row(c) for c in product(*domains) if not points.tight(row(c)).all()}
    given = random.choice(list(proper.values()))
    alike = [c for c in proper if points.normal_form(proper[c]) == points.normal_form(given)]
    found = SmallRows(points.equations, 5).rows(given, domains, lambda steps: None)
    assert sorted(map(tuple, found)) == alike
