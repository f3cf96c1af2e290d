"""The enumerator, and the recognisers against the generators."""

from collections import Counter
from fractions import Fraction
from itertools import chain, combinations, islice
from math import comb
from random import Random

import networkx as nx
import pytest

import facetlab
from facetlab.core.family import Budget
from facetlab.graphs.classes import graph_on, graphs, random_graph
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
    listable = [family for family in MODEL.added_families if family.name != "conflict"]
    assert assert_recognised_as_generated(instance, listable).total()


def test_a_long_cycle_is_decided_without_listing_node_sets():
    result = facetlab.facets(MODEL, nx.cycle_graph(40), k=20)
    assert (result.facet_count, result.unexplained, result.undecided) == (40, 0, 0)


def test_closed_forms_cover_the_21_orbits_of_k6():
    result = facetlab.facets(MODEL, "complete:6", k=3)
    orbits = [orbit for orbit in result.orbits if orbit.status == "unexplained"]
    assert (result.facet_count, result.unexplained, len(orbits)) == (5993, 5895, 21)
    closed = ([m.name for m in o.added_families if m.family.kind == "closed-form"] for o in orbits)
    first = Counter(names[0] for names in closed)
    assert first == {"forest": 5, "jump": 4, "star": 2, "distance": 2, "conflict": 8}
    assert not any(orbit.unfinished for orbit in orbits)


def seeded_conflicts(family, instance, random):
    """Yield members whose seeded demands were dropped one by one, as far as they still conflict."""
    for g in (1, 2) * 6:
        roles = {v: random.choice("RRZ--") for v in instance.nodes}
        ways = {e: random.choice(([], [], [e], [e[::-1]], [e, e[::-1]])) for e in instance.edges}
        witness = {key: [v for v in roles if roles[v] == key] for key in "RZ"}
        witness |= {"J": [e for e in ways if not ways[e]], "D": [*chain(*ways.values())], "g": g}
        demands = [(key, demand) for key in "RZJD" for demand in witness[key]]
        for key, demand in random.sample(demands, len(demands)):
            fewer = witness | {key: [other for other in witness[key] if other != demand]}
            witness = fewer if family.admits(instance, fewer) else witness
        if family.admits(instance, witness):
            yield family.member(instance, witness)


@pytest.mark.parametrize("k", [2, 3, 4])
def test_seeded_conflicts_are_valid_symmetric_and_recognised(monkeypatch, k):
    family, random, met = MODEL.family("conflict"), Random(k), Counter()
    monkeypatch.setattr(family, "sizes", [k])
    for graph in random.sample([graph for graph in graphs(6) if len(graph.edges) in (8, 9)], 5):
        instance, back = MODEL.instance(graph, k=k), dict(enumerate(reversed(range(6))))
        polytope = facetlab.Polytope(instance)
        mirror = MODEL.instance(graph_on(6, [(back[u], back[v]) for u, v in graph.edges]), k=k)
        for member in seeded_conflicts(family, instance, random):
            witness = member.numbered_witness
            image = {key: [back[v] for v in witness[key]] for key in "RZ"}
            image |= {key: [(back[u], back[v]) for u, v in witness[key]] for key in "JD"}
            assert family.admits(mirror, {**witness, **image})
            assert polytope.points.is_valid(member.inequality), member
            met[witness["g"]] += 1
            if polytope.points.is_facet(member.inequality):
                assert family.recognise(polytope.facet(member.inequality), Budget()), member
                met["facet"] += 1
    assert met[1] and met[2] and met["facet"]


def test_conflicts_cut_off_a_point_that_the_papers_families_allow():
    instance = facetlab.instance(MODEL, "grid:2x3", k=3)
    point = [Fraction(twice, 2) for twice in (0, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 2, 1)]
    assert not any(family.separate(instance, point) for family in MODEL.families)
    assert not MODEL.family("conflict").separate(instance, point).inequality.holds(point)


def test_a_valid_row_of_the_conflicts_form_need_not_be_one():
    # On a cycle, a tree that may leave no node's successor out has no end.
    cycle = MODEL.instance(nx.cycle_graph(6), k=3)
    witness = {"R": [], "Z": [], "J": [], "D": [(v, (v + 1) % 6) for v in range(6)], "g": 1}
    family = MODEL.family("conflict")
    assert facetlab.Polytope(cycle).points.is_valid(family.inequality(cycle, witness))
    assert not family.admits(cycle, witness)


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
        ("conflict", {"R": range(4), "Z": [], "J": [], "D": [], "g": 1}),
        ("conflict", {"R": range(5), "Z": [], "J": [], "D": [], "g": 2}),
        ("conflict", {"R": range(6), "Z": [], "J": [], "D": [], "g": 3}),
        ("conflict", {"R": [], "Z": [], "J": [], "D": [], "g": 2}),
        ("conflict", {"R": range(5), "Z": [], "J": [(0, 1)], "D": [(1, 0)], "g": 1}),
        ("conflict", {"R": range(5), "Z": [9], "J": [], "D": [], "g": 1}),
        ("conflict", {"R": range(5), "Z": [], "J": [], "D": None, "g": 1}),
    ],
)
def test_false_witnesses_are_refused(name, witness):
    with pytest.raises(facetlab.InputError, match="no witness"):
        MODEL.family(name).member(MODEL.instance(nx.complete_graph(6), k=3), witness)
