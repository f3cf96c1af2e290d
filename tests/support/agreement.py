"""Random questions, put to an oracle and to a list. The oracle's benchmark uses them too."""

import random
from fractions import Fraction
from itertools import product
from unittest import mock

import networkx as nx

import facetlab
from facetlab import Inequality, LimitError, Polytope
from facetlab.core.file_models.point_list import PointList
from facetlab.geometry.rows import dot


def random_instance(seed):
    draw = random.Random(seed)
    names = ["connected-subgraph", "connected-edge-subgraph", "dominating-steiner"]
    names += [
        "k-cardinality-tree",
        "bounded-degree-tree",
        "bisection",
        "cluster-weight",
        "knapsack",
    ]
    model = facetlab.get_model(names[seed % len(names)])
    size = draw.randint(4, 5)
    graph = nx.gnm_random_graph(size, draw.randint(size - 1, size + 1), seed=seed)
    return model.instance(graph, **draw.choice(list(model.parameter_choices(graph))))


def random_program(seed):
    draw = random.Random(seed)
    names = [f"x{j}" for j in range(draw.randint(2, 4))]
    variables = [
        {
            "name": name,
            "lower": draw.choice([0, 0, 0, -1]),
            "upper": draw.choice([1, 1, 2, 3, None] if seed % 2 else [1, 2]),
            "integer": name == "x0" or draw.random() < 0.7,
        }
        for name in names
    ]
    rows = [
        {
            "terms": {name: draw.randint(-2, 3) for name in names},
            "relation": draw.choice(["<=", "<=", "<=", ">=", "="]),
            "rhs": f"{draw.randint(0, 8)}/{draw.choice([1, 1, 2])}",
        }
        for _ in range(draw.randint(1, 3))
    ]
    project = names[:-1] if seed % 5 == 4 else names
    data = {"model": "integer-program", "variables": variables, "rows": rows, "project": project}
    return facetlab.instance(data)


def awkward_program(seed):
    """Return a program with free variables, big-M rows, decimals or huge numbers."""
    draw = random.Random(f"awkward {seed}")
    size, most = draw.randint(2, 5), (5, 40, 10**4, 10**7, 10**11)[seed % 5]
    ranges = [(0, 1), (0, 1), (0, 3), (-2, 1), (1, 1), (0, "5/2")]
    ranges += [(0, None), (None, 2), (None, None)] if most == 5 and size < 4 else []
    variables = [
        {"name": f"x{j}", "lower": lower, "upper": upper, "integer": not j or draw.random() < 0.7}
        for j, (lower, upper) in enumerate(draw.choices(ranges, k=size))
    ]
    inside = [draw.randint(v["lower"] or 0, 1) for v in variables]
    rows = []
    for _ in range(draw.randint(1, 3)):
        sizes = [0, 1, 2, most, most - 1, draw.randint(1, most), Fraction(draw.randint(1, 30), 10)]
        left = [draw.choice([1, 1, -1]) * draw.choice(sizes) for _ in variables]
        is_equation = draw.random() < 0.15
        spare = 0 if is_equation else draw.choice([0, 1, Fraction(1, 2), most // 2, most - 1])
        terms = {f"x{j}": str(a) for j, a in enumerate(left)}
        relation = "=" if is_equation else "<="
        rows.append({"terms": terms, "relation": relation, "rhs": str(dot(left, inside) + spare)})
    return facetlab.instance({"model": "integer-program", "variables": variables, "rows": rows})


class Listed(facetlab.Model):
    """A user's model of some 0/1 points, which has no oracle yet."""

    name = "listed"
    structure = (facetlab.IndexSet("items", ordered=True),)
    families = (facetlab.Bounds("x"),)

    def __init__(self, chosen):
        self.chosen = chosen

    def variables(self, instance):
        return instance.variables_over("x", "items")

    def is_feasible(self, instance, point):
        return tuple(point) in self.chosen


class WithMethod(Listed):
    solves_exactly = True

    def best_solution(self, instance, gains):
        return max(self.chosen, key=lambda point: dot(gains, point), default=None)


class WithFormulation(Listed):
    def formulation(self, instance):
        program = facetlab.Formulation(instance)
        for point in product((0, 1), repeat=program.size):
            if point not in self.chosen:
                program.add_row({j: 2 * x - 1 for j, x in enumerate(point)}, "<=", sum(point) - 1)
        return program


def users_instance(seed):
    """Return random 0/1 points, with only `best_solution` for an odd seed, or a formulation."""
    draw = random.Random(seed)
    size, share = draw.randint(3, 6), draw.choice([0.1, 0.3, 0.6])
    chosen = [point for point in product((0, 1), repeat=size) if draw.random() < share]
    return (WithMethod if seed % 2 else WithFormulation)(chosen).instance(items=size)


class Spanned(Listed):
    """A user's model of any points and rays, with one method and no predicate."""

    solves_exactly = True
    families = ()
    is_feasible = facetlab.Model.is_feasible
    best_solution = WithMethod.best_solution

    def points(self, instance):
        return self.chosen

    def rays(self, instance):
        return self.directions


def rational_points(seed):
    """Return points with fractions and perhaps rays, as a file's list or a user's model."""
    draw = random.Random(seed)
    size, scale = draw.randint(2, 4), draw.choice([1, 2, 3])
    points, rays = (
        [[Fraction(draw.randint(low, 3), below) for _ in range(size)] for _ in range(number)]
        for low, below, number in ((-3, scale, draw.randint(1, 7)), (-1, 1, seed // 2 % 3))
    )
    given = facetlab.PointSet(points, rays=filter(any, rays))
    if seed % 2:
        names = [f"x{j}" for j in range(size)]
        return PointList(names, given).instance_on(names)
    model = Spanned(given.points)
    model.directions = given.rays
    return model.instance(items=size)


def _rows(points, draw):
    """Yield a supporting row, the same moved each way, and a facet."""
    width = points.ambient_dimension
    left = [draw.randint(-2, 2) for _ in range(width)]
    top = max((dot(left, point) for point in points), default=0)
    yield from (Inequality(left, top + shift) for shift in (0, draw.choice([-1, 1])))
    yield from (draw.choice(row.halves()) for row in points.equations[:1])


def _target(points, draw):
    chosen = draw.choices(points.points or [(0,) * points.ambient_dimension], k=3)
    weights = draw.choice([(1, 1, 1), (2, 2, -1), (4, 1, -2)])
    ray = draw.choice([*points.rays, (0,) * points.ambient_dimension])
    columns = zip(*chosen, strict=True)
    return [Fraction(dot(weights, x) + r, 3) for x, r in zip(columns, ray, strict=True)]


def _grade(answer):
    """Return "audited", "exact" (by a model's own algorithm), "uncertified" or "undecided"."""
    if not answer.certified:
        assert answer.undecided or "NOT CERTIFIED" in str(answer)
        return "undecided" if answer.undecided else "uncertified"
    model = answer.instance.model
    try:
        certificate = answer.certificate()
    except LimitError:
        return "exact" if model.solves_exactly else "uncertified"
    # The audit looks a model up by its name.
    own = {model.name: model} if isinstance(model, Listed) else {}
    with mock.patch.dict("facetlab.models._registry", own):
        audit = facetlab.audit(certificate)
    assert audit.accepted, (answer, audit)
    return "audited"


def compare(instance, seed, *, rounds, budget=2_000):
    """Assert that the oracle's answers are the list's or undecided, and return their grades."""
    draw, points = random.Random(seed), Polytope(instance).points
    hull = facetlab.dimension(instance, oracle=True)
    assert hull.undecided or hull.dimension == points.dimension
    assert all(points.tight(row).all() for row in hull.equations)
    answers, rows = [hull], [row for _ in range(rounds) for row in _rows(points, draw)]
    for _ in range(2 * rounds):
        target = _target(points, draw)
        listed, found = (
            facetlab.separate(instance, target, oracle=oracle, budget=budget)
            for oracle in (False, True)
        )
        assert found.undecided or found.inside == listed.inside, target
        if found.facet is not None:
            assert points.is_facet(found.facet.inequality)
            assert not found.facet.inequality.holds(target)
        rows += [] if listed.facet is None else [listed.facet.inequality]
        answers.append(found)
    for row in rows:
        listed, found = (
            facetlab.check(instance, row, oracle=oracle, budget=budget) for oracle in (False, True)
        )
        said, true = ((answer.verdict, answer.face_dimension) for answer in (found, listed))
        assert found.undecided or said == true, row
        if found.facet is not None:
            assert points.is_facet(found.facet.inequality)
            assert points.tight(found.facet.inequality)[points.tight(row)].all() or not found.tight
        if found.is_facet and "undecided" not in (found.facet.status, listed.facet.status):
            assert found.facet.status == listed.facet.status
        answers.append(found)
    return list(map(_grade, answers))
