"""A facet of a mixed-integer set as a split cut of named inequalities.

If ``π`` is whole and is zero on the continuous variables, every point has ``π·x ≤ k`` or
``π·x ≥ k + 1``. A row that follows from named rows on each side is valid (Cook, Kannan and
Schrijver, 1990). This takes the place of rounding where a row has continuous terms, and it includes
mixed-integer rounding.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from math import floor, gcd

from facetlab.core.family import Budget, Member
from facetlab.discovery.derivations.rounding import Combination, best_over
from facetlab.discovery.derivations.seeds import Seeds
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.rows import Inequality, Number, Vector, dot
from facetlab.json_types import JsonObject

#: The search tries each π whose absolute values add up to at most this.
MAX_SPLIT_WEIGHT = 4


@dataclass(frozen=True)
class Split:
    """A `row` that follows from members on each side of ``π·x ≤ k``, the row `split`.

    A side is a sum of members and equations, with the multiplier of the side's own row.
    """

    row: Inequality
    split: Inequality
    sides: tuple[tuple[Combination, Number], ...]

    kind = "split"

    @property
    def length(self) -> int:
        """The number of things that the account names."""
        return 1 + sum(len(side.members) for side, _ in self.sides)

    def to_json(self) -> JsonObject:
        """Return the certificate. The second side's row is ``−π·x ≤ −k − 1``."""
        return {
            "kind": self.kind,
            "row": self.row.to_json(),
            "split": self.split.to_json(),
            "sides": [side.to_json() | {"multiplier": number_to_json(y)} for side, y in self.sides],
        }


def sides_of(split: Inequality) -> tuple[Inequality, Inequality]:
    """Return ``π·x ≤ k`` and ``π·x ≥ k + 1``."""
    return split, Inequality.at_least(split.coefficients, split.rhs + 1)


def _directions(whole: Sequence[bool]) -> Iterator[list[int]]:
    """Yield each primitive π up to its sign, lightest first."""
    columns = [column for column, is_whole in enumerate(whole) if is_whole]
    for weight in range(1, MAX_SPLIT_WEIGHT + 1):
        for chosen in combinations_with_replacement(columns, weight):
            support = list(dict.fromkeys(chosen))
            for signs in product((1, -1), repeat=len(support) - 1):
                direction = [0] * len(whole)
                for column, sign in zip(support, (1, *signs), strict=True):
                    direction[column] = sign * chosen.count(column)
                if gcd(*direction) == 1:
                    yield direction


def _proved(
    row: Inequality, split: Inequality, members: list[Member], seeds: Seeds
) -> Split | None:
    equations, sides = seeds.source.result.equations, []
    for side in sides_of(split):
        best = best_over(row, [side, *(member.inequality for member in members)], equations)
        if best.status != "optimal" or best.value > row.rhs or not best.multipliers[0]:
            return None
        sides.append(
            (Combination.of(members, equations, best.multipliers[1:]), best.multipliers[0])
        )
    named = any(not member.family.trivial for side, _ in sides for member, _ in side.members)
    return Split(row, split, tuple(sides)) if named else None


def find_split(row: Inequality, seeds: Seeds, budget: Budget) -> Split | None:
    """Return a split under which the seeds and the bounds give a row, or None."""
    bounds, equations = seeds.source.bounds, seeds.source.result.equations
    rows = [*seeds.rows, *(bound.inequality for bound in bounds)]
    loose = best_over(row, rows, equations)
    if loose.status != "optimal" or loose.value <= row.rhs:
        return None
    # A split has to hold every point of the relaxation that violates the row strictly inside it.
    violators: list[Vector] = [loose.point]
    for direction in _directions(seeds.source.whole):
        budget.spend(len(violators))
        level = floor(dot(direction, loose.point))
        if not all(level < dot(direction, point) < level + 1 for point in violators):
            continue
        budget.spend(len(rows))
        split = Inequality(direction, level)
        optima = [best_over(row, [*rows, side], equations) for side in sides_of(split)]
        if beyond := [o.point for o in optima if o.status == "optimal" and o.value > row.rhs]:
            violators += beyond
            continue
        used = {r for o in optima for r, y in zip(seeds.rows, o.multipliers, strict=False) if y}
        members = [member for r in seeds.rows if r in used and (member := seeds.member(r))]
        if found := _proved(row, split, members + bounds, seeds):
            return found
    return None
