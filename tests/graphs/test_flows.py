from fractions import Fraction
from itertools import combinations, permutations
from math import inf
from random import Random

import networkx as nx
import pytest

from facetlab.graphs.flows import FlowNetwork, NodeCuts
from facetlab.graphs.masks import subsets
from facetlab.graphs.paths import ShortestPaths

NUMBERS = {
    "small fractions": lambda random: Fraction(random.randint(-1, 6), random.randint(1, 4)),
    "too large for doubles": lambda random: 1 + Fraction(random.randint(0, 3), 10**30),
    "floats": lambda random: random.random() - 0.1,
}


def close(kind, value):
    return pytest.approx(value, abs=1e-9) if kind == "floats" else value


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("kind", NUMBERS)
def test_a_minimum_cut_is_the_least_of_all_cuts(kind, directed):
    random = Random(0)
    for _ in range(40):
        arcs = random.choices(list(permutations(range(5), 2)), k=random.randint(0, 10))
        capacities = [inf if random.random() < 0.1 else NUMBERS[kind](random) for _ in arcs]
        network = FlowNetwork(5, arcs, capacities, directed=directed)
        changed = random.sample(range(len(arcs)), min(2, len(arcs)))
        found = network.minimum_cut(0, 1, unlimited=changed[:1], closed=changed[1:])
        for position, capacity in zip(changed, (inf, 0), strict=False):
            capacities[position] = capacity
        cuts = {
            side: sum(
                max(c, 0)
                for (u, v), c in zip(arcs, capacities, strict=True)
                if (u in side) != (v in side) and (u in side or not directed)
            )
            for side in (frozenset([0, *rest]) for rest in subsets([2, 3, 4]))
        }
        assert found.value == close(kind, min(cuts.values()))
        assert found.value == inf or found.value == close(kind, cuts[found.side])


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_node_cut_is_the_lightest_separator(kind):
    random = Random(1)
    for seed in range(40):
        graph = nx.gnp_random_graph(6, 0.4, seed)
        weights = [inf if random.random() < 0.1 else NUMBERS[kind](random) for _ in graph]
        cuts = {
            nodes: sum(max(weights[v], 0) for v in nodes)
            for nodes in subsets(range(2, 6))
            if not nx.has_path(nx.restricted_view(graph, nodes, []), 0, 1)
        }
        value, nodes = NodeCuts(graph.edges, weights).between(0, 1)
        assert value == close(kind, min(cuts.values(), default=inf))
        assert value == inf or value == close(kind, cuts[tuple(nodes)])


def test_shortest_paths_agree_with_networkx():
    random = Random(2)
    for _ in range(20):
        graph = nx.empty_graph(7)
        for edge in random.sample(list(combinations(graph, 2)), random.randint(0, 9)):
            graph.add_edge(*edge, weight=random.randint(0, 4) / 4)
        paths = ShortestPaths(7, graph.edges, [w for *_, w in graph.edges(data="weight")])
        expected = nx.floyd_warshall_numpy(graph)
        assert (paths.distances() == expected).all()
