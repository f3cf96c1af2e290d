"""Families that are taken out of their models are found again, and work on larger instances."""

import copy
import json
import sys
from fractions import Fraction
from itertools import chain, combinations, permutations, product
from math import ceil
from operator import mul
from random import Random

import networkx as nx
import pytest

import facetlab
from facetlab import InputError, PatternFamily
from facetlab.discovery.patterns.fitting import (
    agreeing,
    fitted_condition,
    fitted_formula,
    safe_condition,
)
from facetlab.discovery.patterns.formulas import SizeFormula
from facetlab.discovery.patterns.reading import readings
from facetlab.discovery.patterns.shadows import Unlisted, combined, facets_of, is_tight, shadow_of
from facetlab.discovery.patterns.shelf import Shelf
from tests.support.shared import ROOT


class Cut(facetlab.Model):
    name = "cut"

    def variables(self, instance):
        return instance.edge_variables()

    def points(self, instance):
        for side in product((0, 1), repeat=len(instance.nodes)):
            yield [side[u] ^ side[v] for u, v in instance.edges]


def without(example, *gone):
    (model,) = facetlab.load_plugin(ROOT / "examples" / f"{example}.py")
    model = copy.copy(model)
    model.families = [family for family in model.families if family.name not in gone]
    return facetlab.register(model)


def added(found, tmp_path, graph, terms, rhs, **parameters):
    """Return the witnesses that the written plugin gives a row of a larger instance."""
    (tmp_path / "new.py").write_text(found.plugin(), encoding="utf-8")
    (model,) = facetlab.load_plugin(tmp_path / "new.py")
    instance = facetlab.instance(model, graph, **parameters)
    answer = facetlab.check(instance, instance.inequality(terms, "<=", rhs))
    assert answer.is_facet and facetlab.audit(answer.certificate()).accepted
    return [m.witness for m in answer.facet.added_families if m.name.startswith("pattern")]


def test_subtours(tmp_path):
    found = facetlab.generalise(facetlab.facets(without("travelling_salesman", "subtour"), "K6"))
    without("travelling_salesman", "subtour", "comb")  # Listing the combs of K8 takes long.
    assert [family.formula for family in found.families] == ["x(A,A) <= |A| - 1"]
    assert added(found, tmp_path, "K8", dict.fromkeys(combinations(range(4), 2), 1), 3)


def test_odd_holes_and_wheels(tmp_path):
    model = without("stable_set", "odd-hole")
    found = facetlab.generalise(facetlab.facets(model, "wheel:6"))
    assert found.families[0].formula == "y(C) + ((|C| - 1) / 2) y(A) <= (|C| - 1) / 2"
    (witness,) = added(found, tmp_path, "wheel:12", {0: 5} | dict.fromkeys(range(1, 12), 1), 5)
    assert (witness["A"], len(witness["C"])) == ([0], 11)
    found = facetlab.generalise(facetlab.facets(without("stable_set", "odd-hole"), "cycle:5"))
    assert added(found, tmp_path, "cycle:13", dict.fromkeys(range(13), 1), 6)
    assert not list(found.families[0].generate(facetlab.instance(model, "cycle:6")))


def test_hypermetric_inequalities_merge_with_triangles(tmp_path):
    found = facetlab.generalise(facetlab.facets(facetlab.register(Cut()), "K5"))
    assert [(proposal.facets, len(found.unfitted)) for proposal in found.proposals] == [(56, 0)]
    signs = [1] * 5 + [-1] * 4 + [0]
    terms = {(u, v): signs[u] * signs[v] for u, v in combinations(range(10), 2)}
    assert added(found, tmp_path, "K10", terms, 0)


def test_stars(tmp_path):
    small = facetlab.instance("k-cardinality-tree", "K6", k=3)
    found = facetlab.generalise(small, "x[0,2] + x[0,3] + x[0,4] + x[0,5] + y[1] - 2 y[0] <= 1")
    terms = {(0, v): 1 for v in range(4, 7)} | {1: 1, 2: 1, 3: 1, 0: -1}
    # The stars are the members whose centre A is one node.
    formula = "x(A,D) + y(B) + (k + 1 - |B|) x(A,A) - (k - |B|) y(A) <= |B|"
    assert [own.formula for own in found.families] == [formula]
    assert added(found, tmp_path, "K7", terms, 3, k=4)


def test_the_command(cli, tmp_path):
    model = ["--plugin", ROOT / "examples" / "stable_set.py", "--model", "stable-set"]
    files = ["-o", tmp_path / "new.py", "--report", tmp_path / "new.html"]
    odd = "a');import os#"
    graph = json.dumps(
        {
            "model": "stable-set",
            "edges": [[odd if v == 0 else v for v in e] for e in nx.wheel_graph(6).edges],
        }
    )
    (family,) = cli("generalise", *model[:2], graph, *files, "--json").json["families"]
    assert family["status"] == "conjectured" and "Conjecture" in family["statement"]
    largest = [
        max(sum(sizes.values()) for sizes in family[key]) for key in ("fitted_on", "tested_on")
    ]
    assert largest[0] < largest[1]
    assert "import os" not in (tmp_path / "new.py").read_text(encoding="utf-8")
    assert "<svg" in (tmp_path / "new.html").read_text(encoding="utf-8")
    assert "is no facet" in cli("generalise", *model, "--graph", "K3", "y[0] <= 1").err


class Matching(facetlab.Model):
    name = "matching"

    def variables(self, instance):
        return instance.edge_variables()

    def is_feasible(self, instance, point):
        ends = [v for edge, x in zip(instance.edges, point, strict=True) if x for v in edge]
        return len(ends) == len(set(ends))


def test_odd_sets_of_a_model_that_only_tests_points():
    triangle = "x[0,1] + x[0,2] + x[1,2] <= 1"
    (found,) = facetlab.generalise(facetlab.instance(Matching(), "K4"), triangle).proposals
    assert found.family.formula == "x(A,A) <= |A| // 2" and found.assumes_closure


def test_cycles_with_an_odd_subset(tmp_path):
    cycle = facetlab.instance(facetlab.register(Cut()), "cycle:4")
    found = facetlab.generalise(cycle, "x[0,1] + x[1,2] + x[2,3] - x[0,3] <= 2")
    signs = {(v, (v + 1) % 11): 1 if v in (0, 1, 4, 6, 9) else -1 for v in range(11)}
    (witness,) = added(found, tmp_path, "cycle:11", signs, 4)
    assert (len(witness["C"]), len(witness["F"])) == (11, 5)
    point = [0.9, 0.2, 0.9, 0.9, 0.0]
    assert found.families[0].cuts(facetlab.instance(Cut(), "cycle:5"), point)


class Knapsack(facetlab.Model):
    name = "own-knapsack"
    structure = (ITEMS := facetlab.IndexSet("items"),)
    parameters = (
        facetlab.Parameter("weight", ITEMS.values, "each item's weight"),
        facetlab.Parameter("capacity", "number", "the most that fits"),
    )

    def variables(self, instance):
        return instance.variables_over("x", "items")

    def is_feasible(self, instance, point):
        return sum(map(mul, instance["weight"], point)) <= instance["capacity"]


def test_covers_depend_on_a_sum_of_data():
    small = Knapsack().instance(weight=[2, 2.5, 3, 1], capacity=6)
    (family,) = facetlab.generalise(small, "x[0] + x[1] + x[2] <= 2").families
    assert family.formula == "x(A) <= |A| - 1" and "weight(A) > capacity" in family.statement
    with pytest.raises(InputError, match="does not suit"):
        list(family.generate(facetlab.instance("connected-subgraph", "K3")))


def test_a_factor_sums_data_to_the_end_of_a_prefix():
    pattern = {
        "roles": {
            "T": {"form": "prefix", "of": "periods", "marks": "F"},
            "R": {"form": "rest", "of": "periods"},
        },
        "terms": {"x[T]": "-1", "y[F]": "-1"},
        "factors": {"y[F]": "demand[F..]"},
        "rhs": "-demand(T)",
    }
    instance = without("lot_sizing").instance(demand=[2, 3.5, 1, 4, 2])
    rows = {member.inequality for member in PatternFamily("mine", pattern).generate(instance)}
    assert rows == {m.inequality for m in instance.model.family("(l,S)").generate(instance)}
    row = instance.inequality({("x", 0): 1, ("y", 1): 8.5, ("x", 2): 1, ("y", 3): 4}, ">=", 10.5)
    (read,) = (own for own in readings(instance, row, ()) if own.roles[0].form == "prefix")
    assert read.factors == pattern["factors"]


def test_the_oracle_casts_the_shadow_that_the_list_does():
    instance = facetlab.instance("k-cardinality-tree", "K5", k=2)
    random, points = Random(0), facetlab.Polytope(instance).points
    forms = [[random.randint(0, 1) for _ in instance.variables] for _ in range(2)]
    unlisted = Unlisted(instance)
    sides = facets_of(shadow_of(points, forms))
    assert set(facets_of(shadow_of(unlisted, forms))) == set(sides)
    for row in (combined(side, forms) for side in sides[:2]):
        assert unlisted.is_facet(row) == points.is_facet(row) and is_tight(unlisted, row)


def test_a_closed_model_is_listed_by_flips():
    shelf, model = Shelf(), Matching()
    for graph in ("K3", "K4", "cycle:5", "wheel:7"):
        instance = facetlab.instance(model, graph)
        assert shelf.points(instance).points == facetlab.Polytope(instance).points.points
    assert shelf.assumed and shelf.points(facetlab.instance(model, "K7"), 100) is None


def test_a_model_that_sifts_every_vector_is_stopped():
    class Sifting(Matching):
        def points(self, instance):
            return [x for x in product((0, 1), repeat=len(instance.edges)) if sum(x) < 2]

    shelf, tracer = Shelf(), sys.gettrace()
    assert shelf.points(facetlab.instance(Sifting(), "K10"), 100) is None
    assert len(shelf.points(facetlab.instance(Sifting(), "K4"), 100)) == 7
    assert sys.gettrace() is tracer


@pytest.mark.parametrize("room", [3, 3.5])
def test_a_proposal_holds_for_every_rational_parameter(room):
    class Below(facetlab.Model):
        name = "below"
        structure = (facetlab.IndexSet("items"),)
        parameters = (facetlab.Parameter("room", "number", "more than is chosen"),)

        def variables(self, instance):
            return instance.variables_over("x", "items")

        def is_feasible(self, instance, point):
            return sum(point) < instance["room"]

    model, row = Below(), f"x[0] + x[1] + x[2] + x[3] + x[4] <= {ceil(room) - 1}"
    (family,) = facetlab.generalise(model.instance(items=5, room=room), row).families
    assert list(family.generate(model.instance(items=7, room=room)))
    for other in (model.instance(items=7, room=Fraction(n, 3)) for n in range(1, 20)):
        points = facetlab.Polytope(other).points
        assert all(points.is_valid(member.inequality) for member in family.generate(other))


def test_one_of_two_regimes_is_found():
    sizes = [{"a": a, "b": b} for a, b in product(range(1, 9), repeat=2)]
    cases = [(s, Fraction(s["a"], s["b"] + 1) if s["a"] <= s["b"] else s["a"] ** 3) for s in sizes]
    kept = max(agreeing(cases, "ab"), key=len)
    assert fitted_formula([cases[at] for at in kept], "ab") == "a / (b + 1)"


def test_where_nothing_fits_the_table_is_shown(cli):
    model = ["--plugin", ROOT / "examples" / "lot_sizing.py", "--model", "lot-sizing"]
    done = cli("generalise", *model, "--param", "demand=1,1,1", "x[1] + y[2] >= 2")
    assert "0 conjectured families" in done.out and "Nothing fits" in done.out
    assert "no facet" in done.out


def test_a_family_that_fails_past_the_fitted_sizes_is_not_offered():
    class Capped(facetlab.Model):
        """At most half of the items, except that past nine items all may be taken."""

        name = "capped"
        structure = (facetlab.IndexSet("items"),)

        def variables(self, instance):
            return instance.variables_over("x", "items")

        def is_feasible(self, instance, point):
            return 2 * sum(point) <= len(point) + 3 * (len(point) > 9)

    model = Capped()
    for family in facetlab.generalise(model.instance(items=4), "x[0]+x[1]+x[2]+x[3] <= 2").families:
        large = model.instance(items=10)
        points = facetlab.Polytope(large).points
        assert all(points.is_valid(member.inequality) for member in family.generate(large))


ROLES = {
    "a": {"form": "element", "of": "nodes"},
    "b": {"form": "element", "of": "nodes"},
    "P": {"form": "path", "of": ["nodes", "nodes"], "ends": ["a", "b"]},
    "A": {"form": "set", "of": "nodes"},
    "R": {"form": "rest", "of": "nodes"},
}
PATH = {
    "roles": ROLES,
    "tuples": {"edges[P_odd,a] next": True, "edges[P_even,P_odd] next": True, "edges[A,b]": False},
    "terms": {"y[a]": "1", "y[P_odd]": "-1", "y[A]": "|P|"},
    "rhs": "1",
}
CYCLE = {
    "roles": {"C": {"form": "cycle", "of": "nodes"}, "R": ROLES["R"]},
    "tuples": {"edges[C,C] next": True},
    "terms": {"y[C]": "1"},
    "rhs": "|C| // 2",
}


MARKED = {
    "roles": {"C": {"form": "cycle", "of": "nodes", "marks": "F"}, "R": ROLES["R"]},
    "tuples": {"edges[C,C] next": True, "edges[C,C] next marked": True},
    "terms": {"x[C,C] next marked": "1", "x[C,C] next": "-1"},
    "rhs": "|F| - 1",
    "valid_if": "|F| % 2 == 1",
}
CHORDED = {
    "roles": {"C": {"form": "cycle", "of": "nodes", "reach": 2}, "R": ROLES["R"]},
    "terms": {"x[C,C] next": "1", "x[C,C] second": "-1"},
    "rhs": "|C| // 2",
}
PAIRS = {
    "roles": {"M": {"form": "parts", "of": ["nodes", "nodes"]}, "A": ROLES["A"], "R": ROLES["R"]},
    "tuples": {"edges[M_1,M_2] paired": True},
    "terms": {"x[M_1,M_2] paired": "2", "x[M_1,M_1]": "1", "x[A,M_1]": "1"},
    "rhs": "|M|",
}


def sequences(nodes):
    return chain.from_iterable(permutations(nodes, size) for size in range(len(nodes) + 1))


@pytest.mark.parametrize("seed", range(4))
def test_the_generator_lists_what_the_conditions_admit(seed):
    instance = facetlab.instance("connected-subgraph", nx.gnp_random_graph(5, 0.6, seed=seed))
    cycle, path = PatternFamily("cycle", CYCLE), PatternFamily("path", PATH)
    orders = list(sequences(instance.nodes))
    every = {
        cycle: ({"C": order} for order in orders),
        path: (
            {"a": own[0], "b": own[1], "P": own[2:cut], "A": frozenset(own[cut:])}
            for own in orders
            for cut in range(2, len(own) + 1)
        ),
    }
    assert_complete(instance, every)


@pytest.mark.parametrize("seed", range(3))
def test_marks_chords_and_pairs_are_listed_and_recognised(seed):
    instance = facetlab.instance(Cut(), nx.gnp_random_graph(5, 0.7, seed=seed))
    orders = list(sequences(instance.nodes))
    every = {
        PatternFamily("marked", MARKED): (
            {"C": own, "F": frozenset(marks)}
            for own in orders
            for size in range(len(own) + 1)
            for marks in combinations(own, size)
        ),
        PatternFamily("chorded", CHORDED): ({"C": own} for own in orders),
        PatternFamily("pairs", PAIRS): (
            {"M_1": own[:k], "M_2": own[k : 2 * k], "A": frozenset(own[2 * k :])}
            for own in orders
            for k in range(3)
        ),
    }
    assert_complete(instance, every)


def assert_complete(instance, every):
    for family, witnesses in every.items():
        rows = {family.inequality(instance, w) for w in witnesses if family.admits(instance, w)}
        assert {member.inequality for member in family.generate(instance)} == rows
        for row in sorted(rows)[:: len(rows) // 20 + 1]:
            facet = facetlab.Polytope(instance).facet(row)
            assert family.recognise(facet, facetlab.Budget()).inequality == row


def test_separation_finds_a_hole():
    holes = PatternFamily("hole", CYCLE | {"valid_if": "|C| % 2 == 1"})
    instance = facetlab.instance("connected-subgraph", "petersen")
    assert [sum(m.inequality.coefficients) for m in holes.cuts(instance, [0.5] * 10, limit=1)] in (
        [5],
        [9],
    )


@pytest.mark.parametrize(
    ("change", "sentence"),
    [
        ({"rhs": "__import__('os')"}, "Cannot read the formula"),
        ({"rhs": "9**99999"}, "Cannot read the formula"),
        ({"rhs": "|D|"}, "measure of no role"),
        ({"terms": {"y[D]": "1"}}, "names no role"),
        ({"roles": {"C": {"form": "cycle"}}}, "missing or malformed"),
        ({"version": 3}, "format version 3"),
        ({"factors": {"y[C]": "weight[R]"}}, "must be like"),
        ({"factors": {"y[C]": "weight[C..]"}}, "needs a place in a sequence"),
        ({"roles": CYCLE["roles"] | {"C": CYCLE["roles"]["C"] | {"reach": 3}}}, "reach of C"),
        ({"roles": CYCLE["roles"] | {"C": CYCLE["roles"]["C"] | {"marks": "R"}}}, "of its own"),
        ({"roles": CYCLE["roles"] | {"C": CYCLE["roles"]["C"] | {"turns": 2}}}, "no key 'turns'"),
    ],
)
def test_a_slip_in_a_pattern_is_named(change, sentence):
    with pytest.raises(InputError, match=sentence):
        PatternFamily("mine", CYCLE | change)


@pytest.mark.parametrize("text", ["2 * a - b", "(a * b - 1) / 2", "a // 2 + 1", "(a - b)**2 // 4"])
def test_a_formula_is_fitted(text):
    sizes = [{"a": a, "b": b} for a, b in product(range(1, 7), repeat=2)]
    found = SizeFormula(fitted_formula([(own, SizeFormula(text)(own)) for own in sizes], "ab"))
    assert all(
        found(own) == SizeFormula(text)(own) for own in ({"a": 31, "b": 12}, {"a": 8, "b": 19})
    )


def test_a_residue_is_no_name_for_a_few_values():
    cases = [({"a": a, "b": b}, a != 2) for a, b in product(range(1, 5), range(3))]
    assert "% 3" not in (safe_condition(cases, "ab", {"a": 1, "b": 0}) or "")


def test_the_members_that_are_tried_fill_every_set():
    sets = dict.fromkeys("AB", ROLES["A"]) | {"R": ROLES["R"]}
    pattern = {"roles": sets, "terms": {"y[A]": "1", "y[B]": "2"}, "rhs": "1"}
    family = PatternFamily("mine", pattern | {"valid_if": "|R| <= 5"})
    assert family.some_members(facetlab.instance("connected-subgraph", "path:16"))


def test_noise_is_not_fitted():
    assert fitted_formula([({"a": a}, a**a % 11) for a in range(1, 10)], "a") is None
    cases = [({"a": a, "b": b}, a % 2 and a <= b) for a, b in product(range(7), repeat=2)]
    assert (
        fitted_condition([(own, bool(truth)) for own, truth in cases], "ab")
        == "a % 2 == 1 and a <= b"
    )
