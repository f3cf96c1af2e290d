"""`check` and `separate`, against the hull, and their certificates against the audit."""

from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings, strategies as st

import facetlab
from facetlab import Inequality
from facetlab.evidence import scanning
from facetlab.geometry import stream
from facetlab.geometry.operations import compare, description
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import dot
from tests.support.strategies import small_instances

MODELS = ["connected-subgraph", "dominating-steiner", "k-cardinality-tree", "cluster-weight"]
instances = st.sampled_from(MODELS).flatmap(
    lambda name: small_instances(facetlab.get_model(name), max_nodes=5, max_edges=5)
)


@pytest.fixture(autouse=True)
def several_blocks(monkeypatch):
    monkeypatch.setattr(stream, "_BLOCK", 5)


def accepted(answer):
    found = facetlab.audit(answer.certificate(), second_engine="auto")
    assert found.accepted, found


@settings(max_examples=150)
@given(instances, st.data())
def test_check_agrees_with_the_points(instance, data):
    points, size = facetlab.Polytope(instance).points, len(instance.variables)
    left = data.draw(st.lists(st.integers(-1, 1), min_size=size, max_size=size))
    most = max((dot(left, point) for point in points), default=0)
    row = Inequality(left, most + data.draw(st.sampled_from([0, 0, 0, 1, -1])))
    answer = facetlab.check(instance, row)
    assert (answer.valid, answer.is_facet) == (points.is_valid(row), points.is_facet(row))
    if answer.valid:
        assert answer.face_dimension == points.face_dimension(row)
    if answer.facet:
        assert points.is_facet(answer.facet.inequality)
        assert set(points.face(row)) <= set(points.face(answer.facet.inequality))
        hidden = points.dimension - 1 - answer.face_dimension
        assert len(answer.face_equations) == hidden or not answer.tight
    accepted(answer)


@settings(max_examples=100)
@given(instances, st.data())
def test_separate_agrees_with_the_hull(instance, data):
    points = facetlab.Polytope(instance).points
    target = [Fraction(1, 2)] * len(instance.variables)
    if len(points):
        chosen = data.draw(st.lists(st.sampled_from(points.points), min_size=3, max_size=3))
        weights = [Fraction(data.draw(st.integers(-2, 3)), 3) for _ in range(2)]
        target = [dot([*weights, 1 - sum(weights)], column) for column in zip(*chosen, strict=True)]
    answer = facetlab.separate(instance, target)
    assert answer.inside == description(points).contains(target)
    assert answer.facet is None or points.is_facet(answer.facet.inequality)
    accepted(answer)


@settings(max_examples=80)
@given(instances, st.data())
def test_a_system_is_complete_exactly_if_it_equals_the_hull(instance, data):
    points, size = facetlab.Polytope(instance).points, len(instance.variables)
    whole = description(points)
    rows = [*whole.equations, *whole.inequalities]
    rows += [Inequality(row.coefficients, row.rhs + 1) for row in rows[-1:]] + rows[:1]
    for _ in range(min(len(rows), data.draw(st.integers(0, 2)))):
        rows.pop(data.draw(st.integers(0, len(rows) - 1)))

    def system(chosen):
        inequalities = [row for row in chosen if isinstance(row, Inequality)]
        return System(size, inequalities, [row for row in chosen if row not in inequalities])

    answer = facetlab.check_system(instance, rows)
    assert answer.complete == (compare(points, system(rows)) is None)
    if answer.outside is not None and not answer.outside_is_ray:
        found = system(rows).generators()
        assert answer.outside in found.vertices or found.lines
    dropped = {entry.position for entry in answer.redundant}
    assert (
        compare(system(rows), system([r for i, r in enumerate(rows) if i not in dropped])) is None
    )
    accepted(answer)


def test_points_too_many_to_keep_are_only_scanned(monkeypatch):
    monkeypatch.setattr(scanning, "POINTS_KEPT", 10)
    instance = facetlab.instance("connected-subgraph", "cycle:5")
    answer = facetlab.check(instance, "y[0] + y[2] - y[1] - y[3] <= 1")
    assert answer.is_facet
    assert answer.facet.counted_under == "separator"
    assert "points" not in answer.certificate()
    accepted(answer)


def test_large_coefficients_do_not_overflow():
    instance, big = facetlab.instance("connected-subgraph", "path:3"), 2**63
    assert facetlab.check(instance, Inequality([big, big, 1], 2 * big)).violator == (1, 1, 1)
    assert facetlab.check(instance, Inequality([big, big, 1], 2 * big + 1)).face_dimension == 0


def test_a_point_may_be_a_mapping_by_name_and_by_nothing_else():
    instance = facetlab.instance("connected-subgraph", "path:3")
    assert facetlab.separate(instance, {"y[2]": Fraction(1, 2)}).point == (0, 0, Fraction(1, 2))
    for point in ({0: 1, 1: 0, 2: 1}, {"y[0]": 1, "y0": 0}):
        with pytest.raises(facetlab.InputError):
            facetlab.separate(instance, point)


def test_a_results_own_objects_can_be_checked():
    result = facetlab.facets("connected-subgraph", [("a–b", "Zu\u0308rich"), ("a–b", "c")])
    orbit = result.orbits[-1]
    for row in (orbit, orbit.families[0], orbit.to_sympy(), str(orbit)):
        assert facetlab.check(result.instance, row).inequality == orbit.inequality
    assert facetlab.check_system(result.instance, result.to_sympy()).complete
    with pytest.raises(facetlab.InputError, match="where an instance was expected"):
        facetlab.check(result, orbit)


@pytest.mark.parametrize("dropped", ["separator", "bounds"])
def test_a_large_system_is_refuted_without_a_hull(dropped, monkeypatch):
    instance = facetlab.instance("connected-subgraph", "grid:3x4")
    families = map(instance.model.family, {"bounds", "separator"} - {dropped})
    rows = [member.inequality for f in families for member in islice(f.generate(instance), 40)]
    with monkeypatch.context() as patched:
        patched.delattr(facetlab.Polytope, "hull")
        answer = facetlab.check_system(instance, rows)
        accepted(answer)
    assert not answer.complete
    assert facetlab.Polytope(instance).points.is_facet(answer.missing_facet.inequality)


@settings(max_examples=25, deadline=None)
@given(instances, st.data())
def test_probes_give_the_verdict_of_the_hull(instance, data):
    whole = description(facetlab.Polytope(instance).points)
    kept = [row for row in whole.inequalities if data.draw(st.integers(0, 9))]
    with pytest.MonkeyPatch.context() as patched:
        for name, value in (("_LARGE_DIMENSION", 1), ("_MANY_POINTS", 1), ("_PROBES", 10)):
            patched.setattr(f"facetlab.evidence.system.{name}", value)
        answer = facetlab.check_system(instance, [*whole.equations, *kept])
    assert answer.complete == (len(kept) == len(whole.inequalities))
    accepted(answer)
