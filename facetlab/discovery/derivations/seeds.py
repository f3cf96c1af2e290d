"""The named inequalities that a derivation may start from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from facetlab.classify.matching import memberships
from facetlab.classify.result import Result
from facetlab.core.family import Member
from facetlab.core.polytope import Facet
from facetlab.evidence.reduction import integer_columns
from facetlab.geometry import linalg
from facetlab.geometry.rows import Inequality, Number

MEMBERS_PER_FAMILY = 2_000


@dataclass(frozen=True)
class Seeds:
    """Rows of families other than the bounds. A row maps to its member once that is known."""

    source: "SeedSource"
    members: dict[Inequality, Member | None]

    @cached_property
    def rows(self) -> list[Inequality]:
        """The rows, in a fixed order."""
        return list(self.members)

    @cached_property
    def matrix(self) -> linalg.Matrix:
        """The rows' coefficients and right sides."""
        numbers = [(*row.coefficients, row.rhs) for row in self.rows]
        return linalg.integer_matrix(numbers, len(self.source.result.variables) + 1)

    def member(self, row: Inequality) -> Member | None:
        """Return a member that is equivalent to a row; None if the budget does not reach it."""
        if self.members[row] is None:
            self.members[row] = self.source.recognised(row)
        return self.members[row]


class SeedSource:
    """An instance's seeds, in ever larger pools, each built only when a search gets that far."""

    def __init__(self, result: Result, budget: int) -> None:
        self.result, self._budget = result, budget
        model = result.instance.model
        self._families = [f for f in (*model.families, *model.added_families) if not f.trivial]
        #: Whether the last pool has every member of every family. Known once that pool is built.
        self.exhaustive = True

    def recognised(self, facet: Inequality) -> Member | None:
        """Return the first family's member for a facet."""
        for family in self._families:
            found, _ = memberships(self.result.polytope.facet(facet), [family], budget=self._budget)
            if found:
                return found[0]
        self.exhaustive = False  # The row is a seed, but the budget did not reach its witness.
        return None

    def violated(self, point: Sequence[Number], facet: Facet) -> list[Member]:
        """Return members that cut off a point, from the families with a separation routine.

        A member that is the `facet` itself is left out, since nothing is derived from itself.
        """
        instance, form = self.result.instance, facet.polytope.points.normal_form
        found = (f.separate(instance, point) for f in self._families if f.has_routine)
        return [m for m in found if m and form(m.inequality) != facet.inequality]

    @cached_property
    def whole(self) -> list[bool]:
        """For each variable, whether it takes only integer values."""
        points = self.result.polytope.points
        return integer_columns(self.result.instance, () if points.is_integral else points)

    @cached_property
    def bounds(self) -> list[Member]:
        """The valid members of the trivial families. A user's `Bounds` may be on larger numbers."""
        instance, points = self.result.instance, self.result.polytope.points
        members = (m for f in instance.model.families if f.trivial for m in f.generate(instance))
        return [member for member in members if points.is_valid(member.inequality)]

    def _facets(self, *, added: bool) -> dict[Inequality, Member | None]:
        rows: dict[Inequality, Member | None] = {}
        for orbit in self.result.orbits:
            members = orbit.added_families if added else orbit.families
            if members and not any(member.family.trivial for member in members):
                rows |= dict.fromkeys(self.result.members(orbit))
        return rows

    @cached_property
    def _paper_facets(self) -> Seeds:
        return Seeds(self, self._facets(added=False))

    @cached_property
    def _named_facets(self) -> Seeds:
        return Seeds(self, self._paper_facets.members | self._facets(added=True))

    @cached_property
    def _members(self) -> Seeds:
        points, rows = self.result.polytope.points, dict(self._named_facets.members)
        seen = {points.normal_form(row) for row in (*rows, *(m.inequality for m in self.bounds))}
        for family in self._families:
            members = list(islice(family.generate(self.result.instance), MEMBERS_PER_FAMILY + 1))
            self.exhaustive &= len(members) <= MEMBERS_PER_FAMILY and family.lists_every_facet
            for member in members:
                form = points.normal_form(member.inequality)
                if form not in seen and any(form.coefficients) and points.is_valid(form):
                    seen.add(form)
                    rows[member.inequality] = member
        return Seeds(self, rows)

    def pools(self) -> Iterator[Seeds]:
        """Yield the paper's facets, then the added families' too, then other members as well."""
        size = 0
        for name in ("_paper_facets", "_named_facets", "_members"):
            pool = getattr(self, name)
            if len(pool.members) > size:
                size = len(pool.members)
                yield pool
