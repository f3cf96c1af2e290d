"""The ledger covers the paper, its counterexamples stand, and its checks can fail."""

from dataclasses import replace
from itertools import islice

import networkx as nx
import pytest

from facetlab.claims import listed_range, truth, verify
from facetlab.core.polytope import Polytope
from facetlab.geometry.rows import Inequality
from facetlab.graphs.balanced_cuts import BalancedCuts
from facetlab.graphs.walks import Walk
from facetlab.models.bisection import CLUSTER_WEIGHT_MODEL, MODEL
from facetlab.models.bisection.claims import knapsack_trees, stars
from facetlab.models.bisection.claims.capacity_reduction import EXAMPLE
from facetlab.models.bisection.claims.settings import weighted
from facetlab.models.bisection.terms import minorants
from facetlab.models.bisection.terms.trees import RootedTree
from tests.support.ledger import claims_of, numbered_statements
from tests.support.shared import needs_shared

CLAIMS = {key.removeprefix("bisection/"): claim for key, claim in claims_of("bisection").items()}
NUMBERS = {
    "proposition": [2, 9, 10, 25, 28, 29, 31, 35, 36, 38, 39, 40, 41, 44, 45, 46],
    "lemma": [3, 5, 6, 13, 14, 15, 16, 17, 19, 21, 23, 37, 42, 43],
    "remark": [4, 8, 12, 18, 26, 32, 48],
    "theorem": [7, 11, 22, 47],
    "corollary": [20],
    "example": [30, 33, 49],
}
NUMBERED = {f"{kind}-{number}": number for kind in NUMBERS for number in NUMBERS[kind]}


def test_every_numbered_statement_has_a_claim_in_order():
    assert [NUMBERED[name] for name in CLAIMS if name in NUMBERED] == sorted(NUMBERED.values())
    assert set(NUMBERED.values()) == set(range(1, 50)) - {1, 24, 27, 34}  # the definitions


@needs_shared
def test_the_list_is_the_papers():
    assert numbered_statements("bisection") == set(NUMBERED)


def path(nodes, capacity, weight=1):
    return MODEL.instance(nx.path_graph(nodes), weight=weight, capacity=capacity)


def star(weight, capacity):
    graph = nx.star_graph(len(weight) - 1)
    return CLUSTER_WEIGHT_MODEL.instance(graph, weight=weight, capacity=capacity)


COUNTEREXAMPLES = {
    "section-1-equipartition": path(3, 2),
    "section-2-formulation": MODEL.instance(nx.complete_graph(3), capacity=2),
    "remark-4": path(4, 4),
    "remark-4-half": path(3, 3, weight=2),
    "lemma-5": MODEL.instance(nx.star_graph(5), capacity=6),
    "theorem-7": path(4, 4),
    "remark-8": path(4, 4),
    "lemma-17": path(4, 3),
    "lemma-19": path(6, 4),
    "lemma-19-without-overbar": path(4, 3),
    "lemma-21": path(6, 4),
    "theorem-22": path(6, 4),
    "lemma-23-edge-sets": path(3, 3),
    "section-6-cut-polytope": path(2, 2),
    "proposition-29-any-walks": MODEL.instance(nx.complete_graph(3), capacity=3),
    "proposition-31-proof": MODEL.instance(nx.empty_graph(2), capacity=2),
    "example-33-reduced": EXAMPLE,
    "proposition-38": star([0, 0], 0),
    "proposition-44-ties": star([1, 1, 3], 5),
}


def test_every_erratum_has_a_recorded_counterexample():
    assert set(COUNTEREXAMPLES) == {name for name in CLAIMS if CLAIMS[name].expected == "fails"}


@pytest.mark.parametrize("name", COUNTEREXAMPLES)
def test_a_counterexample_refutes_the_claim_and_not_its_repair(name):
    case = listed_range("the counterexample", COUNTEREXAMPLES[name])
    assert verify(CLAIMS[name], over=case).verdict == "fails"
    for repair in (claim for claim in CLAIMS.values() if claim.repairs == f"bisection/{name}"):
        assert verify(repair, over=case).verdict != "fails"


def overtruncated(row):
    return Inequality([max(c, -1) for c in row.coefficients], row.rhs)


def uncut_first_edge(graph, listed=BalancedCuts.listed):
    return (((0, *cut[1:]) if cut else cut, loads) for cut, loads in listed(graph))


def all_positive(a, centre, leaves, positive, critical):
    return {v: a[v] for v in leaves}


@pytest.mark.parametrize(
    ("name", "owner", "attribute", "mutant"),
    [
        ("lemma-3", knapsack_trees, "truncate", overtruncated),
        ("proposition-25", Walk, "signs", lambda walk: [(e, 1) for e in walk.edges[1:]]),
        ("proposition-9", knapsack_trees.Subtree, "is_minimal", lambda tree, root: True),
        ("algorithm-minimal-root", knapsack_trees, "minimal_root", lambda _, tree, start: start),
        ("section-1-cut-polytope", BalancedCuts, "listed", uncut_first_edge),
        ("theorem-11", RootedTree, "is_reduced", lambda tree, e: True),
        ("lemma-14", RootedTree, "is_reduced", lambda tree, e: False),
        ("corollary-20", RootedTree, "sons", lambda tree, e: []),
        ("proposition-40", minorants, "triple_minorant", all_positive),
        ("theorem-47", stars, "has_heavy_centre", lambda *star: True),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mutated_claim_fails(monkeypatch, name, owner, attribute, mutant):
    monkeypatch.setattr(owner, attribute, mutant)
    monkeypatch.setattr(truth, "polytope_of", Polytope)  # a mutant's points must not be cached
    first = listed_range("the first cases", *islice(CLAIMS[name].range.cases(), 90))
    assert verify(CLAIMS[name], over=first).verdict == "fails"


@pytest.mark.parametrize("name", ["lemma-42", "lemma-43", "theorem-47"])
def test_the_star_results_need_a_capacity_that_does_not_bind(name):
    def without_the_hypothesis(instance):
        check = getattr(stars, name.replace("-", "_")).check
        return (trial for star in stars.centres(instance) for trial in check(instance, *star))

    binding = weighted((3, 4), 2, kind="stars", model=CLUSTER_WEIGHT_MODEL)
    mutant = replace(CLAIMS[name], check=without_the_hypothesis)
    assert verify(mutant, over=binding).verdict == "fails"


def test_the_example_needs_its_own_tree():
    assert verify(CLAIMS["example-33"], over=listed_range("a path", path(8, 4))).verdict == "fails"
