"""Users' models and families, and the three examples against their published counts."""

import re

import pytest

import facetlab
from facetlab import models
from facetlab.runtime import notes
from tests.support.shared import ROOT

EXAMPLES = ROOT / "examples"
STABLE = ("--plugin", EXAMPLES / "stable_set.py", "--model", "stable-set")


def example(name):
    return facetlab.load_plugin(EXAMPLES / f"{name}.py")[0]


@pytest.mark.parametrize(
    ("name", "graph", "facets", "orbits", "unexplained"),
    [
        ("travelling_salesman", "complete:5", 20, 2, 0),
        ("travelling_salesman", "complete:6", 100, 4, 0),
        ("travelling_salesman", "complete:7", 3437, 6, 1260),
        ("linear_ordering", "empty:5", 40, 2, 0),
        ("linear_ordering", "empty:6", 910, 5, 840),
        ("stable_set", "cycle:5", 11, 3, 0),
        ("stable_set", "wheel:6", 12, 4, 1),
    ],
)
def test_published_counts(name, graph, facets, orbits, unexplained):
    result = facetlab.facets(example(name), graph)
    assert (result.facet_count, len(result.orbits)) == (facets, orbits)
    assert (result.unexplained, result.undecided) == (unexplained, 0)


def test_examples_use_only_the_public_names():
    for path in EXAMPLES.glob("*.py"):
        source = path.read_text()
        assert "from facetlab" not in source
        assert set(re.findall(r"\bfacetlab\.(\w+)", source)) <= set(facetlab.__all__)


def test_a_plugin_gets_every_command(cli, tmp_path):
    db, proof, page = tmp_path / "c.db", tmp_path / "c.json", tmp_path / "r.html"
    rows = cli("census", *STABLE, "--nodes", "5..6", "--db", db, "--json").json["rows"]
    assert [row["unexplained"] for row in rows] == [0, 3]
    atlas = cli("atlas", *STABLE, "--db", db, "-o", tmp_path / "atlas.html", "--json").json
    assert (atlas["unexplained"], sum(atlas["derived"].values())) == (3, 3)
    assert (
        cli("verify", *STABLE[:2], "stable-set", "--json").json["claims"][0]["verdict"] == "holds"
    )
    assert cli("explain", *STABLE, "--graph", "wheel:6", "--certificate", proof).status == 0
    assert cli(*STABLE[:2], "audit", proof, "--complete").status == 0
    assert cli("report", *STABLE, "--graph", "wheel:6", "-o", page).status == 0
    assert cli("when", *STABLE, "--family", "clique", "--json").json["rule"] == "K is maximal"


def test_an_entry_point_registers_a_model(cli, tmp_path, monkeypatch):
    (tmp_path / "their_model.py").write_text(
        (EXAMPLES / "stable_set.py").read_text() + "MODEL = MODELS[0]\n"
    )
    info = tmp_path / "theirs-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: theirs\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[facetlab.models]\nstable-set = their_model:MODEL\n")
    monkeypatch.syspath_prepend(tmp_path)
    models._add_entry_points.cache_clear()
    found = cli("facets", "--model", "stable-set", "--graph", "cycle:5", "--json")
    assert found.json["facet_count"] == 11


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("import facetlab", "import facetlab)"), r"mine.py, line \d+: SyntaxError"),
        (("point[u] and", "point[u + 9] and"), r"mine.py, line \d+: IndexError"),
        (("MODELS = [StableSet()]", ""), "has no list of models"),
        (("[StableSet()]", "[StableSet]"), "Expected an instance of Model"),
        (('"<=", len(hole) // 2', '"<=", 1'), r"odd-hole yields .* which the point .* violates"),
        (("nx.enumerate_all_cliques(instance.graph)", "[[0, 1]]"), "but not its image"),
        (("return not any", "return not point[0] and not any"), "does not keep the points"),
        (("fromkeys(nodes, 1)", "fromkeys([99], 1)"), r"mine.py, line \d+: .*99"),
        (("return not any", "raise ValueError('a\\nb') or any"), r"line \d+: ValueError: a\.$"),
        (("return not any", "not any"), "is_feasible has no return statement"),
        (('{"K": nodes}', '{"K": [99]}'), "clique gives the witness .* the instance lacks"),
        (('{"K": nodes}', '{"C": nodes}'), "In the family clique, a witness has the keys"),
        (('    name = "stable-set"', ""), "StableSet has no name"),
        (("    families =", "    family ="), "is called 'families'"),
        ((', {"K": nodes}', ""), "expected an inequality, and beside it a witness"),
    ],
)
def test_a_faulty_plugin_gets_one_sentence(cli, tmp_path, change, message):
    path = tmp_path / "mine.py"
    path.write_text((EXAMPLES / "stable_set.py").read_text().replace(*change))
    found = cli("facets", "--plugin", path, "--model", "stable-set", "--graph", "cycle:5")
    assert found.status == 2
    assert re.search(message, found.err.splitlines()[-1])


def test_a_data_file_is_never_run(cli, tmp_path):
    (tmp_path / "graph.txt").write_text("raise SystemExit(7)")
    assert cli("list", "--plugin", tmp_path / "graph.txt").status == 2


def own_family(**attributes):
    defaults = {"name": "f", "witnesses": lambda *_: [{}]}
    return type("Mine", (facetlab.Family,), defaults | attributes)()


def own_model(**attributes):
    defaults = {
        "name": "mine",
        "variables": lambda self, instance: instance.node_variables(),
        "is_feasible": lambda self, instance, point: sum(point) <= 1,
    }
    return type("Mine", (facetlab.Model,), defaults | attributes)()


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"variables": facetlab.Model.variables}, "does not define variables"),
        ({"variables": lambda *_: ["x", "y"]}, "expected a list of facetlab.Variable"),
        ({"variables": lambda *_: None}, "expected a list of facetlab.Variable"),
        ({"variables": lambda _, i: i.node_variables() * 2}, "Two variables"),
        ({"points": lambda *_: None}, "gives None; it must yield points"),
        ({"points": lambda *_: [1, 2]}, "gives 1; expected points"),
        ({"points": lambda *_: [{0, 1, 2}]}, "expected points, each a list"),
        ({"points": lambda self: []}, r"line \d+: .* takes \(self\); expected \(self, instance\)"),
        ({"is_feasible": lambda _, __, p: (x <= 1 for x in p)}, "expected True or False"),
        ({"equations": lambda *_: [facetlab.Equation([1], 1)]}, "a coefficient for each variable"),
        ({"broken_assumptions": lambda *_: "It is odd."}, "it must yield sentences"),
        ({"symmetries": lambda *_: 3}, "expected a list of mappings"),
        ({"description": 3}, "description is 3; expected a string"),
        ({"families": [facetlab.family("f")(lambda _: None)]}, "it must yield inequalities"),
        ({"families": [own_family(inequality=lambda *_: None)]}, "expected an inequality"),
        ({"families": [own_family(witnesses=lambda *_: [3])]}, "expected witnesses"),
        ({"families": [facetlab.Bounds]}, "holds Bounds; expected a Family object"),
        ({"families": facetlab.Bounds()}, "expected a list"),
        ({"families": [facetlab.Bounds(), facetlab.Bounds()]}, "'bounds' twice"),
        ({"families": [type("F", (facetlab.Family,), {"name": "f"})()]}, "define witnesses"),
        ({"variables": lambda _, i: i.variables_over(facetlab.NODES)}, "need a symbol first"),
        ({"parameters": ["k"]}, "expected a Parameter"),
    ],
)
def test_a_slip_in_a_definition_is_named(attributes, message):
    with pytest.raises(facetlab.InputError, match=message):
        facetlab.facets(own_model(**attributes), "path:3")


def test_a_point_that_is_generated_twice_counts_once():
    model = own_model(points=lambda *_: [(0, 0), (0, 0), (1, 1)])
    answer = facetlab.check(facetlab.instance(model, "path:2"), "y[0] >= 0")
    assert (answer.point_count, answer.tight_count) == (2, 1)


def test_a_model_that_depends_on_the_order_of_nodes_is_explained():
    model = own_model(is_feasible=lambda _, __, p: p[0] + 2 * p[-1] + sum(p) <= 3)
    result = facetlab.facets(model, "0-1,1-2,2-3,3-4,4-5,2-6")
    assert facetlab.explain(result).underived == result.facet_count > 0


@pytest.mark.parametrize("given", [None, True, [True]])
def test_a_check_must_give_trials(given):
    def claim(trials):
        cases = facetlab.listed_range("one case", {"n": 1})
        return facetlab.Claim(id="mine", statement="", check=lambda _: trials, range=cases)

    assert facetlab.verify(claim(facetlab.holds(False, at={1, "a"}))).verdict == "fails"
    with pytest.raises(facetlab.InputError, match="must yield holds"):
        facetlab.verify(claim(given))


def test_a_partly_listed_family_never_says_that_no_member_is_violated():
    instance, family = facetlab.instance("connected-subgraph", "path:2"), facetlab.Bounds()
    assert family.separate(instance, [1, 0]) is None
    family.lists_every_facet = False
    assert family.separate(instance, [2, 0]).witness == {"variable": "y[0]", "bound": "upper"}
    with pytest.raises(facetlab.SearchCut):
        family.separate(instance, [1, 0])
    with pytest.raises(facetlab.InputError, match="fraction"):
        family.separate(instance, ["a", 0])


def test_an_audit_says_that_a_plugin_may_be_missing():
    result = facetlab.facets("connected-subgraph", "path:3")
    certificate = facetlab.result_certificate(result)
    certificate["statements"][0]["families"][0]["name"] = "mine"
    assert "no family 'mine'; one of your own needs the --plugin" in str(
        facetlab.audit(certificate)
    )
    certificate["instance"]["model"] = "mine"
    with pytest.raises(facetlab.InputError, match=r"no model 'mine'.*--plugin"):
        facetlab.audit(certificate)


def test_a_family_needs_its_name():
    with pytest.raises(facetlab.InputError, match="needs a name"):
        facetlab.family(lambda instance: [])


def test_a_misspelt_method_gets_a_note_unless_the_class_uses_it():
    with notes.collecting() as told:

        class Misspelt(facetlab.Model):
            def ray(self, instance):
                return [[1]]

        class Helped(facetlab.Model):
            def equation(self, instance):
                return instance.equation({0: 1}, 1)

            def is_feasible(self, instance, point):
                return self.equation(instance).holds(point)

    assert told == ["Misspelt.ray is not used by facetlab; did you mean 'rays'?"]


def test_a_predicate_may_fall_off_its_end_for_false():
    def is_feasible(self, instance, point):
        if sum(point) <= 1:
            return True
        return None

    assert facetlab.facets(own_model(is_feasible=is_feasible), "path:3").point_count == 4


def test_a_false_equation_is_named():
    model = own_model(equations=lambda _, instance: [instance.equation({0: 1}, 1)])
    (warning,) = facetlab.facets(model, "path:3").warnings
    assert "y[0] = 1 does not hold" in warning
