"""Each shared trial passes on the truth, and fails on something near to it."""

import facetlab
from facetlab.claims import Setting, large, trials, truth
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
    pair = paths.erratum("lemma", "m = n.", edges, kind="slip", fails="No.", repair="m = n − 1.")
    assert [(c.id, c.repairs, c.expected, facetlab.verify(c).verdict) for c in pair] == [
        ("mine/lemma", None, "fails", "fails"),
        ("mine/lemma-repaired", "mine/lemma", "holds", "holds"),
    ]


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
