"""The audit of a branching tree, in Python's own numbers and with no code of the prover's.

A proof shows that a row holds for every solution of an integer program. Each branch splits an
integer variable's range in two. At each leaf, some rows with their multipliers leave a remainder
of the row, which the variables' ranges bound.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from facetlab.evidence.checker import Ints, integers, require

if TYPE_CHECKING:
    from facetlab.solving.proof import NodeJson

Bound = int | Fraction | None


class Interval(NamedTuple):
    """The values that a variable may take."""

    lower: Bound
    upper: Bound
    integer: bool

    def allows(self, value: Fraction) -> bool:
        """Say whether a value is in the range."""
        above, below = Interval(self.lower, value, False), Interval(value, self.upper, False)
        return not (above.is_empty or below.is_empty or (self.integer and value.denominator > 1))

    @property
    def is_empty(self) -> bool:
        """Whether the bounds contradict each other."""
        return self.lower is not None and self.upper is not None and self.lower > self.upper


class Premise(NamedTuple):
    """A row that every solution satisfies: its (column, coefficient) pairs and its right side."""

    terms: Sequence[tuple[int, int]]
    rhs: int
    is_equation: bool


def _require_closed(
    leaf: "NodeJson", row: Ints, premises: Sequence[Premise], ranges: Sequence[Interval]
) -> None:
    used = integers(leaf["rows"], len(leaf["rows"]))
    *weights, scale = integers(leaf["multipliers"], len(used) + 1)
    require(scale > 0, "a leaf's denominator is not positive")
    require(type(leaf["empty"]) is bool, "a leaf does not say whether it is empty")
    terms = {} if leaf["empty"] else {j: a for j, a in enumerate(row[:-1]) if a}
    remainder = {j: scale * a for j, a in terms.items()}
    most: int | Fraction = 0
    for position, weight in zip(used, weights, strict=True):
        require(0 <= position < len(premises), "a leaf names no row")
        premise = premises[position]
        require(weight >= 0 or premise.is_equation, "an inequality has a negative multiplier")
        most += weight * premise.rhs
        for j, a in premise.terms:
            remainder[j] = remainder.get(j, 0) - weight * a
    for j, a in remainder.items():
        bound = ranges[j].upper if a > 0 else ranges[j].lower
        require(not a or bound is not None, "a leaf leaves an unbounded variable over")
        most += a * (bound or 0)
    if leaf["empty"]:
        require(most < 0 or any(r.is_empty for r in ranges), "a leaf gives no contradiction")
        return
    reached = Fraction(most, scale)
    if terms and all(ranges[j].integer for j in terms):
        reached -= reached % gcd(*terms.values())
    require(reached <= row[-1], "a leaf does not give the row")


def require_proof(
    tree: Iterable["NodeJson"],
    row: Ints,
    premises: Sequence[Premise],
    given: Sequence[Interval],
) -> None:
    """Require that a tree, listed with each node before its children, proves a row."""
    waiting = [list(given)]
    for node in tree:
        require(waiting, "the tree goes on past its last leaf")
        ranges = waiting.pop()
        if "column" not in node:
            _require_closed(node, row, premises, ranges)
            continue
        j, at = integers([node["column"], node["at"]], 2)
        require(0 <= j < len(ranges) and ranges[j].integer, "a branch is on no integer variable")
        above, lower, upper = ranges.copy(), ranges[j].lower, ranges[j].upper
        above[j] = Interval(at + 1 if lower is None else max(lower, at + 1), upper, True)
        ranges[j] = Interval(lower, at if upper is None else min(upper, at), True)
        waiting += [above, ranges]
    require(not waiting, "a branch of the tree is left open")
