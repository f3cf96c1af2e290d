from dataclasses import replace
from functools import partial

import pytest

from facetlab.claims import listed_range, verify
from facetlab.claims.relaxations import gives_polytope
from facetlab.claims.trials import totally_dual_integral
from facetlab.claims.truth import rows_of
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality
from facetlab.models.bounded_degree_tree.algorithms import cycle_dual, cycle_system, tree_system
from facetlab.models.bounded_degree_tree.claims import (
    conditions,
    cycles,
    decomposition,
    formulation,
    trees,
)
from facetlab.models.bounded_degree_tree.claims.settings import written
from facetlab.models.bounded_degree_tree.families.rooted_cuts import UploadCapacity
from tests.support.ledger import claims_of, numbered_statements
from tests.support.shared import needs_shared

CLAIMS = {id.split("/")[1]: claim for id, claim in claims_of("bounded-degree-tree").items()}
NUMBERED = {
    *(f"theorem-{n}" for n in (2.3, 3.1, 3.2, 3.3, 3.4, 3.5, 4.1, 4.5, 5.1)),
    *(f"proposition-{n}" for n in (2.1, 2.5, 2.8, 3.6, 4.3, 4.4)),
    *(f"lemma-{n}" for n in (2.2, 2.4, 2.6, 2.7, 4.2)),
    *(f"algorithm-{n}" for n in (1, 2, 3, 4)),
}


def test_every_numbered_statement_has_a_check():
    assert all(CLAIMS[slug].check for slug in NUMBERED)


@needs_shared
def test_the_list_is_the_papers():
    assert numbered_statements("bounded-degree-tree") == NUMBERED


EDGE, TRIANGLE = written("01", 1, 1), written("01 02 12", 2, 2, 2)
COUNTEREXAMPLES = [
    ("lemma-2.4", "statement", written("01 12", 1, 2, 1)),
    ("proposition-2.5", "only if", EDGE),
    ("lemma-2.6", "statement", EDGE),
    ("definition-before-theorem-3.2", "statement", written("01 02 12 13 24", 1, 3, 3, 1, 1)),
    ("theorem-3.2", "if", written("01 02 12 13 24 34", 1, 2, 2, 2, 2)),
    ("theorem-3.4", "if", written("01 02 12 23 24 34 45", 1, 2, 2, 2, 2, 1)),
    ("theorem-3.4", "only if", written("01 12 13 23 34", 1, 3, 2, 2, 1)),
    ("remark-after-theorem-3.4", "statement", written("01", 1, 2)),
    ("proposition-3.6", "if", written("01 02 12 13 14 24", 1, 2, 2, 1, 1)),
    ("proposition-3.6", "if", written("01 02 13 23 24 34", 1, 3, 1, 3, 3)),
    ("proposition-3.6", "only if", written("01 02 13 14 23 34", 1, 2, 2, 3, 1)),
    ("proposition-3.6", "only if", written("01 02 13 23 24 34", 1, 2, 2, 3, 1)),
    ("remark-before-theorem-4.1", "statement", written("01 12", 1, 2, 2)),
    ("equation-4.7", "statement", EDGE),
    ("remark-after-equation-4.13", "statement", EDGE),
    ("cycle-case-1", "statement", written("01 02 12", 1, 1, 2)),
    ("algorithm-4", "statement", TRIANGLE),
    ("algorithm-4-with-slack-test", "statement", TRIANGLE),
    ("theorem-4.5-proof-equation", "statement", written("01 12 23 34 04", *[2] * 5)),
    ("theorem-5.1", "statement", written("01 02 03 04 15 25 35", 3, 1, 1, 2, 1, 3)),
    ("packing-inequality-cuts", "statement", written("01 12 13 14", *[2] * 5)),
]


@pytest.mark.parametrize(("slug", "direction", "instance"), COUNTEREXAMPLES)
def test_counterexample_refutes_the_claim_and_not_its_repair(slug, direction, instance):
    case = listed_range("the counterexample", instance)
    verdicts = {d.name: d.verdict for d in verify(CLAIMS[slug], over=case).directions}
    assert verdicts[direction] == "fails"
    for repair in (claim for claim in CLAIMS.values() if claim.repairs == CLAIMS[slug].id):
        assert verify(repair, over=case).verdict != "fails"


def test_every_erratum_has_its_counterexample_here():
    errata = {slug for slug, claim in CLAIMS.items() if claim.expected == "fails"}
    assert errata == {slug for slug, _, _ in COUNTEREXAMPLES}


def without(system, unwanted):
    def smaller(instance):
        rows = [row for row in system(instance).inequalities if not unwanted(row)]
        return System(len(instance.edges), rows)

    return smaller


def first_formulation(instance):
    return System(len(instance.edges), rows_of(instance, *instance.model.base))


def integral(system):
    return lambda instance: [totally_dual_integral(system(instance))]


def is_upload(row):
    return row.rhs == 0 and row.coefficients.count(1) > 1


@pytest.mark.parametrize(
    ("slug", "check"),
    [
        ("proposition-2.1", partial(formulation.formulation, families=["capacity", "subtour"])),
        ("remark-after-theorem-2.3", formulation.full_dimension),
        ("description-on-trees", gives_polytope(without(tree_system, is_upload))),
        (
            "theorem-4.1",
            integral(first_formulation),
        ),
        ("algorithm-1", partial(trees.dual_feasible, shifted=False)),
        (
            "theorem-4.5",
            integral(without(cycle_system, is_upload)),
        ),
    ],
)
def test_a_changed_statement_is_refuted(slug, check):
    assert verify(replace(CLAIMS[slug], check=check)).verdict == "fails"


@pytest.mark.parametrize(
    ("slug", "name", "number"),
    [
        *(("theorem-3.2-repaired", "matching_partition", n) for n in (1, 2)),
        *(("theorem-3.4-repaired", "upload_capacity", n) for n in (1, 2)),
        ("proposition-3.6-repaired", "unit_upload_capacity", 1),
    ],
)
def test_a_dropped_condition_is_noticed(monkeypatch, slug, name, number):
    honest = getattr(conditions, name)
    monkeypatch.setattr(conditions, name, lambda *a, **k: honest(*a, **k) | {number: True})
    dense = written("01 02 12 13 14 23 34 45", 2, 3, 3, 3, 3, 1)
    unit = written("01 02 12 13 23 14 24 05", 2, 3, 3, 1, 3, 3)
    cases = listed_range("three graphs", dense, unit, written("01 12 23 34", 1, 3, 3, 3, 3))
    assert verify(CLAIMS[slug], over=cases).counterexample["direction"] == "if"


def test_a_changed_coefficient_is_noticed(monkeypatch):
    honest = UploadCapacity.inequality

    def tighter(self, instance, witness):
        row = honest(self, instance, witness)
        return Inequality([a + (a < -1) for a in row.coefficients], row.rhs)

    monkeypatch.setattr(UploadCapacity, "inequality", tighter)
    assert verify(CLAIMS["theorem-3.3"]).verdict == "fails"


@pytest.mark.parametrize("slug", ["proposition-4.4", "algorithm-3"])
def test_a_dual_without_its_matchings_is_noticed(monkeypatch, slug):
    def careless(instance, weights):
        dual = cycle_dual(instance, weights)
        return replace(dual, beta=(), gamma=dict.fromkeys(dual.gamma, 0))

    monkeypatch.setattr(cycles, "cycle_dual", careless)
    assert verify(CLAIMS[slug]).verdict == "fails"


def test_a_changed_example_is_noticed(monkeypatch):
    (row,) = decomposition.PRINTED_ROWS[decomposition.FIGURE_3A]
    weaker = Inequality([a or -1 for a in row.coefficients], 0)
    monkeypatch.setitem(decomposition.PRINTED_ROWS, decomposition.FIGURE_3A, [weaker])
    assert verify(CLAIMS["figure-3a"]).verdict == "fails"


def test_rank_two_needs_a_larger_star():
    smaller = listed_range("the claw", written("01 12 13", 1, 2, 1, 1))
    assert verify(CLAIMS["remark-on-chvatal-rank"], over=smaller).verdict == "fails"
