import json
from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given, settings, strategies as st

import facetlab
from facetlab import Equation, HullOptions, Inequality, InputError, LimitError, Polytope
from facetlab.cli.polyhedra import described as describe
from facetlab.core.file_models.program import program_instance
from facetlab.formats.instances import instance_from_json, parse_instance
from facetlab.formats.polyhedra import parse_polyhedron
from facetlab.formats.polyhedra.content import Content
from facetlab.formats.polyhedra.output import FORMATS
from facetlab.geometry.integer import search
from facetlab.geometry.integer.solutions import solutions
from facetlab.geometry.polyhedron import Generators, System
from facetlab.geometry.program import Column, Constraint, Program

OPTIONS = HullOptions(engine="cdd")

ODD_HOLE = (
    "max\nst\n"
    + "".join(f"edge[{v},{(v + 1) % 5}]: y[{v}] + y[{(v + 1) % 5}] <= 1\n" for v in range(5))
    + "binary\ny[0] y[1] y[2] y[3] y[4]\nend\n"
)
# Two of three depots must open to meet the demand.
DEPOTS = """min
st
 demand: f1 + f2 + f3 = {demand}
 open1: f1 - 4 y1 <= 0
 open2: f2 - 4 y2 <= 0
 open3: f3 - 4 y3 <= 0
binary
 y1 y2 y3
end
"""


@st.composite
def programs(draw, *, mixed=False):
    width = draw(st.integers(1, 4))
    lower = st.fractions(-2, 0, max_denominator=2)
    integer = st.booleans() if mixed else st.just(True)
    columns = [
        Column(f"v{j}", draw(lower), draw(st.integers(0, 2)), draw(integer)) for j in range(width)
    ]
    kinds = st.sampled_from([Inequality, Inequality, Inequality, Equation])
    left = st.lists(st.integers(-3, 3), min_size=width, max_size=width)
    rows = [
        draw(kinds)(draw(left), draw(st.integers(-2, 4))) for _ in range(draw(st.integers(0, 4)))
    ]
    kept = draw(st.permutations(range(width)))[: draw(st.integers(1, width))]
    return Program(tuple(columns), tuple(Constraint(f"r{i}", r) for i, r in enumerate(rows))), kept


def spanned_slowly(program, kept):
    """The vertices of each slice, with each choice of the integer variables fixed by equations."""
    width, relaxed = len(program.columns), program.relaxation
    whole = [j for j, column in enumerate(program.columns) if column.integer]
    found = []
    for values in product(range(-2, 3), repeat=len(whole)):
        fixed = [
            Equation([int(i == j) for i in range(width)], v)
            for j, v in zip(whole, values, strict=True)
        ]
        piece = System(width, relaxed.inequalities, [*relaxed.equations, *fixed])
        found += [[v[j] for j in kept] for v in piece.generators(engine="cdd").vertices]
    return Generators(len(kept), found).system(engine="cdd")


@given(programs())
@settings(max_examples=100)
def test_the_search_finds_what_trying_everything_finds(case):
    program, kept = case
    box = product(range(-2, 3), repeat=len(program.columns))
    expected = {tuple(point[j] for j in kept) for point in box if program.contains(point)}
    assert list(solutions(program, kept)) == sorted(expected)
    instance = program_instance(program, kept)
    for point in product((-1, 1), repeat=len(kept)):
        assert instance.model.is_feasible(instance, point) == (point in expected)


@given(programs(mixed=True))
def test_mixed_programs_span_the_right_hull(case):
    program, kept = case
    found = Generators(len(kept), solutions(program, kept))
    assert found.system(engine="cdd") == spanned_slowly(program, kept)


@given(programs(mixed=True))
def test_a_program_survives_json_lp_and_mps(case):
    program, kept = case
    program = (
        Program((*program.columns, Column("n", None, -1, True)), ())
        if not program.constraints
        else program
    )
    instance = program_instance(program, kept)
    if program.has_integers:
        assert instance_from_json(json.loads(json.dumps(instance.to_json()))) == instance
    for name in ("lp", "mps"):
        again = parse_polyhedron(FORMATS[name].text(Content(program.names, program)), name).body
        assert {row for _, row in again.rows} == {row for _, row in program.rows}
        assert [(c.name, c.integer) for c in again.columns] == [
            (c.name, c.integer) for c in program.columns
        ]


@given(programs())
def test_a_facet_is_explained_exactly_if_the_formulation_implies_it(case):
    program, kept = case
    result = facetlab.facets(program_instance(program, kept), options=OPTIONS)
    width, relaxed = len(program.columns), program.relaxation

    def lifted(row):
        values = dict(zip(kept, row.coefficients, strict=True))
        return type(row)([values.get(j, 0) for j in range(width)], row.rhs)

    flat = [*relaxed.equations, *map(lifted, result.equations)]
    corners = System(width, relaxed.inequalities, flat).generators(engine="cdd").vertices
    for orbit in result.orbits:
        for facet in result.members(orbit):
            implied = all(lifted(facet).holds(corner) for corner in corners)
            assert orbit.status == ("explained" if implied else "unexplained")


def test_the_missing_odd_hole_comes_out_unexplained():
    result = facetlab.facets(parse_instance(ODD_HOLE, "hole.lp"), options=OPTIONS)
    assert (result.counts, result.group.order) == ({"bounds": 5, "edge": 5}, 10)
    assert str(result.orbits[-1]) == "y[0] + y[1] + y[2] + y[3] + y[4] <= 2"
    assert result.orbits[-1].status == "unexplained"


@pytest.mark.parametrize(("demand", "status"), [(7, "unexplained"), (8, "combination")])
def test_a_projection_counts_what_the_hidden_variables_imply(demand, status):
    instance = parse_instance(DEPOTS.format(demand=demand), "depots.lp", project="y")
    orbit = facetlab.facets(instance, options=OPTIONS).orbits[-1]
    assert (str(orbit), orbit.counted_under) == ("y1 + y2 + y3 >= 2", status)
    family = instance.model.family("combination")
    members = list(family.generate(instance))
    assert Inequality.at_least([4, 4, 4], demand) in {member.inequality for member in members}
    assert all(family.admits(instance, member.numbered_witness) for member in members)
    assert not family.admits(instance, {"rows": [{"row": "open1", "times": 1}]})
    assert not family.admits(instance, {"rows": [{"row": "upper bound of y1", "times": -1}]})


def test_the_search_follows_the_points_and_not_the_box():
    names = [f"x{j}" for j in range(60)]
    text = f"min\nst\n{' + '.join(names)} <= 2\ngeneral\n{' '.join(names)}\nend\n"
    assert len(Polytope(parse_instance(text, "wide.lp")).points) == 62 * 61 // 2


def test_a_barren_search_stops_at_its_limit(monkeypatch):
    monkeypatch.setattr(search, "MAX_BARREN_STEPS", 1000)
    text = "min\nst\nx - 2 y = 0\nx - 2 z = 1\nbounds\nx <= 100000\ngeneral\nx y z\nend\n"
    with pytest.raises(LimitError, match="1,000 steps"):
        facetlab.facets(parse_instance(text, "parity.lp"))


def test_bounds_that_only_several_rows_imply():
    text = "x + y <= 1\nx - y <= 1\ny - x <= 1\n-x - y <= 1\n"
    assert len(Polytope(parse_instance(text, "diamond.txt")).points) == 5


def test_an_unbounded_integer_hull():
    text = "min\nst\n2 x + 3 y >= 7\ngeneral\nx y\nend\n"
    found = describe(parse_polyhedron(text, "cover.lp"), options=OPTIONS)
    assert found.generators == Generators(2, [(0, 3), (2, 1), (4, 0)], [(0, 1), (1, 0)])
    result = facetlab.facets(parse_instance(text, "cover.lp"))
    assert set(result.facets()) == set(found.system.inequalities)


def test_an_unbounded_variable_may_be_projected_away():
    text = "min\nst\nx - 2 y + 4 z = 0\nbounds\nx <= 5\ngeneral\nx y z\nend\n"
    assert list(Polytope(parse_instance(text, "even.lp", project="x")).points) == [(0,), (2,), (4,)]


@pytest.mark.parametrize("ranks", ["", "general\nu1 u2 u3 u4"])
def test_the_tours_of_a_formulation_with_unbounded_ranks(ranks):
    arcs = list(permutations(range(5), 2))
    degrees = [
        " + ".join(f"x[{u},{v}]" for u, v in arcs if (u, v)[end] == node) + " = 1"
        for node, end in product(range(5), (0, 1))
    ]
    order = [f"u{u} - u{v} + 4 x[{u},{v}] <= 3" for u, v in arcs if u and v]
    binary = " ".join(f"x[{u},{v}]" for u, v in arcs)
    text = "\n".join(["min", "st", *degrees, *order, "binary", binary, ranks, "end"])
    assert len(Polytope(parse_instance(text, "tours.lp", project="x")).points) == 24


def test_a_continuous_variable_beside_an_unbounded_integer():
    text = "min\nst\nf - 3 y + 3 z = 1\nbounds\nf <= 5\ngeneral\ny z\nend\n"
    assert list(Polytope(parse_instance(text, "a.lp", project="f")).points) == [(1,), (4,)]


def test_fractional_vertices():
    text = "min\nst\n2 f - y <= 0\nbinary\ny\nend\n"
    found = describe(parse_polyhedron(text, "half.lp"), options=OPTIONS)
    assert found.generators.vertices == ((0, 0), (0, 1), (Fraction(1, 2), 1))
    assert set(facetlab.facets(parse_instance(text, "half.lp")).facets()) == set(
        found.system.inequalities
    )


def test_the_conventions_of_mps():
    text = (
        "ROWS\n N obj\n E up\n E down\n L less\nCOLUMNS\n M 'MARKER' 'INTORG'\n"
        " a up 1\n b down 1\n 7 less 1\n M 'MARKER' 'INTEND'\n d obj 1\n e obj 1\n"
        "RHS\n up 1 down 5\n less 4\nRANGES\n R up 2 down -2\n R less -3\n"
        "BOUNDS\n LO B b 1\n MI B 7\n BV B d\n FX B e 0.1\nENDATA\n"
    )
    content = parse_polyhedron(text, "a.mps")
    tenth = Fraction(1, 10)
    assert content.body.columns == (
        ("a", 0, 1, True),
        ("b", 1, None, True),
        ("x[7]", None, None, True),
        ("d", 0, 1, True),
        ("e", tenth, tenth, False),
    )
    assert set(solutions(content.body, [0, 1, 2])) == set(product([1], [3, 4, 5], [1, 2, 3, 4]))
    assert "0 or 1" in content.notes[0]


def test_a_list_of_variables_may_have_commas_and_a_stray_name_is_noted():
    content = parse_polyhedron("min\nst\nx + y + z(1,2) <= 1\nbin\nx,y, z(1,2) w\nend\n", "a.lp")
    assert [column.integer for column in content.body.columns] == [True] * 4
    assert content.notes == ("No row and no objective in a.lp has w.",)


def test_variables_may_be_called_like_keywords():
    text = "min\nst\n a: x + bin + gen +\n max <= 1\nbounds\n max <= 1\nbinaries\n bin\n gen\nend\n"
    assert [c.name for c in parse_polyhedron(text, "a.lp").body.columns if c.integer] == [
        "bin",
        "gen",
    ]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "version 2"),
        ({"project": ["z"]}, "'project'"),
        ({"projet": []}, "did you mean 'project'"),
        ({"variables": [{"name": "x", "upper": 0.5}]}, '"1/2"'),
        ({"rows": [{"terms": {"z": 1}, "relation": "<=", "rhs": 1}]}, "no key 'z'"),
        ({"rows": [[1, 2]]}, "must be an object"),
    ],
)
def test_bad_json(change, message):
    data = {"model": "integer-program", "variables": [{"name": "x"}], "rows": []}
    with pytest.raises(InputError, match=message):
        instance_from_json(data | change)
