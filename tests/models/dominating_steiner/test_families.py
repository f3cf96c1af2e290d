"""The recognisers against their generators, and `admits` against witnesses that are wrong."""

from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import facetlab
from facetlab.claims import graph_range
from facetlab.core.family import Budget, SearchCut
from facetlab.errors import InputError
from facetlab.graphs.masks import subsets
from facetlab.models.dominating_steiner import MODEL
from facetlab.models.dominating_steiner.terms import problem_of, s_degrees

HEXAGON = MODEL.instance(nx.cycle_graph(6), terminals=[0, 2, 4])
PENTAGON = MODEL.instance(nx.cycle_graph(5), terminals=range(5))


def any_terminals(graph):
    return ({"terminals": terminals} for terminals in subsets(graph))


def assert_recognisers_agree(instance, families):
    polytope = facetlab.Polytope(instance)
    if len(polytope.points):
        assert set(polytope.points.equations) == set(MODEL.equations(instance))
    for family in families:
        faces = {polytope.points.normal_form(m.inequality) for m in family.generate(instance)}
        for row in polytope.hull.facets():
            found = family.recognise(polytope.facet(row), Budget())
            assert (found is not None) == (row in faces), (family, instance.to_json(), row)


def test_recognisers_are_exhaustive_on_every_tiny_instance():
    for instance in graph_range(MODEL, (1, 4), kind="all", parameters=any_terminals).cases():
        assert_recognisers_agree(instance, (*MODEL.families, *MODEL.added_families))


@pytest.mark.parametrize(
    ("edges", "terminals"),
    [
        ("01 12 23 34 45", [0, 5]),
        ("01 12 23 34 25 26", [0, 4]),
        ("01 12 23 03 04", [1, 3, 4]),
        ("01 12 23 03 14 25 36", [4, 5, 6]),
        ("01 12 02 23 34 45 35 56", [0, 1, 6]),
        ("01 12 23 34 45 05 16", [0, 2, 4]),
        ("01 12 23 13 34 56", [0, 4]),
    ],
)
def test_recognisers_are_exhaustive_where_nodes_are_fixed(edges, terminals):
    instance = MODEL.instance([(int(u), int(v)) for u, v in edges.split()], terminals=terminals)
    assert_recognisers_agree(instance, MODEL.families)


def test_enumerator_skips_the_connected_sets_that_do_not_dominate():
    # The terminals lie at the ends of a path, each of whose 60 inner nodes is fixed.
    assert len(list(MODEL.points(MODEL.instance(nx.path_graph(62), terminals=[0, 61])))) == 4
    # The clique has 2^40 connected sets, and none reaches a terminal.
    apart = nx.disjoint_union(nx.complete_graph(40), nx.path_graph(2))
    assert len(list(MODEL.points(MODEL.instance(apart, terminals=[40, 41])))) == 3


def test_many_fixed_nodes_leave_no_search_unfinished():
    result = facetlab.facets(MODEL, nx.path_graph(40), terminals=[0, 39])
    assert (result.dimension, result.facet_count) == (2, 4)
    assert not any(orbit.unfinished for orbit in result.orbits)


def test_s_degrees():
    problem = problem_of(HEXAGON)
    third = Fraction(1, 3)
    assert s_degrees(problem, 0b10111) == {0: 5 * third, 1: 2 * third, 2: 5 * third, 4: 2}
    assert s_degrees(problem, 0b10111, circular=True) == {0: 2, 1: 1, 2: 2, 4: 2}


def cover(anchored, rooted=()):
    return {
        "anchored_regions": [{"terminal": t, "nodes": nodes} for t, nodes in anchored],
        "rooted_regions": [{"root": r, "nodes": nodes} for r, nodes in rooted],
    }


@pytest.mark.parametrize(
    ("instance", "name", "right", "wrong"),
    [
        (HEXAGON, "domination", {"terminal": 0}, [{"terminal": 1}, {"terminal": None}]),
        (
            HEXAGON,
            "separator",
            {"separator": [1, 3], "ends": [2, 4]},
            [{"ends": [0, 4]}, {"ends": [1, 2]}, {"ends": [2]}, {"ends": [2, 9]}, {"ends": None}],
        ),
        (HEXAGON, "partition", {"separator": [1, 3]}, [{"separator": [6]}, {"separator": [-1]}]),
        (
            HEXAGON,
            "lifted partition",
            {"separator": [0, 2], "representatives": [1]},
            [{"representatives": nodes} for nodes in ([], [3], [1, 3], None)],
        ),
        (
            HEXAGON,
            "blocking",
            {"blocking_set": [1, 3]},
            [{"blocking_set": nodes} for nodes in ([1, 2], [], [1, 3, 7], None)],
        ),
        (
            HEXAGON,
            "double blocking",
            {"single": [1, 3, 5], "double": []},
            [{"single": [1, 3]}, {"single": []}, {"double": [1]}, {"double": None}],
        ),
        (
            PENTAGON,
            "odd antihole",
            {"ring": [2, 1, 0, 4, 3]},
            [{"ring": ring} for ring in ([0, 2, 4, 1, 3], [0, 1, 2], [0, 1, 2, 3, 3], None)],
        ),
        (
            HEXAGON,
            "anchored cover",
            cover([(4, [0, 2])], [(1, [0, 1, 2])]),
            [
                cover([(4, [0])], [(1, [0, 1, 2])]),
                cover([(3, [0, 2])], [(1, [0, 1, 2])]),
                cover([(2, [0, 2])], [(1, [0, 1, 2])]),
                cover([(4, [0, 2]), (4, [0, 2])]),
                cover([(4, [0, 2, 6])], [(1, [0, 1, 2, 6])]),
                cover([]),
                {"rooted_regions": None},
                {"rooted_regions": [None]},
            ],
        ),
    ],
)
def test_admits_only_members(instance, name, right, wrong):
    family = MODEL.family(name)
    assert facetlab.Polytope(instance).points.is_valid(family.member(instance, right).inequality)
    for change in wrong:
        with pytest.raises(InputError):
            family.member(instance, right | change)


def test_added_families_account_for_every_unexplained_facet_up_to_five_nodes():
    first = Counter()
    for instance in graph_range(MODEL, (2, 5)).cases():
        for orbit in facetlab.facets(instance).orbits:
            if orbit.status != "explained":
                assert orbit.status == "unexplained"
                first[orbit.added_families[0].name] += orbit.size
    assert set(first) == {"blocking", "anchored cover", "odd antihole"}


def test_a_cover_search_that_is_cut_short_is_undecided():
    instance = MODEL.instance(nx.cycle_graph(5), terminals=[0, 1])
    row = instance.inequality({0: 1, 1: 1, 2: 1, 3: -1, 4: 1}, ">=", 1)
    facet, family = facetlab.Polytope(instance).facet(row), MODEL.family("anchored cover")
    assert family.recognise(facet, Budget()).inequality == row
    with pytest.raises(SearchCut):
        family.recognise(facet, Budget(1))


def test_instances_outside_the_assumptions_say_so():
    assert facetlab.facets(HEXAGON).warnings == ()
    assert len(facetlab.facets(MODEL, nx.path_graph(3), terminals=[0]).warnings) == 2
