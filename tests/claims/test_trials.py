"""Each shared trial passes on the truth, and fails on something near to it."""

from types import ModuleType

import pytest

import facetlab
from facetlab.claims import Setting, large, stated_in, trials, truth
from facetlab.claims.draws import seeded_vectors
from facetlab.core.family import Member
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Inequality

PATH = facetlab.instance("connected-subgraph", "0-1,1-2")
FACET, SLACK, INVALID = (
    Inequality(row, b) for *row, b in ([1, -1, 1, 1], [1, 1, 1, 3], [1, 0, 1, 1])
)


def passed(found):
    return [t.condition == t.truth or not (t.condition or t.two_way) for t in found]


def test_truth_comes_from_the_points():
    assert truth.best_value(PATH, [2, -3, 2]) == 2
    assert truth.binary_points(PATH, [FACET]) == set(truth.points_of(PATH))
    assert truth.rows_of(PATH, "separator", "separator") == [FACET]


def test_validity_and_facets():
    rows = [FACET, SLACK, INVALID]
    assert passed(trials.all_valid(PATH, rows)) == [True, True, False]
    assert passed(trials.all_facets(PATH, rows)) == [True, False, False]
    for trial, expected in [
        (trials.facet_if, [True, False, True, True]),
        (trials.facet_only_if, [True, True, False, True]),
        (trials.facet_iff, [True, False, False, True]),
    ]:
        assert passed(trial(c, PATH, row) for c in (True, False) for row in rows[:2]) == expected


def test_descriptions():
    facets, points = list(truth.facets_of(PATH)), truth.points_of(PATH)
    assert trials.describes(PATH, [*facets, SLACK])
    assert not trials.describes(PATH, facets[1:])
    assert not trials.describes(PATH, [*facets, INVALID])
    assert trials.same_polyhedron(System(3, facets), points).truth
    assert not trials.same_polyhedron(System(3, facets[1:]), points).truth
    assert passed(trials.implied(System(3, facets), [SLACK, INVALID])) == [True, False]


def test_separation_is_compared_with_the_rows():
    family = PATH.model.family("separator")
    points = list(seeded_vectors(PATH, 40, 0, 1, denominator=2))
    assert points == list(seeded_vectors(PATH, 40, 0, 1, denominator=2))
    assert all(passed(trials.separation_trials(PATH, family, points)))
    assert not all(passed(trials.separation_trials(PATH, family, points, [INVALID])))


def test_formulation_needs_every_row():
    assert truth.relaxation_of(PATH, "separator") == System(3, [FACET])
    found = [trials.is_formulation(PATH, rows) for rows in ([FACET], [SLACK], [INVALID])]
    assert passed(found) == [True, False, False]


def test_an_erratum_and_its_repair_share_one_check():
    def edges(instance, *, repaired):
        yield facetlab.holds(len(instance.edges) == len(instance.nodes) - repaired)

    paths = Setting("mine", facetlab.listed_range("a path", PATH))
    pair = paths.erratum("m = n.", edges, kind="slip", fails="No.", repair="m = n − 1.").claims(
        "lemma"
    )
    assert [(c.id, c.repairs, c.expected, facetlab.verify(c).verdict) for c in pair] == [
        ("mine/lemma", None, "fails", "fails"),
        ("mine/lemma-repaired", "mine/lemma", "holds", "holds"),
    ]


def test_a_module_states_its_claims_in_order_and_under_their_names():
    def on_edges(check):
        return lambda case, **options: (t for e in case.edges for t in check(e, **options))

    paths = Setting("mine", facetlab.listed_range("a path", PATH)).holding("for edges")
    section = ModuleType("section")
    section.theorem_4_12 = paths.through(on_edges).claim("u < v.")(
        lambda edge: [facetlab.holds(edge[0] < edge[1])]
    )
    section.helper = len
    section.figure_a_1 = paths.unchecked("A figure.", "It is missing.")
    section.range_ = paths.claim("No.", lambda _: [facetlab.holds(False)], fails="So.", kind="slip")
    assert [(c.id, c.holds_as, facetlab.verify(c).verdict) for c in stated_in(section)] == [
        ("mine/theorem-4.12", "for edges", "holds"),
        ("mine/figure-a.1", "", "not-checkable"),
        ("mine/range", "", "fails"),
    ]
    section.lemma_1 = paths.claim("A check is forgotten.")
    with pytest.raises(ValueError, match="mine/lemma-1 is stated without a check"):
        stated_in(section)


def test_members_are_judged_as_facets():
    family = PATH.model.family("separator")
    members = [Member(family, PATH, {}, row) for row in (FACET, SLACK)]
    assert passed(large.members_are_facets(PATH, members)) == [True, False]
    assert passed(large.members_are_facets(PATH, members, truth=False)) == [False, True]
    assert passed(large.members_are_facets(PATH, members, lambda m: m.inequality.rhs < 2)) == [True]
    assert passed(large.facets_exactly_if(PATH, members, lambda m: False)) == [False, True]


def test_named_families_are_valid():
    assert passed(trials.are_valid("separator")(PATH)) == [True]


def test_total_dual_integrality_depends_on_the_rows():
    corner = [Inequality([1, 1], 0), Inequality([1, -1], 0)]
    systems = System(2, corner), System(2, [*corner, Inequality([1, 0], 0)])
    assert passed(map(trials.totally_dual_integral, systems)) == [False, True]
