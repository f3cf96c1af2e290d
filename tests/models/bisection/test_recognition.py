"""The walk recognisers, against plain lists of sums over many knapsack inequalities."""

from itertools import combinations, pairwise, product
from math import gcd

import networkx as nx
import pytest
from hypothesis import given, settings, strategies as st

import facetlab
from facetlab.core.family import Budget, SearchCut
from facetlab.geometry.rows import Inequality
from facetlab.geometry.tableau import Tableau
from facetlab.graphs.masks import subsets
from facetlab.models.bisection import MODEL
from facetlab.models.bisection.algorithms import star_minorants, truncate
from facetlab.models.bisection.claims.capacity_reduction import EXAMPLE
from facetlab.models.bisection.families.recognition import pieces, screen, search
from facetlab.models.bisection.families.walks import KnapsackWalk

WALK_FAMILIES = [family for family in MODEL.families if isinstance(family, KnapsackWalk)]
KNAPSACK_FAMILIES = [family for family in MODEL.families if hasattr(family, "variant")]
ROUTED = [MODEL.family(name) for name in ("two-root-walk", "clique-walk")]


def small_knapsack_inequalities(instance, largest):
    weight, capacity = instance["weight"], instance["capacity"]
    packings = [s for s in subsets(instance.nodes) if sum(weight[v] for v in s) <= capacity]
    yield weight, capacity
    for a in product(range(largest + 1), repeat=len(weight)):
        if gcd(*a) == 1:
            yield a, max(sum(a[v] for v in s) for s in packings)


def blocks(instance, a, a0, root, kind):
    """Yield each walk's or star's nodes, with its coefficients and then its constant."""
    for node in set(instance.nodes) - {root}:
        for path in nx.all_simple_paths(instance.graph, root, node) if a[node] else ():
            for chosen in subsets(pairwise(path)):
                if len(chosen) % 2 == kind.odd:
                    terms = {e: a[node] if e in chosen else -a[node] for e in pairwise(path)}
                    yield {node}, (*instance.vector(terms), a[node] * (1 - len(chosen)))
        for leaves in subsets(set(instance.graph[node]) - {root}, least=1) if kind.reduced else ():
            if sum(a[v] for v in (node, *leaves)) <= a0:
                for minorant in star_minorants(a, node, leaves):
                    terms = {(node, leaf): value for leaf, value in minorant.items()}
                    yield {node, *leaves}, (*instance.vector(terms), 0)


def listed_rows(instance, kind, largest):
    found = set()
    for (a, a0), root in product(small_knapsack_inequalities(instance, largest), instance.nodes):
        start = (*[0] * len(instance.edges), (0 if kind.odd else a[root]) - a0)
        sums = {frozenset(): {start}}
        for nodes, vector in blocks(instance, a, a0, root, kind):
            for used in [used for used in sums if not used & nodes]:
                grown = {tuple(map(sum, zip(s, vector, strict=True))) for s in sums[used]}
                sums.setdefault(used | nodes, set()).update(grown)
        found.update(*sums.values())
    return {Inequality(vector[:-1], -vector[-1]) for vector in found}


def compare_with_lists(instance, largest):
    """Return the facets, with their families, that only one of the two methods finds."""
    polytope = facetlab.Polytope(instance)
    missed, unlisted, plain = [], [], {}
    for family in WALK_FAMILIES:
        key = family.variant.odd, family.variant.reduced
        if key not in plain:
            plain[key] = listed_rows(instance, family.variant, largest)
        rows = map(truncate, plain[key]) if family.variant.truncated else plain[key]
        faces = set(map(polytope.points.normal_form, rows))
        for row in polytope.hull.facets():
            found = family.recognise(polytope.facet(row), Budget())
            if (found is None) == (row in faces):
                (missed if found is None else unlisted).append((family.name, row))
    return missed, unlisted


@pytest.mark.parametrize(
    ("edges", "weight", "capacity", "equations"),
    [
        ([(0, 1), (1, 2), (2, 3), (3, 4)], 1, 3, 0),
        ([(0, 1), (1, 2), (1, 3), (3, 4)], [2, 1, 3, 1, 1], 5, 0),
        ([(0, 1), (1, 2), (2, 3), (0, 3)], [1, 2, 1, 1], 3, 1),
        ([(0, 1), (1, 2), (2, 3)], 1, 2, 1),
        ([(0, 1), (1, 2), (3, 4)], [1, 2, 1, 2, 1], 4, 0),
    ],
)
def test_recognisers_find_every_listed_facet(edges, weight, capacity, equations):
    instance = MODEL.instance(edges, weight=weight, capacity=capacity)
    assert len(facetlab.Polytope(instance).points.equations) == equations
    missed, _ = compare_with_lists(instance, 1)
    assert not missed


@pytest.fixture(scope="module")
def example():
    return facetlab.facets(EXAMPLE.to_json())


def test_example_has_the_papers_groups_on_the_weight_inequality(example):
    counts = {name: number for name, number in example.counts.items() if number}
    assert counts == {"bounds": 14, "walk": 2, "truncated-walk": 19, "capacity-reduced-walk": 26}
    assert (example.unexplained, example.undecided) == (13, 0)
    for orbit in example.orbits:
        if orbit.families and orbit.counted_under != "bounds":
            witness = orbit.families[0].witness
            assert (set(witness["a"].values()), len(witness["a"]), witness["a0"]) == ({1}, 8, 4)


def test_every_facet_left_in_the_example_is_a_shell(example):
    left = [orbit for orbit in example.orbits if orbit.status == "unexplained"]
    assert [[member.name for member in orbit.added_families] for orbit in left] == [["shell"]] * 6


def test_a_facet_can_need_another_knapsack_inequality():
    star = MODEL.instance([(0, 1), (0, 2), (0, 3)], weight=[2, 3, 4, 5], capacity=11)
    facet = facetlab.Polytope(star).facet(Inequality.at_least([1, 1, 1], 1))
    found = MODEL.family("knapsack-star").recognise(facet, Budget())
    assert (found.witness["a"], found.witness["a0"]) == ({1: 1, 2: 1, 3: 1}, 2)


def test_huge_weights_change_nothing():
    def counts(scale):
        weight = [w * scale for w in (2, 1, 3, 1, 1)]
        tree = nx.Graph([(0, 1), (1, 2), (1, 3), (3, 4)])
        return facetlab.facets(MODEL.instance(tree, weight=weight, capacity=5 * scale)).counts

    assert counts(10**30) == counts(1)


def test_a_small_budget_is_undecided():
    row = Inequality.at_least([1, 0, 1, 1, 0, -1, 0], 0)
    with pytest.raises(SearchCut):
        WALK_FAMILIES[-1].recognise(facetlab.Polytope(EXAMPLE).facet(row), Budget(20))


def verdicts(polytope, rows, families):
    found = {}
    for row in rows:
        facet = polytope.facet(row)
        for family in families:
            budget = Budget()
            found[row, family.name] = family.recognise(facet, budget) is not None, budget.left
    return found


@st.composite
def facets(draw):
    size = draw(st.integers(3, 6))
    edges = {(draw(st.integers(0, node - 1)), node) for node in range(1, size)}
    edges ^= draw(st.sets(st.sampled_from(list(combinations(range(size), 2))), max_size=2))
    graph = nx.empty_graph(size)
    graph.add_edges_from(edges or [(0, 1)])
    weight = draw(st.lists(st.integers(1, 2), min_size=size, max_size=size))
    capacity = sum(weight) // 2 + draw(st.integers(1, 2))
    instance = MODEL.instance(graph, weight=weight, capacity=capacity)
    return instance, facetlab.Polytope(instance).hull.facets()[:: draw(st.integers(3, 5))][:6]


@settings(max_examples=20)
@given(facets())
def test_the_screen_and_the_simpler_kinds_change_no_verdict(case):
    instance, rows = case
    quick = verdicts(facetlab.Polytope(instance), rows, KNAPSACK_FAMILIES)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(screen, "_alive", lambda graph, signs, clusters, nodes: nodes)
        patch.setattr(screen, "_usable", lambda *_: None)
        patch.setattr(screen, "_may_cut_off", lambda *_: True)
        patch.setattr(
            search._Search, "is_refuted", property(lambda _: False, lambda *_: None), False
        )
        patch.setattr(search, "_simpler", lambda kind: [])
        slow = verdicts(facetlab.Polytope(instance), rows, KNAPSACK_FAMILIES)
    assert [found for found, _ in quick.values()] == [found for found, _ in slow.values()]


@settings(max_examples=20)
@given(facets())
def test_only_filled_roots_have_members_on_the_weight_inequality(case):
    instance, rows = case
    polytope = facetlab.Polytope(instance)
    for row, family in product(rows, KNAPSACK_FAMILIES):
        found = search._Search(polytope.facet(row), Budget().steps)
        for root in found.roots(family.variant)[0]:
            program = found.program(family.variant, root, Budget())
            assert root.is_filled or program.with_weights(Budget()) is None


@settings(max_examples=10)
@given(facets())
def test_a_family_spends_the_same_steps_alone_as_after_the_others(case):
    instance, rows = case
    polytope, alone = facetlab.Polytope(instance), {}
    for family in KNAPSACK_FAMILIES:
        alone |= verdicts(polytope, rows, [family])
    assert verdicts(polytope, rows, KNAPSACK_FAMILIES) == alone


@settings(max_examples=15)
@given(facets())
def test_machine_code_gives_the_same_pieces_members_and_steps(case):
    instance, rows = case
    tables = []
    for work in (1, 10**9):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(pieces, "_WORTH_COMPILING", work)
            patch.setattr(pieces, "_WORTH_LOADING", work)
            polytope = facetlab.Polytope(instance)
            searches = [search._Search(polytope.facet(row), 3000) for row in rows]
            variants = [family.variant for family in KNAPSACK_FAMILIES]
            walks = [
                ([(r.node, r.pieces.tolist(), r.is_filled) for r in roots], whole, s.member(v))
                for s in searches
                for v in variants
                for roots, whole in [s.roots(v)]
            ]
            routed = [f.recognise(s.facet, Budget()) for s in searches for f in ROUTED]
            tables.append((walks, routed))
    assert tables[0] == tables[1]


@pytest.mark.parametrize("scale", [1, 10**8, 10**30])
def test_a_facet_without_useful_tight_cuts_is_decided_in_few_steps(scale):
    ladder = MODEL.instance(nx.ladder_graph(5), weight=scale, capacity=5 * scale)
    rungs = ladder.inequality({(v, v + 5): 1 for v in range(5)}, ">=", 1)
    facet = facetlab.Polytope(ladder).facet(rungs)
    assert not any(family.recognise(facet, Budget(10)) for family in KNAPSACK_FAMILIES)


def test_isolated_nodes_cost_little():
    graph = nx.empty_graph(9003)
    graph.add_edges_from([(0, 1), (1, 2)])
    result = facetlab.facets(MODEL.instance(graph, capacity=4502))
    assert (result.facet_count, result.undecided) == (4, 0)


def test_isolated_nodes_add_no_rows_to_the_linear_programs(monkeypatch):
    heights, restricted = [], Tableau.restricted

    def watched(tableau, rows, spend):
        heights.append(len(rows))
        return restricted(tableau, rows, spend)

    monkeypatch.setattr(Tableau, "restricted", watched)
    graph = nx.empty_graph(500)
    graph.add_edges_from(nx.path_graph(5).edges)
    assert facetlab.facets(MODEL.instance(graph, capacity=250)).facet_count == 8
    assert 0 < max(heights) < 50


def walk(*path, complemented=()):
    return {"path": path, "complemented": complemented}


SOUND = {
    "root": 2,
    "walks": [walk(2, 0), walk(2, 3)],
    "stars": [{"centre": 5, "minorant": {4: 1, 6: 1, 7: -1}}],
    "a": dict.fromkeys(range(8), 1),
    "a0": 4,
}


@pytest.mark.parametrize(
    "change",
    [
        {"a0": 3},
        {"a0": None},
        {"a": SOUND["a"] | {1: -1}},
        {"root": 9},
        {"walks": [walk(2, 0), walk(2, 0)]},
        {"walks": [walk(3, 2)]},
        {"walks": [walk(2, 0, 1)]},
        {"walks": [walk(2, 3, 2, 0)]},
        {"walks": [walk()]},
        {"walks": [walk(2, 3, 4)]},
        {"walks": [walk(2, 0, complemented=[(0, 2)])]},
        {"walks": [walk(2, 0, complemented=[(0, 2), (0, 2)])]},
        {"walks": [walk(2, 0, complemented=[(0, 2), (2, 3)])]},
        {"stars": [{"centre": 5, "minorant": {6: 1, 7: 1}}]},
        {"stars": [{"centre": 5, "minorant": {6: 2, 7: -1}}]},
        {"stars": [{"centre": 5, "minorant": {1: 1}}]},
    ],
    ids=str,
)
def test_unsound_witnesses_are_refused(change):
    family = MODEL.family("capacity-reduced-walk")
    assert family.member(EXAMPLE, SOUND).inequality == Inequality.at_least(
        [1, 0, 1, 0, -1, -1, 1], -1
    )
    with pytest.raises(facetlab.InputError):
        family.member(EXAMPLE, SOUND | change)


def test_tree_witnesses_must_be_trees_or_stars():
    complete = MODEL.instance(combinations(range(4), 2), capacity=3)
    witness = {"root": 0, "a": dict.fromkeys(range(4), 1), "a0": 3}
    tree, star = MODEL.family("knapsack-tree"), MODEL.family("knapsack-star")
    assert tree.admits(complete, witness | {"tree": [(0, 1), (1, 2)]})
    assert not star.admits(complete, witness | {"tree": [(0, 1), (1, 2)]})
    assert not tree.admits(complete, witness | {"tree": [(0, 1), (0, 2), (1, 2)]})
    assert not tree.admits(complete, witness | {"tree": [(0, 1), (2, 3)]})
