"""The members of some families that a point violates, found without the polytope's points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from facetlab.core.family import DEFAULT_BUDGET, Family, Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.notation import written
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.rows import Inequality, Number, Vector, dot, exact
from facetlab.json_types import JsonObject
from facetlab.runtime import limits, progress

CUTS_VERSION = 1

Verdict = Literal["violated", "satisfied", "undecided"]


@dataclass(frozen=True)
class ViolatedMembers:
    """Members that a point violates in exact arithmetic, and a verdict on each family."""

    instance: Instance
    point: Vector
    families: Mapping[Family, Verdict]
    #: By their hyperplanes' distance from the point, which does not depend on how a row is scaled.
    members: Sequence[Member]

    def violation(self, member: Member) -> Number:
        """Return by how much the point violates a member."""
        return exact(-member.inequality.slack(self.point))

    def text(self, member: Member) -> str:
        """Return a member in the instance's variables."""
        return written(member.inequality, self.instance.variable_names, sense=member.family.sense)

    def to_json(self) -> JsonObject:
        """Return what ``facetlab separate --families --json`` prints."""
        return {
            "version": CUTS_VERSION,
            "variables": list(self.instance.variable_names),
            "families": [
                {"name": family.name, "separation": family.separation, "verdict": verdict}
                for family, verdict in self.families.items()
            ],
            "members": [
                member.to_json()
                | member.inequality.to_json()
                | {"text": self.text(member), "violation": number_to_json(self.violation(member))}
                for member in self.members
            ],
        }


def _violated(
    family: Family, instance: Instance, point: Vector, top: int, budget: int
) -> list[Member]:
    try:
        guesses = family.cuts(instance, point, limit=top, budget=budget)
    except OverflowError:
        guesses = []
    found = [member for member in guesses if not member.inequality.holds(point)]
    # Only the exact routine can say that there is none.
    return found or [member for member in [family.separate(instance, point)] if member is not None]


def violated_members(
    instance: Instance,
    point: Vector,
    families: Sequence[Family],
    *,
    top: int = 10,
    budget: int = DEFAULT_BUDGET,
) -> ViolatedMembers:
    """Run each family's routine, and return the `top` deepest cuts among what they find.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> found = violated_members(path, (1, 0, 1), path.model.families[1:3])
    >>> list(found.families.values()), found.text(found.members[0])
    (['satisfied', 'violated'], 'y[0] + y[2] - y[1] <= 1')
    """
    verdicts: dict[Family, Verdict] = dict.fromkeys(families, "undecided")
    members: dict[Inequality, Member] = {}
    with limits.stoppable():
        for done, family in enumerate(families):
            progress.report("separating families", done, len(families))
            try:
                found = _violated(family, instance, point, top, budget)
            except SearchCut:
                continue
            for member in found:
                members.setdefault(member.inequality, member)
            verdicts[family] = "violated" if found else "satisfied"

    def squared_depth(row: Inequality) -> Fraction:
        return Fraction(row.slack(point) ** 2, dot(row.coefficients, row.coefficients) or 1)

    ranked = sorted(members, key=squared_depth, reverse=True)[:top]
    return ViolatedMembers(instance, point, verdicts, [members[row] for row in ranked])
