"""A facet as one rounding of a combination of named inequalities.

If named rows add up to ``a·x ≤ c`` with integral ``a`` and ``c < b + 1``, then ``a·x ≤ b``: a
Chvátal–Gomory rounding, and a {0,½} one if the multipliers are halves. If every point also has
``a·x ≡ b (mod 2)``, then ``c < b + 2`` is enough: a parity rounding. One exact linear program finds
the least ``c``; the families' separation routines add the members that it lacks.

``a`` must be zero on the continuous variables. Parity is read off the list of points, so it is used
only where that list is whole: with no continuous variable and no ray.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from typing import TypeVar

from flint import fmpz_mat

from facetlab.core.family import Budget, Member
from facetlab.core.polytope import Facet
from facetlab.discovery.derivations.seeds import Seeds
from facetlab.geometry.lp import Optimum, maximise
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.polyhedron import System
from facetlab.geometry.rows import Equation, Inequality, Number, dot
from facetlab.json_types import JsonObject

R = TypeVar("R", Inequality, Equation)


@dataclass(frozen=True)
class Combination:
    """Members and equations, each with its multiplier."""

    members: tuple[tuple[Member, Number], ...]
    equations: tuple[tuple[Equation, Number], ...]

    @classmethod
    def of(
        cls, members: Sequence[Member], equations: Sequence[Equation], weights: Sequence[Number]
    ) -> "Combination":
        """Return those that a linear program's multipliers use."""
        return cls(
            tuple((m, y) for m, y in zip(members, weights, strict=False) if y),
            tuple((e, y) for e, y in zip(equations, weights[len(members) :], strict=True) if y),
        )

    def to_json(self) -> JsonObject:
        """Return the terms. The multipliers belong to the rows written as ``a·x ≤ b``."""
        return {
            "members": [m.to_json() | {"multiplier": number_to_json(y)} for m, y in self.members],
            "equations": [
                e.to_json() | {"multiplier": number_to_json(y)} for e, y in self.equations
            ],
        }


@dataclass(frozen=True)
class Rounding(Combination):
    """Members and equations, with multipliers, that add up to `row` with the right side `bound`.

    The `modulus` is 2 if the rounding uses the parity of the row's left side, and otherwise 1.
    """

    row: Inequality
    bound: Number
    modulus: int

    kind = "rounding"

    @property
    def method(self) -> str:
        """The name of the rounding."""
        if self.modulus == 2:
            return "parity"
        halves = all(weight == Fraction(1, 2) for _, weight in self.members)
        halves &= all(weight.denominator <= 2 for _, weight in self.equations)
        return "{0,1/2}" if halves else "Chvatal-Gomory"

    @property
    def length(self) -> int:
        """The number of things that the account names."""
        return len(self.members) + self.modulus - 1

    def to_json(self) -> JsonObject:
        """Return the certificate."""
        return {
            "kind": self.kind,
            "method": self.method,
            "row": self.row.to_json(),
            "modulus": self.modulus,
            **super().to_json(),
        }


def _in_integer_variables(
    row: Inequality, equations: Sequence[Equation], whole: Sequence[bool]
) -> tuple[Inequality | None, list[Equation]]:
    """Return a row without continuous terms, if equations remove them, and the equations left."""
    rest = list(equations)
    for column in (column for column, is_whole in enumerate(whole) if not is_whole):
        pivot = next((equation for equation in rest if equation.coefficients[column]), None)
        if pivot is not None:
            rest = [_cleared(other, pivot, column) for other in rest if other is not pivot]
            row = _cleared(row, pivot, column)
        elif row.coefficients[column]:
            return None, rest
    return row, rest


def _cleared(row: R, pivot: Equation, column: int) -> R:
    factor = Fraction(row.coefficients[column], pivot.coefficients[column])
    pairs = zip(row.coefficients, pivot.coefficients, strict=True)
    return type(row)([a - factor * b for a, b in pairs], row.rhs - factor * pivot.rhs)


def _strongest_form(facet: Facet, shown: Inequality, equations: Sequence[Equation]) -> Inequality:
    """Return a row for the facet whose values on the affine hull's lattice are coprime.

    Rounding gains the most on such a row. A unimodular change of variables sets the equations
    apart, and leaves coefficients that can be divided by their common divisor.
    """
    if not equations:
        return shown
    _, change = fmpz_mat([row.coefficients for row in equations]).transpose().hnf(transform=True)
    values = [
        int(value) for value in (change * fmpz_mat([[a] for a in shown.coefficients])).entries()
    ]
    divisor = gcd(*values[len(equations) :])
    if divisor == 1:
        return shown
    reduced = [[0]] * len(equations) + [[value // divisor] for value in values[len(equations) :]]
    coefficients = [int(value.p) for value in change.solve(fmpz_mat(reduced)).entries()]
    return Inequality(coefficients, dot(coefficients, facet.tight[0]))


def best_over(
    row: Inequality, rows: Sequence[Inequality], equations: Sequence[Equation]
) -> Optimum:
    """Return the greatest value of a row's left side under some rows."""
    return maximise(row.coefficients, System(len(row.coefficients), rows, equations))


def find_rounding(facet: Facet, shown: Inequality, seeds: Seeds, budget: Budget) -> Rounding | None:
    """Return one rounding of the seeds and the bounds that gives the facet, or None."""
    points, whole = facet.polytope.points, seeds.source.whole
    integral, flat = _in_integer_variables(shown, points.equations, whole)
    if integral is None:
        return None
    row, bounds = _strongest_form(facet, integral, flat), seeds.source.bounds
    equations = seeds.source.result.equations
    modulus = 2 if all(whole) and not points.rays and not (points.slacks(row) % 2).any() else 1
    rows = [
        *(bound.inequality for bound in bounds),
        *(seed for seed in seeds.rows if seed != shown),
    ]
    cuts: dict[Inequality, Member] = {}
    while True:
        best = best_over(row, rows, equations)
        if best.status != "optimal":
            return None  # Without bounds, the seeds may not bound the row at all.
        if best.value < row.rhs + modulus:
            break
        budget.spend(len(rows))
        violated = {m.inequality: m for m in seeds.source.violated(best.point, facet)}
        if not violated:
            return None
        cuts |= violated
        rows += violated
    weighted = list(zip(rows, best.multipliers, strict=False))[len(bounds) :]
    used = [cuts.get(seed) or seeds.member(seed) for seed, weight in weighted if weight]
    # A member may be another row for the same facet, so the multipliers are found again.
    chosen = [member for member in used if member is not None] + bounds
    best = best_over(row, [member.inequality for member in chosen], equations)
    # Without a gap nothing is rounded: the facet is itself a member of an added family.
    if best.status != "optimal" or not row.rhs < best.value < row.rhs + modulus:
        return None
    used_rows = Combination.of(chosen, equations, best.multipliers)
    if all(member.family.trivial for member, _ in used_rows.members):
        return None
    modulus = 1 if best.value < row.rhs + 1 else 2
    return Rounding(used_rows.members, used_rows.equations, row, best.value, modulus)
