"""The ledger covers the paper, its counterexamples replay, and its checks can fail."""

from dataclasses import replace
from functools import partial

import pytest

from facetlab.claims import listed_range, verify
from facetlab.claims.relaxations import gives_polytope
from facetlab.claims.truth import points_of, rows_of
from facetlab.geometry.rows import Inequality
from facetlab.graphs.separators import all_separators
from facetlab.models.dominating_steiner import MODEL, terms
from facetlab.models.dominating_steiner.algorithms import cycles
from facetlab.models.dominating_steiner.claims import alternating_cycles, facets, formulation
from facetlab.models.dominating_steiner.claims.common import bounds_and_7
from facetlab.models.dominating_steiner.claims.settings import (
    CLUSTERS,
    CONNECTED,
    CYCLES,
    instances,
)
from tests.support.ledger import claims_of, numbered_statements
from tests.support.shared import needs_shared

CLAIMS = {key.split("/")[1]: claim for key, claim in claims_of(MODEL.name).items()}

NUMBERED = [
    *("lemma-3.1", "lemma-3.2", "lemma-3.3", "theorem-4.1", "theorem-4.2", "theorem-4.3"),
    *("theorem-5.3", "example-5.4", "theorem-5.5", "example-5.6", "lemma-5.8", "lemma-5.10"),
    *("lemma-5.11", "theorem-5.12", "lemma-5.13", "theorem-5.14", "theorem-5.15"),
]

SMALL = instances((3, 6), "2-connected", max_edges=7)

TRIANGLE, SQUARE, HEXAGON = "01 02 12", "01 03 12 23", "01 05 12 23 34 45"
K33_LESS_AN_EDGE = "01 05 12 14 23 25 34 45"

COUNTEREXAMPLES = {
    "abstract-indegree": ("01 02 03 12 23", [0, 1]),
    "section-1-reduction": ("01", [0, 1]),
    "section-1-cacti": (f"{HEXAGON} 16", [0, 2, 4]),
    "remark-before-lemma-3.2": (K33_LESS_AN_EDGE, [0, 1]),
    "theorem-4.1-any-separator": (SQUARE, [0, 1]),
    "remark-after-theorem-4.1": (f"{HEXAGON} 03", [0, 2]),
    "remark-before-theorem-4.2": (SQUARE, [0, 2]),
    "proof-of-theorem-4.3": (SQUARE, [0, 1, 2]),
    "proof-of-theorem-5.3": (TRIANGLE, [0, 1]),
    "remark-after-theorem-5.3": (K33_LESS_AN_EDGE, [0, 2, 4]),
    "remark-after-example-5.4-ratio": (HEXAGON, [0, 2, 4]),
    "remark-after-example-5.4-optimum": (HEXAGON, [0, 2, 4]),
    "example-5.6": ("01 09 12 23 34 45 56 67 78 89", [4, 8]),
    "remark-before-section-5.1": ("01 04 12 23 34", [0, 1]),
    "theorem-5.12": (SQUARE, [0, 2]),
    "proof-of-theorem-5.12-tree-polytope": (TRIANGLE, [0, 1, 2]),
    "remark-before-theorem-5.14": (TRIANGLE, [0, 1]),
    "theorem-5.14": (SQUARE, [0, 2]),
    "theorem-5.14-extension": (TRIANGLE, [0, 1]),
    "theorem-5.15": (TRIANGLE, [0, 1]),
    "proof-of-theorem-5.15": (TRIANGLE, [0, 1]),
}


def repair_of(name):
    return CLAIMS[f"{name.removesuffix('-any-separator')}-repaired"]


def only(edges, terminals):
    pairs = [(int(u), int(v)) for u, v in edges.split()]
    return listed_range("one instance", MODEL.instance(pairs, terminals=terminals))


def test_every_numbered_statement_has_a_claim_in_order():
    assert [name for name in CLAIMS if name in NUMBERED] == NUMBERED
    assert len(CLAIMS) == len(list(MODEL.claims()))


@needs_shared
def test_the_list_is_the_papers_numbering():
    assert numbered_statements("dominating-steiner") == set(NUMBERED)


def test_every_erratum_has_a_counterexample_a_note_and_a_repair():
    errata = {name for name, claim in CLAIMS.items() if claim.expected == "fails"}
    assert errata == set(COUNTEREXAMPLES)
    for name in errata:
        assert CLAIMS[name].note
        assert repair_of(name).repairs == CLAIMS[name].id


@pytest.mark.parametrize("name", COUNTEREXAMPLES)
def test_counterexample_refutes_the_claim_and_not_its_repair(name):
    case = only(*COUNTEREXAMPLES[name])
    assert verify(CLAIMS[name], over=case).verdict == "fails"
    assert verify(repair_of(name), over=case).verdict != "fails"


def test_a_case_outside_the_hypotheses_decides_nothing():
    assert verify(CLAIMS["lemma-3.1"], over=only("01 12", [0, 2])).verdict == "undecided"


@pytest.mark.parametrize(
    ("name", "check", "over"),
    [
        ("lemma-3.1", formulation._has_full_dimension, CONNECTED.range),
        ("theorem-5.14-repaired", gives_polytope(bounds_and_7), CYCLES.range),
        ("lemma-5.11", partial(alternating_cycles._sign_of_excess, sign=1), CYCLES.range),
    ],
)
def test_dropping_a_hypothesis_is_caught(name, check, over):
    assert verify(replace(CLAIMS[name], check=check), over=over).verdict == "fails"


def without_quotient(problem, separator, *, circular=False, right=terms.s_degrees):
    return {v: int(degree) for v, degree in right(problem, separator).items()}


def without_domination(instance, *families):
    return rows_of(instance, "bounds", "separator")


def one_too_many(instance, nodes):
    return Inequality.at_least([nodes >> v & 1 for v in instance.nodes], 2)


@pytest.mark.parametrize(
    ("name", "module", "attribute", "wrong"),
    [
        ("section-2-formulation", formulation, "rows_of", without_domination),
        ("lemma-3.2", formulation, "minimal_separators", all_separators),
        ("lemma-3.3", formulation, "minimal_separators", all_separators),
        ("theorem-4.1", facets, "_all_replaceable", lambda *_: True),
        ("theorem-4.2", facets, "_breaking_c1", lambda *_: []),
        ("theorem-4.2", facets, "_breaking_c2", lambda *_: []),
        ("theorem-4.3", facets, "_trees", lambda *_: []),
        ("theorem-4.1", facets, "at_least_one", one_too_many),
        ("theorem-5.3", terms, "s_degrees", without_quotient),
        ("theorem-5.5", terms, "s_degrees", without_quotient),
        ("remark-before-section-5.1-repaired", cycles, "_alternating_rows", lambda _: ()),
        ("remark-after-theorem-5.14", cycles, "_alternating_rows", lambda _: ()),
        (
            "lemma-5.10",
            alternating_cycles,
            "_irreducible_vertices",
            lambda instance: points_of(instance),
        ),
    ],
)
def test_a_changed_condition_or_coefficient_is_caught(monkeypatch, name, module, attribute, wrong):
    monkeypatch.setattr(module, attribute, wrong)
    over = SMALL if name.startswith(("theorem-4", "lemma-3")) else None
    assert verify(CLAIMS[name], over=over).verdict == "fails"


def test_the_largest_trees_decide_the_conditions_as_all_trees_do(monkeypatch):
    def broken():
        return [
            (facets._breaking_c1(instance, group), facets._breaking_c2(instance, group))
            for instance in instances((3, 6), "2-connected", max_edges=8).cases()
            for _, group in facets._groups(instance, with_all_terminals=True)
        ]

    expected = broken()
    monkeypatch.setattr(facets, "is_large", lambda instance: True)
    assert broken() == expected
    assert any(c1 for c1, _ in expected)


@pytest.mark.parametrize(
    ("name", "attribute", "wrong"),
    [("theorem-4.2", "_breaking_c2", lambda *_: []), ("theorem-4.3", "_trees", lambda *_: [])],
)
def test_a_changed_condition_is_caught_on_the_large_instances(monkeypatch, name, attribute, wrong):
    monkeypatch.setattr(facets, attribute, wrong)
    monkeypatch.setattr(facets, "_breaking_c1", lambda *_: [])
    assert verify(CLAIMS[name], over=CLUSTERS[0]).verdict == "fails"
