"""Graph classes against their known counts, and the helpers against networkx."""

from random import Random

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from facetlab.graphs import classes, masks
from facetlab.graphs.isomorphism import canonical_labelling, renumbered
from tests.support.strategies import small_graphs


@pytest.mark.parametrize(
    ("kind", "nodes", "number"),
    [
        ("all", 6, 156),
        ("connected", 7, 853),
        ("2-connected", 6, 56),
        ("trees", 10, 106),
        ("cacti", 8, 188),
        ("bipartite", 8, 182),
        ("cycles", 2, 0),
        ("cycles", 9, 1),
    ],
)
def test_counts(kind, nodes, number):
    assert sum(1 for _ in classes.graphs(nodes, kind)) == number


def test_augmentation_gives_the_atlas(monkeypatch):
    def forms():
        return sorted(classes._canonical(6, tuple(g.edges)) for g in classes.graphs(6, "all"))

    atlas = forms()
    monkeypatch.setattr(classes, "_ATLAS_NODES", 2)
    assert forms() == atlas


@pytest.mark.parametrize("kind", classes.GRAPH_CLASSES)
def test_random_graphs_are_in_their_class(kind):
    graph = classes.random_graph(8, kind, Random(0))
    assert len(graph) == 8
    assert classes.GRAPH_CLASSES[kind](graph)


@given(small_graphs(), st.randoms())
def test_canonical_form_ignores_the_numbering(graph, random):
    def form(edges):
        return renumbered(edges, canonical_labelling(edges, [0] * len(graph)))

    numbers = random.sample(list(graph), len(graph))
    assert form(list(graph.edges)) == form(renumbered(list(graph.edges), numbers))


@given(small_graphs())
def test_connected_sets(graph):
    adjacency = [masks.mask_of(graph[v]) for v in graph]
    expected = [s for s in masks.subsets(graph, least=1) if nx.is_connected(graph.subgraph(s))]
    assert sorted(masks.connected_sets(adjacency)) == sorted(map(masks.mask_of, expected))
    avoiding = [masks.mask_of(s) for s in expected if 1 not in s]
    assert sorted(masks.connected_sets(adjacency, 0b10)) == sorted(avoiding)


@given(small_graphs())
def test_independent_sets(graph):
    expected = [s for s in masks.subsets(graph) if not graph.subgraph(s).edges]
    found = masks.independent_sets([masks.mask_of(graph[v]) for v in graph])
    assert found == sorted(map(masks.mask_of, expected))
