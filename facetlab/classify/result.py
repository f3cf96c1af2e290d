"""The answer to the main job: a polytope's equations, and its facets by orbit and family."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from facetlab.core import notation
from facetlab.core.family import Member
from facetlab.core.instance import Instance
from facetlab.core.polytope import Polytope
from facetlab.core.symmetry import Group
from facetlab.display import Displayable
from facetlab.geometry.rows import Equation, Inequality
from facetlab.json_types import JsonObject
from facetlab.runtime.garbage import seldom_collected
from facetlab.wording import count

if TYPE_CHECKING:
    import sympy

RESULT_VERSION = 1

Status = Literal["explained", "unexplained", "undecided"]


def group_json(group: Group, instance: Instance) -> JsonObject:
    """Return a group as a result holds it."""
    written = instance.labels.written
    return {
        "name": group.name,
        "order": group.order,
        "generators": [[written(v) for v in images] for images in group.on_nodes],
        "on_variables": [list(images) for images in group.on_variables],
    }


@dataclass(frozen=True, repr=False, kw_only=True)
class Orbit(Displayable):
    """One facet, standing for its `size` images under the instance's symmetries.

    `families` has a member of each of the model's families that defines the facet, and
    `inequality` is the first one's row. `added_families` has the same for the families from
    outside the paper, which are tried only where the paper's fail. `unfinished` names the
    families whose search was cut short.

    >>> import facetlab
    >>> result = facetlab.facets("connected-subgraph", "path:3")
    >>> result.orbits[-1]
    <y[0] + y[2] - y[1] <= 1: separator, 1 facet>
    """

    instance: Instance
    inequality: Inequality
    size: int
    status: Status
    families: tuple[Member, ...]
    added_families: tuple[Member, ...] = ()
    unfinished: tuple[str, ...] = ()

    @property
    def counted_under(self) -> str:
        """The name of the first family that the facet belongs to, or else its status."""
        return self.families[0].name if self.families else self.status

    @property
    def sense(self) -> notation.Sense | None:
        """The side on which the facet's family is written."""
        return self.families[0].family.sense if self.families else None

    def __str__(self) -> str:
        return notation.written(self.inequality, self.instance.variable_names, sense=self.sense)

    def __repr__(self) -> str:
        return f"<{self}: {self.counted_under}, {count(self.size, 'facet')}>"

    def to_sympy(self) -> "sympy.Rel":
        """Return the inequality as a sympy relation."""
        return notation.to_sympy(self.inequality, self.instance.variable_names, sense=self.sense)

    def to_json(self) -> dict[str, Any]:
        """Return the orbit as a JSON object."""
        return self.inequality.to_json() | {
            "text": str(self),
            "size": self.size,
            "status": self.status,
            "families": [member.to_json() for member in self.families],
            "added_families": [member.to_json() for member in self.added_families],
            "unfinished": list(self.unfinished),
        }


@dataclass(frozen=True, repr=False, kw_only=True)
class Result(Displayable):
    """A polytope's description. It is partial if a limit stopped the hull: see `complete`.

    >>> import facetlab
    >>> result = facetlab.facets("connected-subgraph", "path:3")
    >>> result.facet_count, result.counts["separator"], result.unexplained
    (7, 1, 0)
    """

    instance: Instance
    equations: tuple[Equation, ...]
    orbits: tuple[Orbit, ...]
    #: One sentence for each assumption of the paper that the instance breaks.
    warnings: tuple[str, ...]
    polytope: Polytope = field(compare=False)
    #: A sentence that names the limit of time or memory, if one stopped the work.
    stopped: str | None = None

    @property
    def variables(self) -> tuple[str, ...]:
        """The variables' names, in the order of the coefficients."""
        return self.instance.variable_names

    @property
    def point_count(self) -> int:
        """The number of feasible points."""
        return self.polytope.point_count

    @property
    def dimension(self) -> int:
        """The polytope's dimension; −1 if it is empty."""
        return self.polytope.points.dimension

    @property
    def group(self) -> Group:
        """The group under which the facets form the orbits."""
        return self.polytope.group

    @property
    def complete(self) -> bool:
        """Whether these are all the facets."""
        hull = self.polytope.hull
        return hull.complete and (self.stopped is None or self.facet_count == hull.facet_count)

    @property
    def facet_count(self) -> int:
        """The number of facets."""
        return sum(orbit.size for orbit in self.orbits)

    @property
    def unexplained(self) -> int:
        """The number of facets that are in none of the model's families."""
        return sum(orbit.size for orbit in self.orbits if orbit.status == "unexplained")

    @property
    def undecided(self) -> int:
        """The number of facets with no family found, for which some search was cut short."""
        return sum(orbit.size for orbit in self.orbits if orbit.status == "undecided")

    @property
    def counts(self) -> dict[str, int]:
        """The number of facets counted under each family, in the model's order."""
        counts = {family.name: 0 for family in self.instance.model.families}
        for entry in self.orbits:
            if entry.families:
                counts[entry.counted_under] += entry.size
        return counts

    def members(self, entry: Orbit) -> tuple[Inequality, ...]:
        """Return every facet of an orbit, each as an image of the orbit's own row."""
        points, generators = self.polytope.points, self.group.on_variables
        rows = [entry.inequality]
        seen = {points.normal_form(entry.inequality): entry.inequality}
        for row in rows:
            for generator in generators:
                image = row.permuted(generator)
                if seen.setdefault(points.normal_form(image), image) is image:
                    rows.append(image)
        return tuple(sorted(rows))

    def facets(self) -> tuple[Inequality, ...]:
        """Return every facet, orbit by orbit."""
        return tuple(row for entry in self.orbits for row in self.members(entry))

    def to_sympy(self) -> list["sympy.Rel"]:
        """Return the equations and then every facet, as sympy relations."""
        return [notation.to_sympy(row, self.variables) for row in (*self.equations, *self.facets())]

    def __str__(self) -> str:
        flagged = f"{self.unexplained:,} unexplained"
        if self.undecided:
            flagged += f", {self.undecided:,} undecided"
        return (
            f"{self.instance.model.name}: {count(self.point_count, 'point')}, "
            f"dimension {self.dimension}, {'' if self.complete else 'PARTIAL, at least '}"
            f"{count(self.facet_count, 'facet')} in {count(len(self.orbits), 'orbit')} "
            f"under {self.group}; {flagged}."
        )

    def __repr__(self) -> str:
        return f"<{self}>"

    @seldom_collected()
    def to_json(self, *, all_facets: bool = False) -> dict[str, Any]:
        """Return what ``facetlab facets --json`` prints."""
        data = {
            "version": RESULT_VERSION,
            "instance": self.instance.to_json(),
            "variables": list(self.variables),
            "points": self.point_count,
            "dimension": self.dimension,
            "equations": [equation.to_json() for equation in self.equations],
            "complete": self.complete,
            "stopped": self.stopped,
            "engine": self.polytope.hull.engine,
            "facet_count": self.facet_count,
            "unexplained": self.unexplained,
            "undecided": self.undecided,
            "counts": self.counts,
            "warnings": list(self.warnings),
            "group": group_json(self.group, self.instance),
            "orbits": [entry.to_json() for entry in self.orbits],
        }
        if all_facets:
            data["facets"] = [facet.to_json() for facet in self.facets()]
        return data
