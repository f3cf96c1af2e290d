"""The affine hull of a polytope, from a list of its points or from an oracle."""

from dataclasses import dataclass, field
from typing import Any

from facetlab.core.instance import Instance
from facetlab.core.polytope import Limits
from facetlab.display import Displayable
from facetlab.evidence.certificate import Certificate
from facetlab.evidence.inequality import solution
from facetlab.evidence.scanning import Grounds, Scan, answered
from facetlab.formats.instances import InstanceLike, given_instance
from facetlab.geometry.points import Point
from facetlab.geometry.rows import Equation
from facetlab.geometry.source import UndecidedError
from facetlab.wording import count


@dataclass(frozen=True, repr=False, kw_only=True)
class AffineHull(Displayable):
    """A polytope's dimension and equations. The dimension is None if it is `undecided`."""

    instance: Instance
    dimension: int | None
    equations: tuple[Equation, ...] = ()
    #: Affinely independent solutions, and rays, that span the polytope.
    basis: tuple[Point, ...] = ()
    rays: tuple[Point, ...] = ()
    #: Why there is no answer, as a sentence.
    undecided: str | None = None
    _grounds: Grounds = field(compare=False)

    @property
    def certified(self) -> bool:
        """Whether the equations are exact, and not only a floating-point solver's word."""
        return self.undecided is None and self._grounds.certified

    def __str__(self) -> str:
        if self.dimension is None:
            return f"The dimension is undecided. {self.undecided}"
        if self.dimension < 0:
            return f"The polytope is empty{self._grounds.caveat}."
        size = count(len(self.instance.variables), "variable")
        return f"The polytope has dimension {self.dimension} in {size}{self._grounds.caveat}."

    def __repr__(self) -> str:
        return f"<{self}>"

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab dimension --json`` prints."""
        return {
            "version": 1,
            "variables": list(self.instance.variable_names),
            "dimension": self.dimension,
            "equations": [row.to_json() for row in self.equations],
            "points": self._grounds.count,
            "basis": [solution(self.instance, point) for point in self.basis],
            "rays": [solution(self.instance, ray) for ray in self.rays],
            "certified": self.certified,
            "undecided": self.undecided,
        }

    def certificate(self) -> Certificate:
        """Return the evidence in the form that `audit` checks."""
        return self._grounds.certificate(self.instance, [], self.undecided)


def dimension(
    instance: InstanceLike, *, oracle: bool | None = None, limits: Limits | None = None
) -> AffineHull:
    """Return the dimension of an instance's polytope, and its equations.

    `oracle` chooses between optimising and listing the points; by default the faster is used.

    >>> import facetlab
    >>> dimension(facetlab.instance("k-cardinality-tree", "complete:5", k=2))
    <The polytope has dimension 13 in 15 variables.>
    """
    instance = given_instance(instance)

    def question(scan: Scan) -> AffineHull:
        basis = scan.source.basis
        return AffineHull(
            instance=instance,
            dimension=basis.dimension,
            equations=scan.equations,
            basis=basis.points,
            rays=basis.rays,
            _grounds=scan.grounds(()),
        )

    try:
        return answered(question, instance, limits=limits, oracle=oracle)
    except UndecidedError as error:
        nothing = Grounds.none()
        return AffineHull(instance=instance, dimension=None, undecided=str(error), _grounds=nothing)
