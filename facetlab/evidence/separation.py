"""Is a fractional point in the polytope? A violated facet, or a convex combination."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from math import ceil
from numbers import Rational
from typing import Any

from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.cutting import cutting_facet
from facetlab.evidence.inequality import (
    aliases,
    facet_json,
    solution,
)
from facetlab.evidence.scanning import Grounds, Scan, answered
from facetlab.formats.expressions import Variables, parse_point
from facetlab.formats.instances import InstanceLike, given_instance
from facetlab.geometry import faces
from facetlab.geometry.nearby import SOLVERS_TOLERANCE, is_near, point_on
from facetlab.geometry.numbers import number_to_json, rational, rationals
from facetlab.geometry.points import Point, PointSet, exact_point
from facetlab.geometry.rows import Equation, Inequality, Number, Row, Vector, exact
from facetlab.geometry.source import PointSource, UndecidedError
from facetlab.runtime import notes
from facetlab.solving.facts import Fact

_MAX_ROUNDS = 20


@dataclass(frozen=True, repr=False, kw_only=True)
class Separation(Displayable):
    """Where a point lies: it violates `equation` or `facet`, or else it is the `combination`.

    If an oracle cannot tell, `undecided` gives the reason.
    """

    instance: Instance
    point: Vector
    #: None if the points were not listed.
    point_count: int | None = None
    equation: Equation | None = None
    facet: Orbit | None = None
    #: Solutions with their weights, which are positive and add up to 1.
    combination: tuple[tuple[Point, Number], ...] = ()
    #: Rays with their positive weights, which are added to that.
    rays: tuple[tuple[Point, Number], ...] = ()
    undecided: str | None = None
    _grounds: Grounds = field(default_factory=Grounds.none, compare=False)
    _facet_tight: PointSet | None = field(default=None, compare=False)

    @property
    def inside(self) -> bool | None:
        """Whether the point is in the polytope; None if that is undecided."""
        return None if self.undecided else bool(self.combination)

    @property
    def certified(self) -> bool:
        """Whether the answer is exact, and not only a floating-point solver's word."""
        return self.undecided is None and self._grounds.certified

    @property
    def violated(self) -> Row | None:
        """The equation or the facet that the point violates."""
        return self.equation if self.facet is None else self.facet.inequality

    @property
    def violation(self) -> Number:
        """By how much the point misses that row; 0 if it is inside."""
        slack = 0 if self.violated is None else self.violated.slack(self.point)
        return max(slack, -slack)

    def __str__(self) -> str:
        if self.undecided:
            return f"Whether the point is in the polytope is undecided. {self.undecided}"
        if self.violated is None:
            return "The point is in the polytope."
        text = self.facet or notation.written(self.violated, self.instance.variable_names)
        kind = "facet" if self.facet else "equation"
        amount = f"{self.violation}{self._grounds.caveat}"
        return f"The point is outside: it violates the {kind} {text} by {amount}."

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab separate --json`` prints."""
        row = self.violated
        return {
            "version": 1,
            "variables": list(self.instance.variable_names),
            "point": [number_to_json(value) for value in self.point],
            "inside": self.inside,
            "violation": None if row is None else number_to_json(self.violation),
            "equation": None if self.equation is None else self.equation.to_json(),
            "facet": None if self.facet is None else facet_json(self.facet),
            "combination": [
                {"weight": number_to_json(weight), "solution": solution(self.instance, point)}
                for point, weight in self.combination
            ],
            "rays": [
                {"weight": number_to_json(weight), "ray": solution(self.instance, ray)}
                for ray, weight in self.rays
            ],
            "certified": self.certified,
            "undecided": self.undecided,
        }

    def certificate(self) -> Certificate:
        """Return the evidence in the form that `audit` checks."""
        statement: Statement = {"point": writing.vector(self.point)}
        statements = [statement]
        if self.facet is not None and self._facet_tight is not None:
            statement |= {"kind": "outside", "row": writing.row_vector(self.facet.inequality)}
            statements.append(writing.orbit_statement(self._facet_tight, self.facet))
        elif self.equation is not None:
            half = next(half for half in self.equation.halves() if not half.holds(self.point))
            statement |= {"kind": "outside", "row": writing.row_vector(half)}
        else:
            used = [(writing.vector(point), y) for point, y in self.combination]
            used += [(writing.vector(ray, ray=True), y) for ray, y in self.rays]
            statement |= {
                "kind": "inside",
                "solutions": [vector for vector, _ in used],
                # A weight goes with the vector's integers, which are the point times the last.
                "weights": writing.vector(Fraction(y, vector[-1] or 1) for vector, y in used),
            }
        return self._grounds.certificate(self.instance, statements, self.undecided)


def _coordinates(
    point: str | Sequence[Number | float] | Mapping[str, Number | float], instance: Instance
) -> Vector:
    names = instance.variable_names
    if isinstance(point, str):
        return parse_point(point, names, aliases=aliases(instance))
    if not isinstance(point, Mapping):
        return rationals(point)
    variables = Variables(names, aliases=aliases(instance))
    try:
        values = dict(
            zip(map(variables.column, map(str, point)), rationals(point.values()), strict=True)
        )
    except InputError as error:
        raise InputError(f"Cannot read the point: {error}") from None
    if len(values) < len(point):
        raise InputError("The point gives one variable twice.")
    return tuple(values.get(column, 0) for column in range(len(names)))


def separate(
    instance: InstanceLike,
    point: str | Sequence[Number | float] | Mapping[str, Number | float],
    *,
    budget: int = DEFAULT_BUDGET,
    limits: Limits | None = None,
    oracle: bool | None = None,
    tolerance: Number | float | None = None,
) -> Separation:
    """Return a facet that a point violates, or the point as a convex combination of solutions.

    `oracle` chooses between optimising and listing the points; by default the faster is used.
    A point that is outside by no more than the `tolerance` in each coordinate is moved to an exact
    one nearby, for which the answer then holds. By default that is 1e-6 for floats, and else 0.

    >>> import facetlab
    >>> separate(facetlab.instance("connected-subgraph", "path:3"), "y[0] = 1, y[2] = 1/2")
    <The point is outside: it violates the facet y[0] + y[2] - y[1] <= 1 by 1/2.>
    """
    instance = given_instance(instance)
    names = instance.variable_names
    if not isinstance(point, str | Mapping):
        point = list(point)
    if tolerance is None:
        given = (
            ()
            if isinstance(point, str)
            else point.values()
            if isinstance(point, Mapping)
            else point
        )
        tolerance = 0 if all(isinstance(x, Rational) for x in given) else SOLVERS_TOLERANCE
    if not 0 <= tolerance < 1:
        raise InputError(f"The tolerance is {tolerance}; it must be at least 0 and below 1.")
    target = _coordinates(point, instance)
    if len(target) != len(names):
        raise InputError(f"The point has {len(target)} coordinates for {len(names)} variables.")
    question = partial(_tolerated, target=target, budget=budget, tolerance=rational(tolerance))
    try:
        return answered(question, instance, limits=limits, oracle=oracle)
    except UndecidedError as error:
        return Separation(instance=instance, point=target, undecided=str(error))


def _without_rays(source: PointSource, points: faces.Weights, rays: faces.Weights) -> faces.Weights:
    """Return the same combination with solutions far along each ray, which an audit can check."""
    found, start = dict(points), next(iter(points))
    for ray, weight in rays.items():
        step = source.step(ray)
        steps = weight * next(Fraction(a, b) for a, b in zip(ray, step, strict=True) if b)
        times = ceil(steps * len(rays) / points[start])
        far = exact_point(a + times * b for a, b in zip(start, step, strict=True))
        found[far] = found.get(far, 0) + steps / times
        found[start] -= steps / times
    return {point: exact(weight) for point, weight in found.items() if weight}


def _tolerated(scan: Scan, target: Vector, budget: int, tolerance: Number) -> Separation:
    """Return the answer for a point, or for one nearby on the rows that it barely misses."""
    answer = _separated(scan, target, budget)
    missed: list[Row] = list(scan.equations)
    # Each round makes one more row tight, and a solver's point seldom needs a second.
    for _ in range(_MAX_ROUNDS if tolerance else 0):
        if (row := answer.violated) is None or not is_near(answer.point, row, tolerance):
            break
        missed.append(row)
        moved = point_on(missed, target, tolerance)
        if moved is None and answer.equation is not None:
            # Another equation may be the reason, and is then the one to report.
            far = [e for e in scan.equations if not is_near(target, e, tolerance)]
            answer = _off_equation(scan, target, far[0]) if far else answer
        if moved is None:
            break
        answer = _separated(scan, moved, budget)
    if distance := max(
        (max(a - b, b - a) for a, b in zip(target, answer.point, strict=True)), default=0
    ):
        notes.tell(
            f"The point misses a row only by a solver's tolerance, so it was moved by at most "
            f"{float(distance):.1e} in each coordinate; --tolerance 0 takes it as it is."
        )
    if answer.violated is not None and is_near(answer.point, answer.violated, SOLVERS_TOLERANCE):
        remedy = "" if tolerance else "; --tolerance 1e-6 overlooks it"
        notes.tell(f"The violation is within a solver's tolerance{remedy}.")
    return answer


def _off_equation(scan: Scan, target: Vector, equation: Equation) -> Separation:
    half = next(half for half in equation.halves() if not half.holds(target))
    return Separation(
        instance=scan.instance,
        point=target,
        point_count=scan.source.count,
        equation=equation,
        _grounds=scan.grounds([Fact(half)], hull=False),
    )


def _separated(scan: Scan, target: Vector, budget: int) -> Separation:
    source = scan.source
    answer = Separation(instance=scan.instance, point=target, point_count=source.count)
    for equation in scan.equations:
        if not equation.holds(target):
            return _off_equation(scan, target, equation)
    is_listed = source.count is not None
    found = (None if is_listed else cutting_facet(scan, target)) or faces.separate(source, target)
    if isinstance(found, Inequality):
        facet, tight = scan.classified(found, budget), source.known_span([found])
        grounds = scan.grounds([Fact(facet.inequality)])
        return replace(answer, facet=facet, _facet_tight=tight, _grounds=grounds)
    points, rays = found if is_listed else (_without_rays(source, *found), {})
    return replace(
        answer,
        combination=tuple(sorted(points.items())),
        rays=tuple(sorted(rays.items())),
        _grounds=scan.grounds((), hull=False),
    )
