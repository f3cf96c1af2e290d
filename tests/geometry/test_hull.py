"""One contract for every engine."""

import gc
import subprocess
import sys
from math import comb, factorial

import pytest
from hypothesis import given, settings

from facetlab.errors import InputError, LimitError
from facetlab.geometry import hull as hull_module
from facetlab.geometry.hull import ENGINES, HullOptions, convex_hull, orbit
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality
from tests.support import polytopes

COMPILED = [engine for engine in ENGINES if engine != "cdd"]


def plain_orbits(points, facets, permutations):
    seen, found = set(), []
    for facet in facets:
        if facet not in seen:
            members = [facet]
            for member in members:
                images = {points.normal_form(member.permuted(each)) for each in permutations}
                members += images - set(members)
            seen.update(members)
            found.append(sorted(members))
    return found


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("points", "count"),
    [
        ([], 0),
        ([()], 0),
        ([(1, 2)] * 4, 0),
        ([(0, -1), (0, 1), (0, 1), (0, -1)], 2),
        ([(0,), (1,), (2,), (5,)], 2),
        ([(0, 0), (2, 0), (1, 0), (-1, 0), (1, 1)], 3),
        (
            [
                (x, y)
                for x in range(8)
                for y in range(8)
                if max(4 * x + y - 1, x + 4 * y) <= 27 and x - y <= 1
            ],
            6,
        ),
        ([(2**62, 0), (-(2**63), 0), (0, 2**64), (1, 1)], 3),
    ],
)
def test_small_and_degenerate_inputs(engine, points, count):
    points = PointSet(points)
    hull = convex_hull(points, options=HullOptions(engine))
    assert hull.complete
    assert hull.facet_count == len(hull.facets()) == count
    assert all(points.is_facet(facet) for facet in hull.facets())
    assert sum(size for _, size in hull.representatives()) == count
    assert len(hull.orbits([tuple(range(points.ambient_dimension))])) == count


@settings(max_examples=150)
@given(polytopes.symmetric_point_sets())
def test_every_engine_agrees_with_cddlib(case):
    points, permutations = case
    facets = convex_hull(points, options=HullOptions("cdd")).facets()
    orbits = plain_orbits(points, facets, permutations)
    assert all(orbit(points, members[-1], permutations) == members for members in orbits[:3])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hull_module, "_FEW", 0)
        for engine in COMPILED:
            hull = convex_hull(points, options=HullOptions(engine))
            assert hull.facets() == facets
            assert hull.facet_count == len(facets)
            assert hull.orbits(permutations) == [(members[0], len(members)) for members in orbits]


@pytest.mark.parametrize("engine", COMPILED)
@pytest.mark.parametrize(
    ("points", "permutations", "facets", "orbits"),
    [
        (polytopes.tours(5), polytopes.renamings(5), 20, 2),
        (polytopes.tours(6), polytopes.renamings(6), 100, 4),
        (polytopes.tours(7), polytopes.renamings(7), 3437, 6),
        (polytopes.orderings(6), polytopes.renamings(6, ordered=True), 910, 5),
    ],
)
def test_published_counts_under_permutations(engine, points, permutations, facets, orbits):
    hull = convex_hull(points, options=HullOptions(engine))
    found = hull.orbits(permutations)
    assert (hull.facet_count, len(found)) == (facets, orbits)
    assert sum(size for _, size in found) == facets


@pytest.mark.parametrize(
    ("points", "facets", "orbits", "order"),
    [
        (polytopes.cuts(5), 56, 2, 2**4 * factorial(5)),
        (polytopes.cuts(6), 368, 3, 2**5 * factorial(6)),
        (polytopes.cuts(7), 116_764, 11, 2**6 * factorial(7)),
        (polytopes.orderings(6), 910, 2, 2 * factorial(7)),
    ],
)
def test_published_counts_under_the_affine_group(points, facets, orbits, order):
    hull = convex_hull(points, options=HullOptions("adjacency"))
    assert (hull.facet_count, hull.orbit_count, hull.group_order) == (facets, orbits, order)
    assert all(points.is_facet(facet) for facet, _ in hull.representatives())


def test_the_salesman_on_eight_cities_and_the_orderings_of_seven():
    assert convex_hull(polytopes.tours(8)).facet_count == 194_187
    hull = convex_hull(polytopes.orderings(7))
    assert hull.facet_count == 87_472
    assert len(hull.orbits(polytopes.renamings(7, ordered=True))) == 27


def test_billions_of_facets_are_counted_and_split_without_a_list():
    hull = convex_hull(polytopes.cross_polytope(32))
    assert (hull.facet_count, hull.orbit_count) == (2**32, 1)
    assert hull.orbits(polytopes.symmetric_group(32)) == [
        (Inequality([-1] * k + [1] * (32 - k), 1), comb(32, k)) for k in range(32, -1, -1)
    ]
    with pytest.raises(LimitError, match="too many to list"):
        hull.facets()


@pytest.mark.parametrize("engine", ["adjacency", "incidence"])
def test_symmetry_can_be_switched_off(engine):
    points = polytopes.cuts(6)
    hull = convex_hull(points, options=HullOptions(engine, symmetry=False))
    assert (hull.group_order, hull.orbit_count, hull.group_name) == (1, 368, "trivial group")
    assert hull.facets() == convex_hull(points).facets()


def test_a_wrong_symmetry_is_refused_with_a_point():
    hull = convex_hull(PointSet([(0, 0), (2, 0), (0, 1)]))
    with pytest.raises(InputError, match=r"map \(1, 0\) is no symmetry.*point \(0, 1\)"):
        hull.orbits([(1, 0)])
    with pytest.raises(InputError, match="not a permutation"):
        hull.orbits([(0, 0)])


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "qhull"},
        {"threads": 1.5},
        {"time_limit": float("nan")},
        {"memory_limit": -1},
        {"engine": "cdd", "checkpoint": "file"},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        HullOptions(**options)


def test_tiny_jobs_load_no_compiler_until_there_have_been_many():
    script = """
import sys
from itertools import product
from facetlab.geometry.hull import convex_hull
from facetlab.geometry.points import PointSet
cube = PointSet(product((0, 1), repeat=5))
assert convex_hull(cube).orbits([(1, 2, 3, 4, 0)]) and "numba" not in sys.modules
assert any(convex_hull(cube).engine == "kernel" for _ in range(100_000))
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("scale", [1, 2**13, 2**15, 2**40, 2**70])
def test_facets_are_sorted_whatever_the_size_of_their_numbers(scale):
    points = PointSet([(t, scale * t * t + t % 2) for t in range(-3, 4)])
    hull = convex_hull(points)
    rows = [row for row, _ in hull.representatives()]
    assert rows == sorted(rows)
    assert list(hull.facets()) == sorted(hull.facets())
    assert all(map(points.is_valid, hull.facets()))
    assert {type(number) for row in rows for number in (*row.coefficients, row.rhs)} == {int}
    assert gc.isenabled()
