"""Where a user's points come from, and the slips that would give another polytope in silence."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

import facetlab
from facetlab.reports import write_report
from facetlab.runtime import notes

ITEMS = facetlab.IndexSet("items", default=3)
SIMPLEX = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]


def instance_of(**attributes):
    defaults = {
        "name": "mine",
        "structure": (ITEMS,),
        "variables": lambda self, instance: instance.variables_over("x", ITEMS),
    }
    return facetlab.instance(type("Mine", (facetlab.Model,), defaults | attributes)())


def reusing(self, instance):
    point = [0, 0, 0]
    yield point
    for j in range(3):
        point[j] = 1
        yield point
        point[j] = 0


@pytest.mark.parametrize(
    "points",
    [
        reusing,
        lambda *_: (iter(point) for point in SIMPLEX),
        lambda *_: np.array(SIMPLEX, dtype=float),
    ],
)
def test_points_may_come_in_any_container(points):
    instance = instance_of(points=points)
    assert sorted(facetlab.Polytope(instance).points) == sorted(SIMPLEX)
    assert facetlab.check(instance, "x[0] + x[1] + x[2] <= 1").is_facet
    assert facetlab.solve(instance, maximise=[1, 3, 2]).solution == (0, 1, 0)


@pytest.mark.parametrize(
    "ask",
    [facetlab.facets, facetlab.dimension, lambda own: facetlab.solve(own, maximise=[1, 1, 1])],
)
@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"points": lambda *_: [(0.5, 0, 0)]}, r"mine gives the point \(0.5, 0, 0\), .* not exact"),
        ({"points": lambda *_: [(0, 0, "a")]}, "not exact"),
        ({"points": lambda *_: [(0, 0, 0), (1, 0)]}, r"point \(1, 0\); expected 3 numbers"),
        ({"points": lambda *_: SIMPLEX, "rays": lambda *_: [(1, 0)]}, r"the ray \(1, 0\)"),
    ],
)
def test_every_question_names_a_bad_point(ask, attributes, message):
    with pytest.raises(facetlab.InputError, match=message):
        ask(instance_of(**attributes))


@facetlab.family("pair", shape={"k": "value"})
def one_witness(instance):
    for pair in combinations(range(3), 2):
        yield instance.inequality(dict.fromkeys(pair, 1), "<=", 1), {"k": 0}


@pytest.mark.parametrize(
    ("attributes", "note"),
    [
        ({"points": lambda *_: product((0, 1), repeat=3)}, "refuses (x[1] = 1, x[2] = 1)"),
        ({"rays": lambda *_: np.eye(3)}, "lists a ray along which"),
        ({"points": lambda *_: [[0, 0, 0]] * 2}, "append a copy"),
        ({"continuous": lambda *_: [0]}, "only 0/1 vectors are tried"),
        ({"families": [facetlab.Bounds("y")]}, "is on y, but the variables are called x"),
        ({"families": [facetlab.Bounds()], "base": "bonds"}, "did you mean 'bounds'"),
        ({"families": [one_witness]}, "a certificate needs one for each"),
    ],
)
def test_a_slip_that_leaves_a_polytope_gets_a_note(attributes, note):
    with notes.collecting() as told:
        facetlab.facets(instance_of(is_feasible=lambda _, __, p: sum(p) <= 1, **attributes))
    assert len(told) == 1
    assert note in told[0]


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"structure": None}, "expected a tuple of IndexSet"),
        ({"structure": "items"}, "structure is 'items'"),
        ({"symmetries": lambda *_: [{0: 7, 7: 0}]}, "symmetry 0→7, but .* no variable for 7"),
        ({"symmetries": lambda *_: facetlab.Group("g", 5, (), ((0, 2, 1),))}, "give 2 perm"),
        ({"symmetries": lambda *_: facetlab.Group("g", 2, (), ((1, 0),))}, "its 3 variables"),
        ({"variables": lambda *_: [facetlab.Variable(0)]}, "has the symbol 0"),
    ],
)
def test_a_slip_in_a_declaration_is_refused(attributes, message):
    with pytest.raises(facetlab.InputError, match=message):
        facetlab.facets(instance_of(points=lambda *_: SIMPLEX, **attributes))


@pytest.mark.parametrize("symbols", ["take", ["take"]])
def test_bounds_on_a_symbol_that_is_a_word(symbols):
    instance = instance_of(
        variables=lambda _, own: own.variables_over("take", ITEMS),
        points=lambda *_: SIMPLEX,
        families=[facetlab.Bounds(symbols)],
    )
    assert facetlab.facets(instance).counts["bounds"] == 3


def flow(self, instance):
    """A flow of at most 7.5 through arcs of capacity 5, with an extra variable."""
    program = facetlab.Formulation(instance)
    program.set_bounds(0, 0, 7.5, integer=False)
    program.add_variable("open", 1, 1)
    program.add_row({0: 1, 1: -5, 2: -5}, "<=", 0)
    return program


def flow_vertices(self, instance):
    return [(x, a, b) for a, b in product((0, 1), repeat=2) for x in (0, min(5 * (a + b), CAP))]


CAP, ORDERED = Fraction(15, 2), (facetlab.IndexSet("items", ordered=True, default=3),)


@pytest.mark.parametrize(
    "more",
    [{}, {"is_feasible": lambda _, __, p: 0 <= p[0] <= min(CAP, 5 * (p[1] + p[2]))}],
)
def test_a_mixed_set_is_listed_from_its_formulation(more):
    listed = facetlab.facets(instance_of(structure=ORDERED, points=flow_vertices))
    result = facetlab.facets(instance_of(structure=ORDERED, formulation=flow, **more))
    assert [o.inequality for o in result.orbits] == [o.inequality for o in listed.orbits]


def test_a_solution_of_the_formulation_need_not_be_listed():
    instance = instance_of(structure=ORDERED, formulation=flow, points=flow_vertices)
    assert instance.model.is_feasible(instance, (1, 1, 0))
    assert not instance.model.is_feasible(instance, (6, 1, 0))


def test_lazy_rows_count_in_the_list():
    def formulation(self, instance):
        program = facetlab.Formulation(instance)
        program.add_lazy(one_witness)
        return program

    instance = instance_of(formulation=formulation)
    assert sorted(facetlab.Polytope(instance).points) == sorted(SIMPLEX)
    assert not instance.model.is_feasible(instance, (1, 1, 0))


ROUNDING = """
import facetlab

class Rounding(facetlab.Model):
    name, structure, families = "rounding", (), (facetlab.Bounds(),)

    def variables(self, instance):
        return [facetlab.Variable("s"), facetlab.Variable("y")]

    def formulation(self, instance):
        program = facetlab.Formulation(instance)
        program.set_bounds("s", 0, None, integer=False)
        program.set_bounds("y", 0, None)
        program.add_row({"s": 1, "y": 1}, ">=", 2.5)
        return program

MODELS = [Rounding()]
"""


def test_an_unbounded_model_without_index_sets_gets_the_commands(cli, tmp_path):
    plugin, proof, points = (tmp_path / name for name in ("mine.py", "c.json", "p.ext"))
    plugin.write_text(ROUNDING)
    model = ("--plugin", plugin, "--model", "rounding")
    assert cli("explain", *model, "--certificate", proof).status == 0
    assert cli("audit", "--plugin", plugin, proof, "--complete").status == 0
    assert cli("convert", *model, points, "--json").json["rays"] == 2
    assert cli("facets", points, "--json").json["facet_count"] == 4
    assert cli("generalise", *model).status == 0


def test_an_optimum_from_the_list_has_a_certificate():
    instance = instance_of(points=lambda *_: SIMPLEX)
    facetlab.register(instance.model)
    certificate = facetlab.solve(instance, minimise="x[0] - x[1]/2 + 3").certificate()
    assert facetlab.audit(certificate).accepted
    certificate["statements"][0] |= {"row": [-2, 1, 0, 0], "point": [0, 0, 0, 1]}
    assert "not shown to be valid" in facetlab.audit(certificate).rejection


def test_a_best_point_of_the_list_must_meet_the_predicate():
    instance = instance_of(points=lambda *_: SIMPLEX, is_feasible=lambda _, __, p: not p[2])
    with notes.collecting(), pytest.raises(facetlab.InputError, match=r"is_feasible: x\[2\] = 1"):
        facetlab.solve(instance, maximise=[1, 2, 3])


def impossible(self, instance):
    program = facetlab.Formulation(instance)
    program.add_row({0: 2, 1: -2}, "=", 1)
    return program


@pytest.mark.parametrize("given", [{"points": lambda *_: []}, {"formulation": impossible}])
def test_no_solution_has_a_certificate(given):
    instance = instance_of(**given)
    facetlab.register(instance.model)
    found = facetlab.audit(facetlab.solve(instance, maximise="x").certificate())
    assert "dimension -1" in found.shown[0]


@pytest.mark.parametrize("text", [".5", "5e-1", "0.5", "1/2"])
def test_a_rational_parameter_may_be_typed_in_any_usual_way(text):
    assert facetlab.Parameter("b", "number", "").read(text, None) == Fraction(1, 2)


def test_a_report_lists_the_tuples_that_it_cannot_draw(tmp_path):
    class Hitting(facetlab.Model):
        name = "hitting"
        structure = (facetlab.NODES, facetlab.Relation("sets", facetlab.NODES))

        def variables(self, instance):
            return instance.node_variables()

        def is_feasible(self, instance, point):
            return all(any(point[v] for v in own) for own in instance["sets"])

    result = facetlab.facets(Hitting(), sets=[("a", "b", "c"), ("c", "d")])
    (page,) = write_report(result, tmp_path / "a.html", objectives=0)
    text = page.read_text(encoding="utf-8")
    assert "a-b-c" in text
    assert ">The graph<" not in text
