"""Is my inequality a facet? The answer, with its evidence, and without a hull."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal

from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.family import DEFAULT_BUDGET, Member
from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits
from facetlab.core.variables import names_of
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.scanning import Grounds, Scan, answered
from facetlab.formats.expressions import parse_row
from facetlab.formats.instances import InstanceLike, given_instance
from facetlab.geometry.faces import combination, facet_containing
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import Point, PointSet
from facetlab.geometry.rows import Equation, Inequality, Number, Row
from facetlab.geometry.source import Listing, UndecidedError
from facetlab.geometry.stream import PointStream
from facetlab.json_types import JsonObject
from facetlab.runtime import limits as quotas
from facetlab.solving.facts import Fact


def aliases(instance: Instance) -> dict[str, str]:
    """Return the other ways to write each variable on an edge, or on a small set."""
    return {
        other: name
        for variable, name in zip(instance.variables, instance.variable_names, strict=True)
        if variable.over or (variable.nodes[1:] and not variable.ordered)
        for other in names_of(variable, instance.structure)
        if other != name
    }


def row_of(given: object, instance: Instance) -> Row:
    """Return a row itself, that of an orbit or a member, or one in text or in sympy."""
    if isinstance(given, Orbit | Member):
        return given.inequality
    if isinstance(given, Row):
        return given
    return parse_row(str(given), instance.variable_names, aliases=aliases(instance))


def inequality_of(inequality: object, instance: Instance) -> Inequality:
    """Return what a user gave as one inequality on an instance's variables."""
    names, row = instance.variable_names, row_of(inequality, instance)
    if not isinstance(row, Inequality):
        raise InputError(f"'{inequality}' is not an inequality; check its <= and its >= apart.")
    if len(row.coefficients) != len(names):
        raise InputError(f"Found {len(row.coefficients)} coefficients for {len(names)} variables.")
    return row


def solution(instance: Instance, point: Sequence[Number]) -> dict[str, int | str]:
    """Return a point's non-zero coordinates, by name."""
    pairs = zip(instance.variable_names, point, strict=True)
    return {name: number_to_json(value) for name, value in pairs if value}


@dataclass(frozen=True, repr=False, kw_only=True)
class InequalityCheck(Displayable):
    """What an inequality is to a polytope. Which evidence is set depends on the `verdict`.

    - ``invalid``: `violator`.
    - ``implied``, by the equations: their `multipliers`.
    - ``face``, valid but no facet: `tight`, `face_equations`, and a `facet` that contains it.
    - ``facet``: `tight`, and itself as `facet`, with its families.
    - ``undecided``, from an oracle only: the reason is `undecided`.

    The counts are None where the points were not all listed. An invalid row comes with the
    `dimension` only if that is known exactly.
    """

    instance: Instance
    inequality: Inequality
    verdict: Literal["invalid", "implied", "face", "facet", "undecided"]
    point_count: int | None = None
    dimension: int | None = None
    equations: tuple[Equation, ...] = ()
    violator: Point | None = None
    multipliers: tuple[Number, ...] = ()
    #: Affinely independent solutions, and rays, that span the face.
    tight: tuple[Point, ...] = ()
    tight_rays: tuple[Point, ...] = ()
    tight_count: int | None = 0
    #: The equations that hold on the face, beyond the polytope's and the inequality's own.
    face_equations: tuple[Equation, ...] = ()
    facet: Orbit | None = None
    undecided: str | None = None
    _grounds: Grounds = field(default_factory=Grounds.none, compare=False)
    _facet_tight: PointSet | None = field(default=None, compare=False)

    @property
    def valid(self) -> bool | None:
        """Whether every feasible point satisfies the inequality; None if that is undecided."""
        return None if self.undecided else self.verdict != "invalid"

    @property
    def is_facet(self) -> bool | None:
        """Whether the inequality defines a facet; None if that is undecided."""
        return None if self.undecided else self.verdict == "facet"

    @property
    def face_dimension(self) -> int | None:
        """The dimension of the face; None if the inequality is invalid, and so defines none."""
        return len(self.tight) + len(self.tight_rays) - 1 if self.valid else None

    @property
    def certified(self) -> bool:
        """Whether the verdict is exact, and not only a floating-point solver's word."""
        return self.undecided is None and self._grounds.certified

    def __str__(self) -> str:
        said = {
            "invalid": "is not valid",
            "implied": "is implied by the equations",
            "face": f"is valid but no facet: its face has dimension {self.face_dimension}",
            "facet": "is a facet",
            "undecided": "is undecided",
        }[self.verdict]
        row = notation.written(self.inequality, self.instance.variable_names)
        size = "" if self.dimension is None else f" (the polytope has dimension {self.dimension})"
        return f"{row} {said}{size}{self._grounds.caveat}. {self.undecided or ''}".rstrip()

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab check --json`` prints."""
        return {
            "version": 1,
            "variables": list(self.instance.variable_names),
            "inequality": self.inequality.to_json(),
            "verdict": self.verdict,
            "valid": self.valid,
            "face_dimension": self.face_dimension,
            "is_facet": self.is_facet,
            "points": self.point_count,
            "dimension": self.dimension,
            "equations": [row.to_json() for row in self.equations],
            "violator": None if self.violator is None else solution(self.instance, self.violator),
            "multipliers": [number_to_json(value) for value in self.multipliers],
            "tight_count": self.tight_count,
            "tight": [solution(self.instance, point) for point in self.tight],
            "tight_rays": [solution(self.instance, ray) for ray in self.tight_rays],
            "face_equations": [row.to_json() for row in self.face_equations],
            "facet": None if self.facet is None else facet_json(self.facet),
            "certified": self.certified,
            "undecided": self.undecided,
        }

    def certificate(self) -> Certificate:
        """Return the evidence in the form that `audit` checks."""
        row = writing.row_vector(self.inequality)
        statements: list[Statement] = []
        if self.violator is not None:
            point = writing.vector(self.violator)
            statements.append({"kind": "invalid", "row": row, "point": point})
        elif self.verdict == "implied":
            equations = [writing.row_vector(equation) for equation in self.equations]
            multipliers = writing.vector(self.multipliers)
            statements.append(
                {"kind": "implied", "row": row, "equations": equations, "multipliers": multipliers}
            )
        else:
            extra = [writing.row_vector(equation) for equation in self.face_equations]
            tight = [*map(writing.vector, self.tight)]
            tight += [writing.vector(ray, ray=True) for ray in self.tight_rays]
            statements.append({"kind": "face", "row": row, "tight": tight, "equations": extra})
        if self.facet is not None and self._facet_tight is not None:
            statements.append(writing.orbit_statement(self._facet_tight, self.facet))
            statements[0]["within"] = writing.row_vector(self.facet.inequality)
        return self._grounds.certificate(self.instance, statements, self.undecided)


def facet_json(facet: Orbit) -> JsonObject:
    """Return a classified facet as JSON, without the size of an orbit that nobody computed."""
    return {key: value for key, value in facet.to_json().items() if key != "size"}


def check(
    instance: InstanceLike,
    inequality: str | Inequality | Orbit | Member,
    *,
    budget: int = DEFAULT_BUDGET,
    limits: Limits | None = None,
    oracle: bool | None = None,
) -> InequalityCheck:
    """Say whether an inequality is invalid, implied by the equations, a face or a facet.

    `oracle` chooses between optimising and listing the points; by default the faster is used.

    >>> import facetlab
    >>> check(facetlab.instance("connected-subgraph", "path:3"), "y[0] + y[2] - y[1] <= 1")
    <y[0] + y[2] - y[1] <= 1 is a facet (the polytope has dimension 3).>
    """
    instance = given_instance(instance)
    row = inequality_of(inequality, instance)
    question = partial(checked, row=row, budget=budget)
    try:
        return answered(question, instance, limits=limits, oracle=oracle, until_violated=row)
    except UndecidedError as error:
        return InequalityCheck(
            instance=instance,
            inequality=row,
            verdict="undecided",
            tight_count=None,
            undecided=str(error),
        )


def _refuted(scan: Scan, answer: InequalityCheck) -> InequalityCheck:
    """Return the verdict "invalid", with what is known for sure of the whole polytope."""
    source = scan.source
    if isinstance(source, PointStream) and not source.whole:
        full = not source.basis.equations
        return replace(answer, dimension=source.ambient_dimension if full else None)
    # The verdict is settled, and no limit that the dimension meets may lose it.
    with suppress(UndecidedError), quotas.stoppable():
        if (grounds := scan.grounds(())).certified:
            if grounds.proofs is not None and None in grounds.proofs.trees.values():
                grounds = Grounds.none()
            return replace(
                answer,
                point_count=source.count,
                dimension=source.basis.dimension,
                equations=scan.equations,
                _grounds=grounds,
            )
    return answer


def checked(scan: Scan, row: Inequality, budget: int) -> InequalityCheck:
    """Return the check of a row on a source that is open already."""
    source = scan.source
    answer = InequalityCheck(instance=scan.instance, inequality=row, verdict="invalid")
    if (violator := source.violator(row)) is not None:
        return _refuted(scan, replace(answer, violator=violator))
    basis = source.basis
    # The empty polytope's one equation, 0 = 1, implies everything.
    multipliers = combination(scan.equations, row.coefficients) if len(basis) else (0,)
    everywhere = multipliers is not None and basis.tight(row).all()
    face = basis if everywhere else source.span([row])
    answer = replace(
        answer,
        point_count=source.count,
        dimension=basis.dimension,
        equations=scan.equations,
        tight=face.points,
        tight_rays=face.rays,
        tight_count=source.tight_count(row) if isinstance(source, Listing) else None,
    )
    if multipliers is not None:
        grounds = scan.grounds(())
        return replace(answer, verdict="implied", multipliers=multipliers, _grounds=grounds)
    own = (*scan.equations, Equation(row.coefficients, row.rhs))
    extra = notation.readable_equations(face, own)[len(own) :]
    facts = [Fact(row), *(fact for each in extra for fact in Fact.of_equation(each, (row,)))]
    facts += [] if len(face) else [Fact.nothing(source.ambient_dimension, (row,))]
    is_facet = face.dimension == basis.dimension - 1
    answer = replace(answer, verdict="facet" if is_facet else "face", face_equations=extra)
    # The verdict stands even if the numbers of a facet around the face outgrow the solver.
    with suppress(UndecidedError):
        facet = row if is_facet else facet_containing(source, row)
        tight = face if is_facet else source.known_span([facet])
        orbit = scan.classified(facet, budget)
        facts += [] if is_facet else [Fact(orbit.inequality)]
        answer = replace(answer, facet=orbit, _facet_tight=tight)
    return replace(answer, _grounds=scan.grounds(facts))
