"""The ledger's coverage, its counterexamples, and that its checks can fail."""

from dataclasses import replace

import networkx as nx
import pytest

from facetlab import Inequality, Polytope
from facetlab.claims import graph_range, listed_range, verify
from facetlab.geometry.polyhedron import System
from facetlab.graphs.separators import separates
from facetlab.models.connected_subgraph import MODEL, algorithms, claims as sections
from facetlab.models.connected_subgraph.claims import hardness
from facetlab.solving.rational import FamilyRelaxation
from tests.support.ledger import claims_of, numbered_statements
from tests.support.shared import needs_shared

CLAIMS = {name.split("/")[1]: claim for name, claim in claims_of("connected-subgraph").items()}
LAST_NUMBERS = {
    "theorem": 10,
    "proposition": 5,
    "lemma": 13,
    "corollary": 4,
    "claim": 4,
    "table": 3,
}
NUMBERED = {f"{kind}-{n}" for kind, last in LAST_NUMBERS.items() for n in range(1, last + 1)}
SMALL = graph_range(MODEL, (1, 4), kind="all")
UNSATISFIABLE = ((1, 1, 2), (-1, -1, 2), (-2, 3, 3), (-2, -3, -3))


def test_every_numbered_statement_has_one_claim():
    assert CLAIMS.keys() >= NUMBERED
    assert len(CLAIMS) == len(MODEL.claims())


@needs_shared
def test_the_numbering_is_the_papers():
    assert numbered_statements("connected-subgraph") == NUMBERED


def on(edges):
    return MODEL.instance([(int(u), int(v)) for u, v in edges.split()])


COUNTEREXAMPLES = {
    "proof-of-lemma-8": on("01 03 05 12 23 34 45"),
    "proof-of-lemma-9": on("04 05 13 14 23 24"),
    "proof-of-theorem-5-cycle": on("01 02 03 12 23"),
    "proof-of-theorem-7-source": {"variables": 3},
}


@pytest.mark.parametrize("name", [n for n, claim in CLAIMS.items() if claim.expected == "fails"])
def test_a_counterexample_refutes_the_printed_step_and_not_its_repair(name):
    case = listed_range("the counterexample", COUNTEREXAMPLES[name])
    repair = CLAIMS[f"{name}-repaired"]
    assert repair.repairs == CLAIMS[name].id
    assert verify(CLAIMS[name], over=case).verdict == "fails"
    assert verify(repair, over=case).verdict == "holds"


def without_last_row(build):
    def mutant(instance):
        system = build(instance)
        return System(system.ambient_dimension, system.inequalities[:-1], system.equations)

    return mutant


def acyclic(nodes, arcs):
    return nx.is_directed_acyclic_graph(nx.DiGraph(arcs))


@pytest.mark.parametrize(
    ("name", "section", "attribute", "mutant", "direction"),
    [
        ("theorem-2", "separators", "is_minimal_separator", separates, "if"),
        ("theorem-2", "separators", "is_minimal_separator", lambda *_: False, "only if"),
        ("theorem-5", "indegree", "is_multitree", acyclic, "if"),
        ("theorem-3", "separators", "independence_number", lambda _: 2, "if"),
        ("theorem-3", "separators", "independence_number", lambda _: 3, "only if"),
        ("proposition-2", "fundamentals", "independence_number", lambda i: len(i.nodes), None),
        ("proposition-3", "fundamentals", "independence_number", lambda _: 1, None),
        ("lemma-3", "fundamentals", "lifting_objective", lambda _, seed, v: seed.rhs, None),
        ("lemma-4", "fundamentals", "lifting_bounds", lambda _, seed, v: (0, 2 * seed.rhs), None),
        (
            "lemma-5",
            "fundamentals",
            "_valid_rows_nonnegative_at",
            lambda instance, _: Polytope(instance).hull.facets(),
            None,
        ),
        ("proposition-4", "separators", "separator_lifting_objective", lambda *_: 1, None),
        (
            "proposition-5",
            "separators",
            "flow_formulation",
            without_last_row(algorithms.flow_formulation),
            None,
        ),
        (
            "theorem-9",
            "strength",
            "indegree_formulation",
            without_last_row(algorithms.indegree_formulation),
            None,
        ),
        (
            "theorem-10",
            "strength",
            "indegree_relaxation",
            without_last_row(algorithms.indegree_relaxation),
            "if",
        ),
    ],
)
def test_a_changed_statement_is_refuted(monkeypatch, name, section, attribute, mutant, direction):
    monkeypatch.setattr(getattr(sections, section), attribute, mutant)
    outcome = verify(CLAIMS[name], over=SMALL)
    assert [d.name for d in outcome.directions if d.verdict == "fails"] == [
        direction or "statement"
    ]


def test_theorem_2_needs_a_connected_graph(monkeypatch):
    monkeypatch.setattr(nx, "is_connected", lambda graph: True)
    found = verify(CLAIMS["theorem-2"], over=SMALL).counterexample
    assert (found["case"]["nodes"], found["case"]["edges"]) == ([0, 1, 2], [])


def test_separating_uphill_is_refuted(monkeypatch):
    monkeypatch.setattr(
        "facetlab.models.connected_subgraph.families.nodes.downhill_orientation",
        lambda edges, values: [sorted(edge, key=values.__getitem__) for edge in edges],
    )
    assert verify(CLAIMS["theorem-8"], over=SMALL).verdict == "fails"


def test_an_example_fails_on_another_graph():
    star = listed_range("a star", MODEL.instance(nx.star_graph(5)))
    assert verify(replace(CLAIMS["example-wheel"], range=star)).verdict == "fails"


def test_the_table_fails_on_another_instance(monkeypatch):
    monkeypatch.setattr(
        sections.strength, "split_instance", lambda p, **_: algorithms.split_instance(p, q=24)
    )
    assert verify(CLAIMS["table-3"]).verdict == "fails"


def test_a_gadget_without_its_conflicts_is_refuted(monkeypatch):
    case = listed_range("one formula", {"clauses": UNSATISFIABLE})
    monkeypatch.setattr(hardness, "_built", hardness.Gadget)
    assert not hardness.is_satisfiable(UNSATISFIABLE)
    assert hardness.Gadget(UNSATISFIABLE).objective == 9
    monkeypatch.setitem(hardness._CORNERS, (-1, 1), "pq")
    assert verify(CLAIMS["claim-4"], over=case).verdict == "fails"


def test_the_gadgets_objective_is_the_lifting_objective():
    built = hardness.Gadget(((1, 1, -1),))
    instance = MODEL.instance(built.graph)
    weights = [0 if n == "v" else -2 if n in built.neighbours else 1 for n in instance.labels]
    found = algorithms.lifting_objective(
        instance, Inequality(weights, 1), instance.labels.index("v")
    )
    assert found == built.objective


@pytest.mark.parametrize("name", ["table-1-illustration", "table-2-illustration"])
def test_the_tables_notice_bounds_that_forbid_every_fifth_node(monkeypatch, name):
    def forbidding(self, gains, honest=FamilyRelaxation.maximise):
        return honest(self, [gain if v % 5 else -10_000 for v, gain in enumerate(gains)])

    monkeypatch.setattr(FamilyRelaxation, "maximise", forbidding)
    assert verify(CLAIMS[name]).verdict == "fails"


def test_the_tables_notice_an_optimum_that_forbids_every_fifth_node(monkeypatch):
    def forbidding(instance, weights, honest=algorithms.heaviest_connected_set):
        return honest(instance, [weight if v % 5 else -10_000 for v, weight in enumerate(weights)])

    monkeypatch.setattr(sections.strength, "heaviest_connected_set", forbidding)
    case = listed_range("a graph with cycles", {"nodes": 20, "percent": 20, "seed": 1})
    assert verify(CLAIMS["table-1-illustration"], over=case).verdict == "fails"
