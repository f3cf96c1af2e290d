"""Separators, and connected sets that meet some groups, against networkx."""

import networkx as nx
from hypothesis import given, strategies as st

from facetlab.graphs.masks import connected_transversals, mask_of, subsets
from facetlab.graphs.separators import minimal_part, minimal_separators, separates
from tests.support.strategies import small_graphs


def adjacency(graph):
    return tuple(mask_of(graph[v]) for v in graph)


@given(small_graphs(min_nodes=3))
def test_minimal_separators(graph):
    parting = [
        set(nodes)
        for nodes in subsets(graph)
        if nx.number_connected_components(nx.restricted_view(graph, nodes, [])) > 1
    ]
    expected = {mask_of(nodes) for nodes in parting if not any(s < nodes for s in parting)}
    assert set(minimal_separators(adjacency(graph))) == expected


@given(small_graphs(min_nodes=3))
def test_a_separator_of_two_nodes_holds_a_minimal_one(graph):
    parting = {
        mask_of(nodes)
        for nodes in subsets(range(2, len(graph)))
        if not nx.has_path(nx.restricted_view(graph, nodes, []), 0, 1)
    }
    assert {s for s in range(1 << len(graph)) if separates(adjacency(graph), 0, 1, s)} == parting
    for nodes in parting:
        part = minimal_part(adjacency(graph), 0, 1, nodes)
        assert part & nodes == part
        assert [s for s in parting if s & part == s] == [part]


@given(small_graphs(), st.lists(st.integers(1, 31), max_size=3))
def test_connected_transversals(graph, groups):
    connected = (mask_of(s) for s in subsets(graph, least=1) if nx.is_connected(graph.subgraph(s)))
    expected = [nodes for nodes in connected if all(nodes & group for group in groups)]
    assert sorted(connected_transversals(adjacency(graph), groups)) == sorted(expected)
