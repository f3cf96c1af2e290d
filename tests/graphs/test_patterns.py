"""Patterns, forests and lists of cuts, against all cuts and against networkx."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import pytest

from facetlab.graphs import flat_cuts
from facetlab.graphs.balanced_cuts import BalancedCuts
from facetlab.graphs.cut_lists import CutList
from facetlab.graphs.cuts import cut, ends
from facetlab.graphs.forests import is_rooted_tree, nodes_below
from facetlab.graphs.masks import mask_of, subsets
from facetlab.graphs.parity_paths import ParityPaths
from facetlab.graphs.patterns import nearest_cuts, shores
from facetlab.graphs.trees import rooted_subtrees, trees_of_size, trees_within
from facetlab.graphs.walks import walks_along

NODES = range(5)
seeds = pytest.mark.parametrize("seed", range(12))


def draw(seed):
    random = Random(seed)
    edges = sorted(random.sample(list(combinations(NODES, 2)), random.randint(2, 8)))
    graph = nx.empty_graph(NODES)
    graph.add_edges_from(edges)
    return random, edges, graph


def all_walks(graph, u, v, odd):
    paths = nx.all_simple_paths(graph, u, v)
    return [walk for path in paths for walk in walks_along(tuple(path), odd=odd)]


@seeds
def test_the_nearest_cuts_of_each_pattern(seed):
    random, edges, _ = draw(seed)
    costs, most = {e: random.randint(1, 2) for e in edges}, seed % 4
    nearest, cuts = nearest_cuts(costs, most), [set(cut(edges, s)) for s in subsets(NODES)]
    for pattern in subsets(edges):
        changes = [(sum(costs[e] for e in c ^ set(pattern)), c ^ set(pattern)) for c in cuts]
        least = min(cost for cost, _ in changes)
        agreed = [e for e in edges if not any(e in c for cost, c in changes if cost == least)]
        assert nearest(pattern) == ((least, agreed) if least <= most else None)
        assert (shores([1] * 5, edges, pattern) is None) == (least > 0)


@seeds
def test_subtrees_and_the_nodes_below_their_edges(seed):
    _, edges, _ = draw(seed)
    trees = [s for s in subsets(edges) if not s or (0 in ends(s) and nx.is_tree(nx.Graph(s)))]
    assert trees == [s for s in subsets(edges) if is_rooted_tree(0, s)]
    assert sorted(trees) == sorted(map(tuple, rooted_subtrees(len(NODES), edges, 0)))
    for tree in trees:
        for e, below in nodes_below(0, tree).items():
            rest = nx.restricted_view(nx.Graph(tree), [], [e])
            assert below == ends(tree) - nx.node_connected_component(rest, 0)


@seeds
def test_trees_by_size_and_by_degree(seed):
    random, edges, _ = draw(seed)
    graphs = {mask_of(map(edges.index, s)): nx.Graph(s) for s in subsets(edges) if s}
    trees = {mask: graph for mask, graph in graphs.items() if nx.is_tree(graph)}
    for size in range(1, 5):
        sized = [(mask, mask_of(tree)) for mask, tree in trees.items() if tree.size() == size]
        assert sorted(trees_of_size(5, edges, size)) == sorted(sized)
    capacity = [random.randint(1, 3) for _ in NODES]
    rooted = {mask: tree.degree for mask, tree in trees.items() if 0 in tree}
    within = [mask for mask, degrees in rooted.items() if all(d <= capacity[v] for v, d in degrees)]
    assert sorted(trees_within(capacity, edges, 0)) == sorted([0, *within])


@seeds
def test_the_walks_that_are_short_at_each_listed_cut(seed):
    random, edges, graph = draw(seed)
    points = [tuple(int(e in cut(edges, s)) for e in edges) for s in subsets(NODES)]
    chosen = random.sample(range(len(points)), 3)
    some = CutList(edges, points).among(np.isin(range(len(points)), chosen))
    at = [dict(zip(edges, points[i], strict=True)) for i in chosen]
    for (u, v), odd in product(combinations(sorted(ends(edges)), 2), (0, 1)):
        short = {w for w in all_walks(graph, u, v, odd) if all(w.length(x) <= 1 for x in at)}
        assert set(some.walks(u, v, odd, lambda: None)) == short
        assert not short or some.reached(u)[odd] >> v & 1
    every = ((j, u) for j in subsets(edges) for u in subsets(j))
    near = {(j, u) for j, u in every if all(sum(x[e] != (e in u) for e in j) == 1 for x in at)}
    assert {(tuple(j), tuple(u)) for j, u in some.patterns(lambda: None)} == near


@seeds
@pytest.mark.parametrize("odd", [False, True])
def test_the_best_paths_at_a_point(seed, odd):
    random, edges, graph = draw(seed)
    x = {e: Fraction(random.choice([0, 1, 2, 7, 8]), 8) for e in edges}
    paths = ParityPaths(5, edges, list(x.values()), odd=odd)
    best = paths.best_paths(0, lambda: None)
    for v in NODES[1:]:
        value = max([0, *(1 - walk.length(x) for walk in all_walks(graph, 0, v, odd))])
        assert Fraction(best[v][0] if v in best else 0, paths.unit) == value


@seeds
def test_flat_walks_are_the_short_ones(seed):
    random, edges, graph = draw(seed)
    at = [{e: int(e in cut(edges, s)) for e in edges} for s in random.sample([*subsets(NODES)], 3)]
    flat = flat_cuts.FlatGraph.of(edges, range(5), 5)
    masks = [mask_of(j for j, e in enumerate(edges) if x[e]) for x in at]
    crossing, _, _ = flat_cuts.sampled(flat, masks, 0, 3)
    found = flat_cuts.short_walks(flat, crossing, 0b111, 0, flat_cuts.WALKS, 10**6)
    reached, expected = flat_cuts.reached(flat, crossing, 0b111), {(0, 0, 1, 0)}
    for v, odd in product(NODES[1:], (0, 1)):
        for walk in all_walks(graph, 0, v, odd):
            if all(walk.length(x) <= 1 for x in at):
                used, turned = (mask_of(map(edges.index, s)) for s in (walk.edges, walk[1]))
                expected.add((used ^ turned, turned, mask_of(walk.path), v))
                assert reached[odd] >> v & 1
    assert sorted(found) == sorted(expected)


@seeds
def test_balanced_cuts_are_those_of_the_light_enough_shores(seed):
    random, edges, _ = draw(seed)
    weight = [random.randint(0, 4) for _ in NODES]
    capacity = sum(weight) // 2 + random.randint(0, 2)
    loads = {s: sum(weight[v] for v in s) for s in subsets(NODES)}
    expected = {
        (load, *(int(e in cut(edges, s)) for e in edges))
        for s, load in loads.items()
        if max(load, sum(weight) - load) <= capacity
    }
    assert sorted(BalancedCuts(edges, weight, capacity).with_loads()) == sorted(expected)
