"""The heuristics find the cuts that they are made for, and the exact routines stay exact."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, strategies as st

from facetlab import Inequality, SearchCut
from facetlab.models.bisection import CLUSTER_WEIGHT_MODEL, KNAPSACK_MODEL, MODEL
from facetlab.models.bisection.claims.capacity_reduction import EXAMPLE
from facetlab.models.bisection.families.walks import WALK_FAMILIES
from tests.support.strategies import small_instances

BOOK = MODEL.instance(nx.complete_multipartite_graph(1, 1, 4), capacity=4)
CYCLE = MODEL.instance(nx.cycle_graph(5), capacity=4)


def path(nodes, capacity):
    return MODEL.instance(nx.path_graph(nodes), capacity=capacity)


@pytest.mark.parametrize(
    ("name", "weaker", "instance", "point"),
    [
        ("truncated-knapsack-tree", "knapsack-tree", path(5, 4), [0.2] * 4),
        ("truncated-walk", "walk", path(5, 4), [0.2] * 4),
        ("capacity-reduced-walk", "truncated-walk", EXAMPLE, [0, 0, 0.5, 0.7, 0.5, 0.6, 0.5]),
        ("forest-cover", "odd-cycle", path(5, 3), [0.9] * 2 + [0.1] * 2),
        ("join-parity", "odd-cycle", path(6, 3), [0.1, 0.5, 0.1, 0.5, 0.1]),
        ("tree", "odd-cycle", path(5, 4), [0.2] * 4),
        ("cycle", "truncated-walk", CYCLE, [0.3] * 5),
        (
            "cycle-with-tails",
            "cycle",
            MODEL.instance(nx.lollipop_graph(3, 2), capacity=4),
            [0.2] * 5,
        ),
        (
            "parity-cover",
            "cycle",
            MODEL.instance(nx.cycle_graph(7), capacity=5),
            [0.8] * 2 + [0.2] * 5,
        ),
        ("two-root-walk", "walk", BOOK, [0.45] * 9),
        ("clique-walk", "walk", MODEL.instance(nx.complete_graph(6), capacity=4), [0.5] * 15),
        (
            "hypermetric-walk",
            "odd-cycle",
            MODEL.instance(nx.complete_graph(5), capacity=5),
            [0.65] * 10,
        ),
        ("hypermetric", "odd-cycle", MODEL.instance(nx.complete_graph(5), capacity=5), [0.65] * 10),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_heuristic_cuts_off_what_a_weaker_family_cannot(name, weaker, instance, point):
    assert MODEL.family(weaker).cuts(instance, point) == []
    assert MODEL.family(name).cuts(instance, point)


def test_a_cover_is_tried_where_the_weight_inequality_holds():
    star = MODEL.instance([(0, 1), (0, 2), (0, 3)], weight=[2, 3, 4, 5], capacity=11)
    (found,) = MODEL.family("knapsack-star").cuts(star, [0, 0, 0.75])
    assert found.inequality == Inequality.at_least([1, 1, 1], 1)


@given(small_instances(MODEL, max_nodes=7, max_edges=10), st.data())
def test_each_guessed_walk_inequality_is_admitted(instance, data):
    point = np.array([data.draw(st.sampled_from([0, 0.1, 0.5, 0.9, 1])) for _ in instance.edges])
    for family in WALK_FAMILIES:
        for witness in family.cut_candidates(instance, point, 10, None):
            assert not family.member(instance, witness).inequality.holds(point.tolist())


@pytest.mark.parametrize("gap", [Fraction(1, 1000), Fraction(1, 10**30)])
def test_exact_routines_see_the_least_violation(gap):
    cycle = MODEL.instance(nx.cycle_graph(5), capacity=5)
    tight = [Fraction(4, 5)] * 5
    assert MODEL.family("odd-cycle").separate(cycle, tight) is None
    assert MODEL.family("odd-cycle").separate(cycle, [tight[0] + gap, *tight[1:]])
    assert MODEL.family("walk").separate(path(3, 2), [Fraction(1, 2)] * 2) is None
    assert MODEL.family("walk").separate(path(3, 2), [Fraction(1, 2) - gap, Fraction(1, 2)])


@pytest.mark.parametrize("model", [MODEL, CLUSTER_WEIGHT_MODEL, KNAPSACK_MODEL], ids=repr)
def test_no_family_lists_a_large_instance_or_cuts_off_a_bisection(model):
    weight = [1 + v % 3 for v in range(36)]
    instance = model.instance(nx.wheel_graph(36), weight=weight, capacity=36)
    point = next(iter(model.points(instance)))
    for family in (*model.families, *model.added_families):
        try:
            assert family.separate(instance, point) is None
        except SearchCut:
            assert family.separation == "heuristic"
