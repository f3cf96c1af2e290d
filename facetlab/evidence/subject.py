"""What the statements of a certificate are about, and the tally of an audit."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from facetlab.core import notation, witness
from facetlab.core.family import Member
from facetlab.core.instance import Instance
from facetlab.core.listing import model_points, model_rays
from facetlab.evidence.certificate import MemberJson, RowJson
from facetlab.evidence.checker import Ints, Polyhedron, Rejected, integers, require
from facetlab.evidence.writing import vector
from facetlab.geometry.points import exact_point
from facetlab.geometry.rows import Inequality, Row, exact


def ints(row: Row) -> Ints:
    """Return a row as the checker takes it."""
    return (*row.coefficients, row.rhs)


def is_feasible(instance: Instance, point: Ints) -> bool:
    """Say whether the model's own definition accepts a point."""
    *values, scale = point
    return bool(
        instance.model.is_feasible(instance, tuple(exact(Fraction(a, scale)) for a in values))
    )


def generators(instance: Instance) -> Iterator[Ints]:
    """Yield what the model's enumerator lists. Its rays count only if there is a point."""
    empty = True
    for point in model_points(instance):
        empty = False
        yield tuple(vector(exact_point(point)))
    for ray in () if empty else model_rays(instance):
        if any(ray):
            yield tuple(vector(exact_point(ray), ray=True))


def _quoted(name: str) -> str:
    """Return a name such that it cannot pass for a number, a relation or the audit's own words."""
    return name if re.fullmatch(r"[^\W\d][\w.#]*([\[(][\w.,()-]*[\])])?", name) else repr(name)


@dataclass
class Subject:
    """A polyhedron that has been checked, with the instance that it came from, if any."""

    polyhedron: Polyhedron
    width: int
    instance: Instance | None
    equations: Sequence[Ints] = ()
    symmetries: Sequence[Ints] = ()
    second_engine: str | None = None
    names: Sequence[str] = ()
    #: The signatures of the facets shown so far.
    facets: set[Ints] = field(default_factory=set)
    #: The signatures of the rows that a statement calls facets, and that a later one must show.
    promised: set[Ints] = field(default_factory=set)
    shown: Counter[str] = field(default_factory=Counter)
    not_shown: list[str] = field(default_factory=list)
    _feasible: set[Ints] = field(default_factory=set)

    def vector(self, values: object) -> Ints:
        """Return a row or a point of the certificate."""
        return integers(values, self.width)

    def vectors(self, values: Iterable[object]) -> list[Ints]:
        """Return several rows or points of the certificate."""
        return [self.vector(entry) for entry in values]

    def row(self, data: RowJson) -> Ints:
        """Return a row that is written with the keys ``coefficients`` and ``rhs``."""
        return self.vector([*data["coefficients"], data["rhs"]])

    def text(self, row: Ints) -> str:
        """Return a row in the certificate's variables."""
        return notation.written(Inequality(row[:-1], row[-1]), list(map(_quoted, self.names)))

    def require_feasible(self, points: Iterable[Ints]) -> None:
        """Require that the model's own definition accepts some points."""
        for point in points:
            if self.instance is not None and point[-1] and point not in self._feasible:
                feasible = is_feasible(self.instance, point)
                require(feasible, f"the point {list(point[:-1])} is not feasible")
                self._feasible.add(point)

    def require_solutions(self, vectors: Sequence[Ints]) -> None:
        """Require that some vectors are the polyhedron's, and that the model accepts them."""
        require(self.polyhedron.contains(vectors), "a solution is not one of the polytope's")
        self.require_feasible(vectors)

    def member(self, data: MemberJson) -> Member:
        """Return the member of a family's name and witness, which must be a valid inequality."""
        if self.instance is None:
            raise Rejected("a family is named, but there is no instance")
        model, name = self.instance.model, data["name"]
        known = [family.name for family in (*model.families, *model.added_families)]
        hint = "one of your own needs the --plugin that adds it"
        require(name in known, f"the model {model.name} has no family {name!r}; {hint}")
        family = model.family(name)
        given = witness.from_json(family.shape, data["witness"], self.instance)
        member = family.member(self.instance, given)
        require(
            self.polyhedron.is_valid(ints(member.inequality)), f"a {family.name} row is invalid"
        )
        return member

    def require_same_facet(self, row: Ints, other: Ints, failure: str) -> None:
        """Require that two rows have proportional slacks on every point."""
        require(self.polyhedron.signature(row) == self.polyhedron.signature(other), failure)
