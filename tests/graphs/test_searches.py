from itertools import permutations, product
from random import Random

import networkx as nx
from sympy.utilities.iterables import multiset_partitions

from facetlab.graphs.edge_sets import adjacency_of
from facetlab.graphs.masks import subsets
from facetlab.graphs.moats import Moats
from facetlab.graphs.node_sets import connected_partitions, sets_with_ends


def cheapest_arborescences(costs, terminals):
    """The least cost of arcs that lead from node 0 to the terminals, and all that have it."""
    found = {}
    for chosen in subsets(list(costs)):
        reached = [0]
        for u in reached:
            reached += [v for tail, v in chosen if tail == u and v not in reached]
        if set(terminals) <= set(reached):
            found[chosen] = sum(costs[arc] for arc in chosen)
    least = min(found.values(), default=None)
    return least, [chosen for chosen in found if found[chosen] == least]


def test_moats_bound_a_steiner_arborescence_and_are_exact_for_one_terminal():
    random, kinds = Random(0), set()
    for _ in range(150):
        arcs = random.sample([arc for arc in permutations(range(5), 2) if arc[1]], 8)
        costs = {arc: random.randint(0, 4) for arc in arcs}
        terminals = random.sample(range(1, 5), random.randint(1, 4))
        moats, (least, cheapest) = Moats(5, arcs, 0), cheapest_arborescences(costs, terminals)
        kinds.add((least is None, len(terminals) == 1))
        if least is None:
            assert moats.grow(100, costs.values(), terminals) == (-1, [])
        else:
            spare, kept = moats.grow(least, costs.values(), terminals)
            assert all(set(tree) <= {arcs[j] for j in kept} for tree in cheapest)
            assert spare == 0 or (spare > 0 and len(terminals) > 1)
    assert len(kinds) == 4


def test_sets_with_ends_are_those_that_a_full_search_finds():
    random, total = Random(1), 0
    for _ in range(50):
        graph = nx.gnm_random_graph(6, 6, seed=random)
        counts = {edge: random.sample(range(3), 2) for edge in graph.edges}
        sets = map(frozenset, subsets([v for v in graph if graph[v]]))
        wanted = [s for s in sets if all(len(s.intersection(e)) in counts[e] for e in counts)]
        found = list(sets_with_ends(counts, lambda: None))
        assert sorted(map(sorted, found)) == sorted(map(sorted, wanted))
        total += len(found)
    assert total > 50


def test_connected_partitions_are_those_that_a_full_search_finds():
    for seed, count in product(range(5), (2, 3, 4)):
        graph = nx.gnm_random_graph(6, 7, seed=seed)
        every = multiset_partitions(list(graph), count)
        wanted = [p for p in every if all(nx.is_connected(graph.subgraph(s)) for s in p)]
        found = list(connected_partitions(adjacency_of(6, graph.edges), 63, count, 3))
        assert sorted(sorted(map(sorted, parts)) for parts in found) == sorted(wanted)
        assert all(3 in parts[0] for parts in found)
