"""What every model and every family promises, on random small instances."""

from fractions import Fraction
from itertools import islice, product

import pytest
from hypothesis import given, strategies as st

import facetlab
from facetlab.core import witness as witnesses
from facetlab.core.conditions import ConditionFamily
from facetlab.core.family import Budget, SearchCut
from facetlab.geometry.hull import ENGINES
from tests.support.strategies import small_instances

MOST_MEMBERS = 600

every_model = pytest.mark.parametrize("name", facetlab.model_names())


def draw(data, name, max_nodes=5, max_edges=6):
    model = facetlab.get_model(name)
    return data.draw(small_instances(model, max_nodes=max_nodes, max_edges=max_edges))


def every_family(instance):
    return (*instance.model.families, *instance.model.added_families)


@every_model
@given(data=st.data())
def test_enumerator_lists_what_the_predicate_accepts_once_each(name, data):
    instance = draw(data, name, max_edges=5)
    total = sum(instance.parameters.get("weight", ()))
    domains = [range(2) if v.nodes else range(total + 2) for v in instance.variables]
    accepted = [p for p in product(*domains) if instance.model.is_feasible(instance, p)]
    assert sorted(map(tuple, instance.model.points(instance))) == accepted


@every_model
@given(data=st.data())
def test_generated_members_are_valid_admitted_and_survive_json(name, data):
    instance = draw(data, name)
    points = facetlab.Polytope(instance).points
    for family in every_family(instance):
        members = list(islice(family.generate(instance), MOST_MEMBERS))
        assert (points.slack_matrix([member.inequality for member in members]) >= 0).all(), family
        for member in members[:: len(members) // 10 + 1]:
            read = witnesses.from_json(family.shape, member.to_json()["witness"], instance)
            assert family.member(instance, read) == member


@every_model
@given(data=st.data())
def test_a_stray_witness_is_refused_or_gives_a_valid_row(name, data):
    """The witnesses are those of another instance, whole and with one entry left out."""
    instance, other = draw(data, name), draw(data, name)
    points = facetlab.Polytope(instance).points
    for family in every_family(instance):
        if not isinstance(family, ConditionFamily):
            continue
        members = list(islice(family.generate(other), MOST_MEMBERS))
        for member in members[:: len(members) // 10 + 1]:
            whole = dict(member.numbered_witness)
            for witness in (whole, *(whole | {key: None} for key in whole)):
                if family.admits(instance, witness):
                    assert points.is_valid(family.member(instance, witness).inequality), family


@every_model
@given(data=st.data())
def test_recogniser_agrees_with_generator(name, data):
    instance = draw(data, name)
    polytope = facetlab.Polytope(instance)
    rows = polytope.hull.facets()
    for family in every_family(instance):
        members = list(islice(family.generate(instance), MOST_MEMBERS))
        faces = {polytope.points.normal_form(member.inequality) for member in members}
        for row in rows:
            try:
                found = family.recognise(polytope.facet(row), Budget())
            except SearchCut:
                assert row not in faces, (family, row)
                continue
            if found is None:
                assert row not in faces, (family, row)
            else:
                assert polytope.points.is_valid(found.inequality)
                assert (polytope.points.tight(found.inequality) == polytope.points.tight(row)).all()
                listed_all = len(members) < MOST_MEMBERS and family.lists_every_facet
                assert row in faces or not listed_all, (family, row)


@every_model
@given(data=st.data())
def test_separation_finds_a_violated_member_when_there_is_one(name, data):
    instance = draw(data, name)
    quarters = st.integers(0, 4).map(lambda value: Fraction(value, 4))
    point = [data.draw(quarters) for _ in instance.variables]
    for family in every_family(instance):
        if not family.has_routine:
            continue
        found = family.separate(instance, point)
        if found is not None:
            assert not found.inequality.holds(point)
            assert family.member(instance, found.numbered_witness) == found
        elif all(row.holds(point) for row in instance.model.equations(instance)):
            members = islice(family.generate(instance), MOST_MEMBERS)
            assert all(member.inequality.holds(point) for member in members), family


@every_model
@given(data=st.data())
def test_engines_agree(name, data):
    points = facetlab.Polytope(draw(data, name)).points
    options = (facetlab.HullOptions(engine=engine) for engine in ENGINES)
    assert len({facetlab.convex_hull(points, options=each).facets() for each in options}) == 1


@every_model
@given(data=st.data())
def test_relabelling_changes_nothing_but_names(name, data):
    instance = draw(data, name)
    shuffled = instance.to_json()
    shuffled["nodes"] = data.draw(st.permutations(shuffled["nodes"]))
    shuffled["edges"] = [edge[::-1] for edge in data.draw(st.permutations(shuffled["edges"]))]

    def description(result):
        labels, points = result.instance.labels, result.polytope.points
        names = [(v.symbol, *sorted(labels[n] for n in v.nodes)) for v in result.instance.variables]
        return {
            frozenset(frozenset(zip(names, point, strict=True)) for point in points.face(row)): (
                orbit.size,
                orbit.status,
                [member.name for member in orbit.families],
            )
            for orbit in result.orbits
            for row in result.members(orbit)
        }

    assert description(facetlab.facets(shuffled)) == description(facetlab.facets(instance))
