"""The added families explain the facets that they were made for."""

from collections import Counter
from itertools import combinations, islice
from random import Random

import networkx as nx
import pytest

import facetlab
from facetlab.core.family import Budget
from facetlab.models.bisection import CLUSTER_WEIGHT_MODEL, KNAPSACK_MODEL, MODEL
from facetlab.models.bisection.claims.capacity_reduction import EXAMPLE
from facetlab.models.bisection.families.recognition.pieces import screen_of

SUBDIVIDED = [*list(combinations(range(5), 2))[1:], (0, 5), (1, 5)]


def added(instance):
    counts = Counter()
    for orbit in facetlab.facets(instance).orbits:
        if orbit.status != "explained":
            counts[next((member.name for member in orbit.added_families), None)] += orbit.size
    return counts


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        (MODEL.instance(nx.complete_graph(5), capacity=5), {"hypermetric": 16}),
        (MODEL.instance(nx.cycle_graph(5), capacity=4), {"cycle": 1}),
        (MODEL.instance(nx.lollipop_graph(3, 2), capacity=4), {"cycle-with-tails": 1}),
        (MODEL.instance(SUBDIVIDED, capacity=6), {"hypermetric-walk": 32}),
        (MODEL.instance(nx.path_graph(5), capacity=3), {"forest-cover": 1}),
        (MODEL.instance(nx.path_graph(6), capacity=3), {"join-parity": 1}),
        (
            CLUSTER_WEIGHT_MODEL.instance(nx.star_graph(6), capacity=5),
            {"weight-range": 2, "star-load": 2, "tilted-star": 70},
        ),
        (
            KNAPSACK_MODEL.instance(nx.empty_graph(4), weight=[2, 2, 2, 3], capacity=5),
            {"extended-cover": 1},
        ),
    ],
    ids=[
        "cut-polytope",
        "cycle",
        "tails",
        "subdivision",
        "odd-path",
        "equipartition",
        "binding-star",
        "knapsack",
    ],
)
def test_unexplained_facets_are_covered(instance, expected):
    assert added(instance) == expected


def test_hypermetric_facets_with_larger_entries_are_read_off():
    polytope = facetlab.Polytope(MODEL.instance(nx.complete_graph(7), capacity=7))
    family = MODEL.family("hypermetric")
    witness = {"b": dict(enumerate([3, 1, 1, -1, -1, -1, -1])), "switched": [1, 3, 4]}
    row = family.member(polytope.instance, witness).inequality
    assert polytope.points.is_facet(row)
    assert family.recognise(polytope.facet(row), Budget()).inequality == row


SHELL = {
    "tree": EXAMPLE.edges,
    "cut": [(5, 6), (5, 7)],
    "radius": 2,
    "once": [(0, 2), (1, 2), (3, 4)],
    "twice": [(2, 3)],
    "cover": 1,
}


@pytest.mark.parametrize(
    "change",
    [
        {"radius": 1},
        {"radius": 4},
        {"cover": 2},
        {"cut": [(3, 4)]},
        {"cut": None},
        {"tree": EXAMPLE.edges[1:]},
        {"once": [(0, 2), (1, 2)]},
        {"once": [(0, 2), (1, 2), (2, 3), (3, 4)], "twice": []},
    ],
    ids=str,
)
def test_unsound_shells_are_refused(change):
    assert MODEL.family("shell").admits(EXAMPLE, SHELL)
    assert not MODEL.family("shell").admits(EXAMPLE, SHELL | change)


ON_CYCLES = ["tree", "cycle", "cycle-with-tails", "parity-cover", "clique-walk", "two-root-walk"]


@pytest.mark.parametrize(
    ("edges", "weight", "capacity", "equations"),
    [
        ("01 12 23 30 02", 1, 3, 0),
        ("01 12 23 30 02", [1, 2, 1, 1], 3, 2),
        ("01 12 20 23", [2, 1, 1, 1], 3, 1),
        ("01 12 23 34 40", 1, 3, 0),
        ("01 12 20 34", [2, 2, 1, 1, 0], 4, 1),
    ],
)
def test_a_recogniser_finds_just_the_facets_that_the_generator_lists(
    edges, weight, capacity, equations
):
    graph = [tuple(map(int, edge)) for edge in edges.split()]
    polytope = facetlab.Polytope(MODEL.instance(graph, weight=weight, capacity=capacity))
    points, facets = polytope.points, set(polytope.hull.facets())
    assert len(points.equations) == equations
    for family in map(MODEL.family, ON_CYCLES):
        witnesses = list(islice(family.witnesses(polytope.instance), 3000))
        rows = {family.inequality(polytope.instance, witness) for witness in witnesses}
        assert all(map(points.is_valid, rows)), family
        listed = facets.intersection(map(points.normal_form, rows))
        found = {row for row in facets if family.recognise(polytope.facet(row), Budget())}
        assert found == listed if len(witnesses) < 3000 else found >= listed, family


@pytest.mark.parametrize(
    ("graph", "weight", "capacity"),
    [(nx.path_graph(4), 1, 2), (nx.cycle_graph(4), [1, 2, 1, 1], 3), (nx.star_graph(3), 1, 2)],
)
def test_shells_under_equations_are_those_that_the_generator_lists(graph, weight, capacity):
    polytope = facetlab.Polytope(MODEL.instance(graph, weight=weight, capacity=capacity))
    family, facets = MODEL.family("shell"), set(polytope.hull.facets())
    listed = {polytope.points.normal_form(m.inequality) for m in family.generate(polytope.instance)}
    found = {row for row in facets if family.recognise(polytope.facet(row), Budget())}
    assert polytope.points.equations and found == facets & listed != set()


@pytest.mark.parametrize(("name", "nodes"), [("clique-walk", 6), ("two-root-walk", 5)])
def test_a_sample_of_the_tight_cuts_loses_no_routed_member(name, nodes):
    def found(most):
        polytope = facetlab.Polytope(MODEL.instance(nx.complete_graph(nodes), capacity=4))
        screen_of(polytope)._most = most
        rows = (row for row, _ in polytope.hull.orbits(polytope.group.on_variables))
        return {row for row in rows if MODEL.family(name).recognise(polytope.facet(row), Budget())}

    assert found(3) == found(62) != set()


def test_random_parity_covers_that_are_admitted_are_valid():
    instance, random = MODEL.instance(nx.complete_graph(6), capacity=5), Random(0)
    family, points, seen = MODEL.family("parity-cover"), facetlab.Polytope(instance).points, set()
    for _ in range(400):
        once = set()
        for _ in range(random.randint(1, 6)):
            once ^= set(combinations(sorted(random.sample(range(6), 3)), 2))
        twice = [e for e in instance.edges if e not in once and random.random() < 0.5]
        cut = [e for e in (*once, *twice) if random.random() < 0.15]
        for k in range(5):
            witness = {"once": once, "twice": twice, "cut": cut, "distance": k}
            if family.admits(instance, witness):
                assert points.is_valid(family.inequality(instance, witness)), witness
                seen.add(k)
    assert seen == {0, 1, 2, 3}


BOOK = MODEL.instance(nx.complete_multipartite_graph(1, 1, 4), capacity=4)
ROLES = {"roots": [0, 1], "odd": [0], "nodes": range(6)}
WALKS = MODEL.family("two-root-walk").on_edges(BOOK, ROLES).witness["walks"]
TRIANGLE = [(0, 1), (0, 2), (1, 2)]


@pytest.mark.parametrize(
    ("name", "sound", "changes"),
    [
        (
            "two-root-walk",
            ROLES | {"walks": WALKS},
            [
                {"odd": []},
                {"odd": [2]},
                {"roots": [0]},
                {"nodes": range(4)},
                {"walks": WALKS[1:]},
                {"walks": WALKS * 2},
                {"walks": None},
                {"walks": [None]},
                {"walks": [*WALKS, {"path": [2, 3], "complemented": []}]},
            ],
        ),
        (
            "cycle-with-tails",
            {"cycle": TRIANGLE, "tails": [(0, 3), (1, 4)]},
            [
                {"tails": [(0, 3)]},
                {"tails": [(0, 3), (3, 4)]},
                {"tails": None},
                {"cycle": [*TRIANGLE, (0, 4)], "tails": [(0, 3)]},
            ],
        ),
        (
            "parity-cover",
            {"once": TRIANGLE, "twice": [(0, 3), (1, 4), (1, 5)], "cut": [(1, 5)], "distance": 0},
            [
                {"distance": 1},
                {"distance": -1},
                {"once": TRIANGLE[1:]},
                {"cut": [(0, 3), (1, 5)]},
                {"cut": None},
            ],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unsound_witnesses_are_refused(name, sound, changes):
    family = MODEL.family(name)
    assert facetlab.Polytope(BOOK).points.is_valid(family.member(BOOK, sound).inequality)
    for change in changes:
        with pytest.raises(facetlab.InputError):
            family.member(BOOK, sound | change)
