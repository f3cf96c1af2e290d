"""The enumerator, and the recognisers against the generators."""

from collections import Counter
from itertools import combinations, islice
from math import comb
from random import Random

import networkx as nx
import pytest

import facetlab
from facetlab.core.family import Budget
from facetlab.graphs.classes import graphs, random_graph
from facetlab.models.k_cardinality_tree import MODEL
from facetlab.models.k_cardinality_tree.families import subtours


@pytest.mark.parametrize("k", range(1, 7))
def test_complete_graphs_have_cayleys_number_of_trees(k):
    points = list(MODEL.points(MODEL.instance(nx.complete_graph(6), k=k)))
    assert len(set(points)) == len(points) == comb(6, k + 1) * (k + 1) ** (k - 1)


def test_enumerator_enters_no_dead_end():
    # K12 has 12^10 spanning trees, and not one of them grows to 12 edges.
    graph = nx.disjoint_union(nx.complete_graph(12), nx.path_graph(13))
    assert len(list(MODEL.points(MODEL.instance(graph, k=12)))) == 1


def test_assumptions_are_named():
    def broken(graph, k):
        return " ".join(MODEL.broken_assumptions(MODEL.instance(graph, k=k)))

    assert not broken(nx.complete_graph(5), 3)
    assert "3 <= k <= n - 2" in broken(nx.complete_graph(5), 2)
    assert "no tree" in broken(nx.complete_graph(5), 5)
    assert "complete graph" in broken(nx.cycle_graph(5), 3)


def assert_recognised_as_generated(instance, chosen):
    polytope, hits = facetlab.Polytope(instance), Counter()
    orbits = polytope.hull.orbits(polytope.group.on_variables)
    for family in chosen:
        faces = {polytope.points.normal_form(m.inequality) for m in family.generate(instance)}
        for row, _ in orbits:
            facet = polytope.facet(row)
            found = family.recognise(facet, Budget())
            assert (found is not None) == (facet.inequality in faces), (instance.to_json(), family)
            hits[family.name] += found is not None
    return hits


@pytest.mark.parametrize("equations", [0, 100], ids=["from tight trees", "from the row"])
def test_both_searches_agree_with_the_generators(monkeypatch, equations):
    monkeypatch.setattr(subtours, "MOST_EQUATIONS", equations)
    random, hits = Random(0), Counter()
    larger = [random_graph(random.choice((6, 7)), "all", random) for _ in range(5)]
    for graph in [
        *graphs(4, "all"),
        *list(graphs(5))[::3],
        *(g for g in larger if len(g.edges) < 10),
    ]:
        for k in range(1, len(graph)):
            hits += assert_recognised_as_generated(MODEL.instance(graph, k=k), MODEL.families)
    assert len(hits) == len(MODEL.families)


@pytest.mark.parametrize(
    ("graph", "k"), [("grid:2x3", 2), ("grid:2x3", 3), ("0-1-2-0,0-3,1-4,2-5", 3), ("bull", 2)]
)
def test_added_recognisers_agree_with_their_generators(graph, k):
    instance = facetlab.instance(MODEL, graph, k=k)
    assert assert_recognised_as_generated(instance, MODEL.added_families).total()


def test_a_long_cycle_is_decided_without_listing_node_sets():
    result = facetlab.facets(MODEL, nx.cycle_graph(40), k=20)
    assert (result.facet_count, result.unexplained, result.undecided) == (40, 0, 0)


def test_closed_forms_cover_the_21_orbits_of_k6():
    result = facetlab.facets(MODEL, "complete:6", k=3)
    orbits = [orbit for orbit in result.orbits if orbit.status == "unexplained"]
    assert (result.facet_count, result.unexplained, len(orbits)) == (5993, 5895, 21)
    closed = ([m.name for m in o.added_families if m.family.kind == "closed-form"] for o in orbits)
    first = Counter(names[0] for names in closed)
    assert first == {"forest": 5, "jump": 4, "star": 2, "distance": 2, "three-edge-pattern": 8}
    assert not any(orbit.unfinished for orbit in orbits)


def test_patterns_are_recognised_with_several_nodes_in_a_role():
    instance, family = MODEL.instance(nx.complete_graph(7), k=3), MODEL.family("three-edge-pattern")
    polytope = facetlab.Polytope(instance)
    members = list(islice(family.generate(instance), 0, None, 500))
    assert len({member.witness["pattern"] for member in members}) == 8
    for member in members:
        assert polytope.points.is_facet(member.inequality)
        assert family.recognise(polytope.facet(member.inequality), Budget())
    crowded = {"pattern": "A", "roles": [[0, 6], [1], [2], [3], [4], [5]]}
    assert not family.admits(instance, crowded)
    assert not family.admits(MODEL.instance(instance.graph, k=4), members[0].numbered_witness)


def test_added_families_cover_every_graph_on_five_nodes():
    orbits = [o for graph in graphs(5) for o in facetlab.facets(MODEL, graph, k=2).orbits]
    unexplained = [orbit for orbit in orbits if orbit.status != "explained"]
    assert unexplained and all(orbit.added_families for orbit in unexplained)


@pytest.mark.parametrize(
    ("graph", "k"), [("star:30", 3), ("complete:9", 8), ("cycle:30", 15), ("complete:9", 4)]
)
def test_generators_reach_their_first_members_or_their_end(graph, k):
    instance = facetlab.instance(MODEL, graph, k=k)
    for family in (*MODEL.families, *MODEL.added_families):
        members = islice(family.generate(instance), 20)
        assert all(family.admits(instance, member.numbered_witness) for member in members)


PATH = [(0, 1), (1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("name", "witness"),
    [
        ("bounds", {"variable": 0, "bound": "upper"}),
        ("subtour", {"S": [0], "t": 0}),
        ("subtour", {"S": [0, 1], "t": 2}),
        ("subtour", {"S": [0, 9], "t": 0}),
        ("subtour", {"S": None, "t": 0}),
        ("large-subtour", {"S": [0, 1]}),
        ("degree", {"i": 9}),
        ("cut", {"S": [0, 1], "i": 0, "j": 1}),
        ("cut", {"S": [0, 1], "i": 0, "j": None}),
        ("star", {"i": 0, "W": [0]}),
        ("star", {"i": 0, "W": [1, 2, 3]}),
        ("forest", {"W": range(4), "F": PATH}),
        ("forest", {"W": range(5), "F": list(combinations(range(3), 2))}),
        ("forest", {"W": range(5), "F": [(0, 1), (0, 1)]}),
        ("forest", {"W": range(5), "F": [(0, 5)]}),
        ("forest", {"W": range(5), "F": None}),
        ("distance", {"F": PATH, "R": [0, 3]}),
        ("distance", {"F": PATH, "R": [0, 5]}),
        ("steiner-cover", {"F": PATH, "R": [0, 3]}),
        ("steiner-cover", {"F": [(0, 1), (2, 3)], "R": [0, 1, 2, 4, 5]}),
        ("jump", {"layers": [[0], [1, 2], [3, 4], [5]], "F": []}),
        ("jump", {"layers": [[0, 1], [2, 3], [4, 5]], "F": [(0, 5)]}),
        ("jump", {"layers": [[0, 1], [2], [4, 5]], "F": []}),
        ("jump", {"layers": None, "F": []}),
        ("three-edge-pattern", {"pattern": "Z", "roles": [[v] for v in range(6)]}),
        ("three-edge-pattern", {"pattern": "A", "roles": [[0, 1], [], [2], [3], [4], [5]]}),
        ("three-edge-pattern", {"pattern": "A", "roles": None}),
    ],
)
def test_false_witnesses_are_refused(name, witness):
    with pytest.raises(facetlab.InputError, match="no witness"):
        MODEL.family(name).member(MODEL.instance(nx.complete_graph(6), k=3), witness)
