"""Trees, forests and matchings of edge sets, against networkx."""

from random import Random

import networkx as nx
import pytest

from facetlab.graphs import edge_sets
from facetlab.graphs.masks import members, subsets


def drawn(seed):
    random = Random(seed)
    graph = nx.gnm_random_graph(6, random.randint(3, 9), seed=seed)
    edges = random.sample(sorted(graph.edges), len(graph.edges))
    nx.set_edge_attributes(graph, {edge: place for place, edge in enumerate(edges)}, "weight")
    return graph, edges


@pytest.mark.parametrize("seed", range(8))
def test_subsets_agree_with_networkx(seed):
    graph, edges = drawn(seed)
    some = list(subsets(edges, least=1))
    assert sorted(edge_sets.forests(edges)) == sorted(
        [(), *(chosen for chosen in some if nx.is_forest(nx.Graph(chosen)))]
    )
    assert list(edge_sets.matchings(edges)) == [c for c in some if nx.is_matching(graph, set(c))]
    near = [sorted(graph[v]) for v in graph]
    assert list(map(members, edge_sets.adjacency_of(6, edges))) == near
    stars = edge_sets.stars_of(6, edges)
    assert [sorted(sum(edge) - v for edge in stars[v]) for v in graph] == near


@pytest.mark.parametrize("seed", range(8))
def test_kruskal_and_prim_find_the_lightest_forest(seed):
    graph, edges = drawn(seed)
    costs, lightest = nx.get_edge_attributes(graph, "weight"), nx.minimum_spanning_tree(graph)
    assert sorted(edge_sets.greedy_forest(edges)) == sorted(lightest.edges)
    own = nx.node_connected_component(graph, 0)
    assert set(edge_sets.prim(graph, costs, 0)) == {e for e in lightest.edges if e[0] in own}
    path = nx.Graph(edge_sets.prim(graph, costs, 0, [2] * 6))
    assert all(degree <= 2 for _, degree in path.degree)
    assert all(path.degree[u] == 2 for u, _ in nx.edge_boundary(graph, path))
