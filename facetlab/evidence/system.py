"""Do these rows describe the polytope? What is missing, and what is redundant."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random
from typing import Any

from facetlab.classify.matching import classify_facet
from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Limits, Polytope
from facetlab.display import Displayable
from facetlab.errors import LimitError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.inequality import facet_json, row_of, solution
from facetlab.formats.instances import InstanceLike, given_instance
from facetlab.geometry.faces import facet_containing
from facetlab.geometry.hull import HullOptions
from facetlab.geometry.lp import feasible_point, maximise
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.operations import growing_ray, point_outside
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Equation, Inequality, Number, Row, Vector, dot
from facetlab.geometry.source import ListedPoints, UnboundedError
from facetlab.geometry.vertices import vertex_from
from facetlab.json_types import JsonObject
from facetlab.runtime import progress

# Below either size a hull is about as quick as the probes, and gives the simplest missing facet.
_LARGE_DIMENSION, _MANY_POINTS = 12, 200
_PROBES = 100


@dataclass(frozen=True)
class Redundancy:
    """A row's position, and for each of its sides the other rows' multipliers that imply it."""

    position: int
    proofs: tuple[Mapping[int, Number], ...]


@dataclass(frozen=True, repr=False, kw_only=True)
class SystemCheck(Displayable):
    """How a list of rows compares with a polytope.

    Invalid rows are set aside, and the rest is said of the valid ones. If those leave out the
    facet `missing_facet` or the equation `missing_equation`, then `outside` is a vertex of theirs
    that violates it, or a ray along which it is violated. All the `redundant` rows can be dropped
    together.
    """

    instance: Instance
    labels: tuple[str, ...]
    rows: tuple[Row, ...]
    #: Positions of rows, each with a solution that violates it.
    invalid: tuple[tuple[int, Point], ...]
    redundant: tuple[Redundancy, ...]
    missing_facet: Orbit | None = None
    missing_equation: Equation | None = None
    outside: Vector | None = None
    outside_is_ray: bool = False
    _polytope: Polytope = field(compare=False)
    _missing: Inequality | None = None

    @property
    def complete(self) -> bool:
        """Whether the rows describe exactly the polytope."""
        return not self.invalid and self.outside is None

    def __str__(self) -> str:
        said = "describe" if self.complete else "do not describe"
        if len(self.rows) == 1:
            return (
                f"The one row {'describes' if self.complete else 'does not describe'} the polytope."
            )
        return f"The {len(self.rows):,} rows {said} the polytope."

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab check --json`` prints for a file of rows."""
        outside = None if self.outside is None else [number_to_json(v) for v in self.outside]
        return {
            "version": 1,
            "variables": list(self.instance.variable_names),
            "valid": not self.invalid,
            "complete": self.complete,
            "invalid": [
                {"row": self.labels[position], "violator": solution(self.instance, point)}
                for position, point in self.invalid
            ],
            "redundant": [self.labels[entry.position] for entry in self.redundant],
            "missing_facet": self.missing_facet and facet_json(self.missing_facet),
            "missing_equation": self.missing_equation and self.missing_equation.to_json(),
            "vertex": None if self.outside_is_ray else outside,
            "ray": outside if self.outside_is_ray else None,
        }

    def certificate(self) -> Certificate:
        """Return the evidence in the form that `audit` checks."""
        points = self._polytope.points
        statement: Statement = {
            "kind": "system",
            "rows": [writing.row_vector(row) for row in self.rows],
            "equalities": [i for i, row in enumerate(self.rows) if isinstance(row, Equation)],
            "invalid": [position for position, _ in self.invalid],
            "redundant": [
                {"position": entry.position, "proofs": [*map(_proof_json, entry.proofs)]}
                for entry in self.redundant
            ],
            "complete": self.complete,
            "engine": self._polytope.hull.engine if self.outside is None else "none",
        }
        statements = [statement]
        if self.complete:
            rows = dict(enumerate(self.rows))
            statement["affine_hull"] = [
                [_proof_json(_proof(side, rows) or {}) for side in equation.halves()]
                for equation in points.equations
            ]
        if self.outside is not None and self._missing is not None:
            statement["outside"] = writing.vector(self.outside, ray=self.outside_is_ray)
            statement["missing"] = writing.row_vector(self._missing)
        if self.missing_facet is not None:
            statements.append(writing.orbit_statement(points, self.missing_facet))
        return writing.instance_certificate(self.instance, points, statements)


def _sides(row: Row) -> Sequence[Inequality]:
    return row.halves() if isinstance(row, Equation) else [Inequality(row.coefficients, row.rhs)]


def _system(width: int, rows: Iterable[Row]) -> System:
    given = list(rows)
    inequalities = [row for row in given if isinstance(row, Inequality)]
    return System(width, inequalities, [row for row in given if isinstance(row, Equation)])


def _proof_json(proof: Mapping[int, Number]) -> JsonObject:
    return {"positions": list(proof), "multipliers": writing.vector(proof.values())}


def _contradiction(system: System) -> Vector | None:
    """Return multipliers that add an infeasible system's rows up to ``0 ≤ −1`` (Farkas)."""
    rows = (*system.inequalities, *system.equations)
    size = len(rows)
    units = ([int(i == j) for j in range(size)] for i in range(len(system.inequalities)))
    columns = zip(*(row.coefficients for row in rows), strict=True)
    sums = [*(Equation(column, 0) for column in columns), Equation([r.rhs for r in rows], -1)]
    return feasible_point(System(size, [Inequality.at_least(unit, 0) for unit in units], sums))


def _proof(side: Inequality, rows: Mapping[int, Row]) -> Mapping[int, Number] | None:
    """Return multipliers that add rows up to an inequality or to a contradiction, if any do."""
    # The same order as the rows of a system, and so as its multipliers.
    order = sorted(rows, key=lambda i: isinstance(rows[i], Equation))
    system = _system(len(side.coefficients), (rows[i] for i in order))
    best = maximise(side.coefficients, system)
    if best.status == "unbounded" or (best.status == "optimal" and best.value > side.rhs):
        return None
    multipliers = best.multipliers if best.status == "optimal" else _contradiction(system) or ()
    return Record({i: y for i, y in zip(order, multipliers, strict=True) if y})


def _redundancy(position: int, rows: Mapping[int, Row]) -> Redundancy | None:
    others, proofs = {i: row for i, row in rows.items() if i != position}, []
    for side in _sides(rows[position]):
        if (proof := _proof(side, others)) is None:
            return None
        proofs.append(proof)
    return Redundancy(position, tuple(proofs))


def _redundancies(points: PointSet, valid: Mapping[int, Row]) -> list[Redundancy]:
    """Drop implied rows from the last to the first. In full dimension, a facet needs no program."""
    rows = dict(valid)
    first = {row: position for position, row in reversed(rows.items())}
    for done, position in enumerate(reversed(list(valid))):
        progress.report("looking for redundant rows", done, len(valid))
        row = rows[position]
        only = first[row] == position and not points.equations
        needed = only and isinstance(row, Inequality) and points.is_facet(row)
        if not needed and _redundancy(position, rows):
            del rows[position]
    # The proofs use only the rows that stay, so that none leans on another.
    proofs = (_redundancy(i, rows | {i: valid[i]}) for i in valid if i not in rows)
    return [entry for entry in proofs if entry]


def _probed(points: PointSet, system: System) -> Iterator[Inequality]:
    """Yield facets that a system lacks, from objectives on which it does better than the points.

    The system lies in the points' affine hull. If nothing is found, a facet may still be missing.
    """
    source, random = ListedPoints(points), Random(0)
    for number in range(_PROBES):
        progress.report("probing the system", number, _PROBES)
        # Sparse objectives meet a local gap, and dense ones a facet on many variables.
        share, size = random.random(), points.ambient_dimension
        gains = [random.randint(-3, 3) * (random.random() < share) for _ in range(size)]
        with suppress(UnboundedError):
            row = Inequality(gains, dot(gains, source.best(gains) or ()))
            if (outside := point_outside(system, row)) is not None:
                yield points.normal_form(facet_containing(source, row, cutting=outside))


def check_system(
    instance: InstanceLike,
    rows: Iterable[str | Row | Orbit | tuple[str, Row]],
    *,
    budget: int = DEFAULT_BUDGET,
    limits: Limits | None = None,
    options: HullOptions | None = None,
) -> SystemCheck:
    """Say whether some rows, labelled or not, describe an instance's polytope.

    "Yes" takes a hull. On a large polytope, linear programs first look for a missing facet.

    >>> import facetlab
    >>> edge = facetlab.instance("connected-subgraph", "path:2")
    >>> check_system(edge, ["y[0] >= 0", "y[1] >= 0", "y[0] <= 1"]).missing_facet
    <y[1] <= 1: bounds, 1 facet>
    """
    instance = given_instance(instance)
    names = instance.variable_names
    rows = [line for line in rows.splitlines() if line.strip()] if isinstance(rows, str) else rows
    labelled = [
        entry if isinstance(entry, tuple) and len(entry) == 2 else (f"row {number}", entry)
        for number, entry in enumerate(rows, start=1)
    ]
    given = [row_of(row, instance) for _, row in labelled]
    polytope = Polytope(instance, limits=limits, options=options)
    points = polytope.points
    violators = ((i, points.violator(side)) for i, row in enumerate(given) for side in _sides(row))
    invalid = {i: point for i, point in violators if point is not None}
    valid = {i: row for i, row in enumerate(given) if i not in invalid}
    system = _system(len(names), valid.values())
    answer = SystemCheck(
        instance=instance,
        labels=tuple(label for label, _ in labelled),
        rows=tuple(given),
        invalid=tuple(invalid.items()),
        redundant=tuple(_redundancies(points, valid)),
        _polytope=polytope,
    )
    equations = notation.readable_equations(points, instance.model.equations(instance))
    for equation in equations:
        for side in equation.halves():
            if point_outside(system, side) is not None:
                return _lacking(replace(answer, missing_equation=equation), system, side)
    # The system now lies in the affine hull, where only a facet's own row implies the facet.
    is_large = points.dimension >= _LARGE_DIMENSION and len(points) >= _MANY_POINTS
    absent = list(islice(_probed(points, system), 1)) if is_large else []
    if not absent:
        present = {points.normal_form(row) for row in system.inequalities}
        absent = [row for row in polytope.hull.facets() if row not in present]
    if absent:
        simplest = min(absent, key=lambda row: sum(map(abs, row.coefficients)))
        facet = classify_facet(polytope, simplest, equations=equations, budget=budget)
        return _lacking(replace(answer, missing_facet=facet), system, facet.inequality)
    if not polytope.hull.complete:
        raise LimitError(
            f"Undecided: the rows have every facet found so far. {polytope.hull.stopped}"
        )
    return answer


def _lacking(answer: SystemCheck, system: System, row: Inequality) -> SystemCheck:
    """Return the answer with a vertex of the system that violates a row, or with such a ray."""
    best = maximise(row.coefficients, system)
    is_ray = best.status == "unbounded"
    outside = growing_ray(row.coefficients, system) if is_ray else vertex_from(system, best.point)
    return replace(answer, outside=outside, outside_is_ray=is_ray, _missing=row)
