"""The enumerators and the paper's algorithms, against brute force."""

from fractions import Fraction
from itertools import product

import networkx as nx
import pytest
from hypothesis import given, strategies as st

import facetlab
from facetlab.geometry.rows import Inequality, dot
from facetlab.graphs.walks import paths_from, walks_along
from facetlab.models.bisection import CLUSTER_WEIGHT_MODEL, MODEL, algorithms
from facetlab.models.bisection.terms.cuts import bisections, cut_of, weight_of
from tests.support.strategies import small_graphs, small_instances

weights = st.lists(st.integers(0, 5), min_size=1, max_size=5).filter(any)
quarters = st.integers(0, 4).map(lambda value: Fraction(value, 4))


@given(small_instances(CLUSTER_WEIGHT_MODEL, max_nodes=8))
def test_points_are_those_of_the_bisections(instance):
    expected = {(weight_of(instance, s), *cut_of(instance, s)) for s in bisections(instance)}
    assert sorted(CLUSTER_WEIGHT_MODEL.points(instance)) == sorted(expected)


def test_enumeration_follows_the_number_of_points():
    heavy = MODEL.instance(
        nx.path_graph(60), weight=[59 * 10**20] + [10**20] * 59, capacity=60 * 10**20
    )
    assert len(list(MODEL.points(heavy))) == 60
    scattered = nx.empty_graph(200)
    scattered.add_edge(0, 1)
    assert sorted(MODEL.points(MODEL.instance(scattered, capacity=100))) == [(0,), (1,)]


@given(st.lists(st.integers(-4, 6), min_size=1, max_size=4), st.integers(-4, 6))
def test_truncation_keeps_the_same_points(alpha, alpha0):
    row = Inequality.at_least(alpha, alpha0)
    for point in product((0, 1), repeat=len(alpha)):
        assert algorithms.truncate(row).holds(point) == row.holds(point)


@given(small_graphs(min_nodes=2, max_nodes=8, max_edges=0, connected=True), st.data())
def test_a_minimal_root_gives_the_strongest_row(tree, data):
    weight = [data.draw(st.integers(0, 4)) for _ in tree]
    capacity = data.draw(st.integers((sum(weight) + 1) // 2, sum(weight)))
    instance = MODEL.instance(tree, weight=weight, capacity=capacity)
    root = algorithms.minimal_root(instance, start=data.draw(st.sampled_from(instance.nodes)))
    best = algorithms.truncated_tree_inequality(instance, root)
    assert facetlab.Polytope(instance).points.is_valid(best)
    for other in instance.nodes:
        row = algorithms.truncated_tree_inequality(instance, other)
        pairs = zip(best.coefficients, row.coefficients, strict=True)
        assert all(mine * row.rhs <= theirs * best.rhs for mine, theirs in pairs)


@given(weights)
def test_star_facets_are_the_hull(weight):
    star = nx.star_graph(len(weight) - 1)
    instance = CLUSTER_WEIGHT_MODEL.instance(star, weight=weight, capacity=sum(weight))
    assert algorithms.star_facets(instance) == sorted(facetlab.Polytope(instance).hull.facets())


def test_star_facets_leave_out_the_exceptional_bound():
    instance = CLUSTER_WEIGHT_MODEL.instance([(0, 1), (0, 2)], weight=[2, 2, 0], capacity=4)
    assert algorithms.star_facets(instance) == sorted(facetlab.Polytope(instance).hull.facets())


@given(weights, st.data())
def test_the_greedy_minorant_is_the_best(weight, data):
    x = {leaf: data.draw(quarters) for leaf in range(1, len(weight))}
    minorants = algorithms.star_minorants(weight, 0, list(x))
    best = algorithms.best_star_minorant(weight, 0, x)
    assert best in minorants
    values = [dot([m[v] for v in x], list(x.values())) for m in (best, *minorants)]
    assert values[0] == max(values)


@given(small_instances(MODEL, max_nodes=5, max_edges=7), st.booleans(), st.data())
def test_walk_separation_finds_a_most_violated_member(instance, odd, data):
    x = [data.draw(quarters) for _ in instance.edges]

    def left_side(root):
        best = {root: 0 if odd else 1}
        for walk in (
            w for p in paths_from(instance.adjacency, root) for w in walks_along(p, odd=odd)
        ):
            best[walk.path[-1]] = max(
                best.get(walk.path[-1], 0),
                1 - walk.length(dict(zip(instance.edges, x, strict=True))),
            )
        return sum(instance["weight"][node] * value for node, value in best.items())

    most = max(map(left_side, instance.nodes))
    found = algorithms.separate_walks(instance, x, odd=odd)
    assert (found is not None) == (most > instance["capacity"])
    if found is not None:
        assert left_side(found.numbered_witness["root"]) == most
        assert not found.inequality.holds(x)


def test_the_family_separates_on_other_knapsack_inequalities_too():
    star = MODEL.instance([(0, 1), (0, 2), (0, 3)], weight=[2, 3, 4, 5], capacity=11)
    point = [0, 0, Fraction(3, 4)]
    assert algorithms.separate_walks(star, point) is None
    assert not MODEL.family("walk").separate(star, point).inequality.holds(point)


PATH = MODEL.instance(nx.path_graph(4), capacity=3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: algorithms.minimal_root(PATH, tree=[(0, 1), (2, 3)]), "not a subtree"),
        (lambda: algorithms.truncated_tree_inequality(PATH, 7), "not a subtree"),
        (lambda: algorithms.minimal_root(PATH, knapsack=({0: 1, 1: 1}, 1)), "must be valid"),
        (lambda: algorithms.separate_walks(PATH, [0, 2, 0]), r"each in \[0, 1\]"),
        (lambda: algorithms.star_facets(PATH), "cluster-weight instance"),
        (
            lambda: algorithms.star_facets(CLUSTER_WEIGHT_MODEL.instance([(0, 1)], capacity=1)),
            "at most the capacity",
        ),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(facetlab.InputError, match=message):
        call()
