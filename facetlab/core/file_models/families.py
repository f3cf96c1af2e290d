"""A program's own rows as families: what they do not give is what the formulation lacks."""

import re
from collections.abc import Iterator, Sequence

from facetlab.core.family import Budget, Family
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.witness import Witness
from facetlab.geometry import lp
from facetlab.geometry.cones import dual_cone
from facetlab.geometry.polyhedron import System
from facetlab.geometry.program import Program
from facetlab.geometry.rows import Equation, Inequality, Number, primitive

_RESERVED = ("bounds", "combination", "unexplained", "undecided")


def family_name(row_name: str) -> str:
    """Return a row's name without its indices.

    >>> family_name("cover[1,2]"), family_name("degree_12"), family_name("17")
    ('cover', 'degree', 'rows')
    >>> family_name("(1,2)-PAIR_#1"), family_name("3_link")
    ('PAIR', 'link')
    """
    row_name = re.sub(r"^(?:\([^)]*\)|\[[^]]*\]|[\d_.,-])+", "", row_name)
    stem = re.split(r"[\[(#]|[_.]?\d[\d_.,]*(?:$|[\[(#_])", row_name)[0].rstrip("_. ") or "rows"
    return f"{stem} rows" if stem in _RESERVED else stem


def restricted(row: Inequality | Equation, kept: Sequence[int]) -> Inequality | Equation | None:
    """Return a row in the kept variables; None if it has a term in another."""
    if kept == range(len(row.coefficients)):
        return row
    coefficients = [row.coefficients[j] for j in kept]
    if sum(map(bool, coefficients)) != sum(map(bool, row.coefficients)):
        return None
    return type(row)(coefficients, row.rhs)


class VariableBounds(Family):
    """The bounds that the program states."""

    name = "bounds"
    formula = "the variables' own bounds"
    shape = Record({"variable": "variable", "bound": "value"})
    trivial = True

    def __init__(self, program: Program, kept: Sequence[int]) -> None:
        self._columns = [program.columns[j] for j in kept]

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        for position, column in enumerate(self._columns):
            for side in ("lower", "upper"):
                if getattr(column, side) is not None:
                    yield {"variable": position, "bound": side}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        position, side = witness["variable"], witness["bound"]
        bound = getattr(self._columns[position], side)
        return instance.inequality({position: 1}, ">=" if side == "lower" else "<=", bound)


class Rows(Family):
    """The inequalities whose names differ only in their indices."""

    shape = Record({"row": "value"})

    def __init__(self, name: str, rows: dict[str, Inequality]) -> None:
        self.name, self._rows = name, rows

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return ({"row": name} for name in self._rows)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        return self._rows[witness["row"]]

    def admits(self, instance: Instance, witness: Witness) -> bool:
        return witness["row"] in self._rows


class RowCombination(Family):
    """Sums of multiples of rows in which the variables that are projected away cancel.

    These describe the projection of the relaxation. Each row is taken as ``a·x ≤ b`` or ``a·x = b``
    in coprime integers, and only an equation may have a negative multiplier.
    """

    name = "combination"
    formula = "a sum of rows in which the other variables cancel"
    shape = Record({"rows": [{"row": "value", "times": "number"}]})

    def __init__(self, program: Program, kept: Sequence[int]) -> None:
        self._program, self._kept = program, kept
        self._dropped = [j for j in range(len(program.columns)) if j not in kept]
        relaxed = (Inequality, Equation)
        self._rows = {n: row for kind in relaxed for n, row in program.rows if type(row) is kind}

    def _witness(self, multipliers: Sequence[Number]) -> Witness:
        pairs = zip(self._rows, primitive(multipliers), strict=True)
        return {"rows": [{"row": name, "times": times} for name, times in pairs if times]}

    def _sum(self, witness: Witness) -> Inequality:
        terms = [(entry["times"], self._rows[entry["row"]]) for entry in witness["rows"]]
        width = len(self._program.columns)
        left = [sum(times * row.coefficients[j] for times, row in terms) for j in range(width)]
        return Inequality(left, sum(times * row.rhs for times, row in terms))

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        rows = list(self._rows.values())
        signed = len(self._program.relaxation.inequalities)
        units = [[int(i == k) for k in range(len(rows))] for i in range(signed)]
        cancelled = [[row.coefficients[j] for row in rows] for j in self._dropped]
        rays, lines = dual_cone(units, cancelled, len(rows))
        return map(self._witness, [*rays, *lines, *([-y for y in line] for line in lines)])

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        total = self._sum(witness)
        return Inequality([total.coefficients[j] for j in self._kept], total.rhs)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        signs = all(
            entry["row"] in self._rows
            and (entry["times"] >= 0 or isinstance(self._rows[entry["row"]], Equation))
            for entry in witness["rows"]
        )
        return signs and restricted(self._sum(witness), self._kept) is not None

    def _lifted(self, coefficients: Sequence[int]) -> list[int]:
        values = dict(zip(self._kept, coefficients, strict=True))
        return [values.get(j, 0) for j in range(len(self._program.columns))]

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        # By duality, a member defines the facet exactly when the relaxation, within the hull's
        # equations, reaches no further than the facet.
        relaxed = self._program.relaxation
        flat = [
            Equation(self._lifted(e.coefficients), e.rhs) for e in facet.polytope.points.equations
        ]
        system = System(
            relaxed.ambient_dimension, relaxed.inequalities, [*relaxed.equations, *flat]
        )
        optimum = lp.maximise(self._lifted(facet.inequality.coefficients), system)
        if optimum.status == "optimal" and optimum.value == facet.inequality.rhs:
            yield self._witness(optimum.multipliers[: len(self._rows)])


def families_of(program: Program, kept: Sequence[int]) -> list[Family]:
    """Return the bounds, the rows by name, and under a projection their combinations."""
    groups: dict[str, dict[str, Inequality]] = {}
    if tuple(kept) == tuple(every := range(len(program.columns))):
        kept = every  # A range is compared in one step, for each row of a large program.
    for name, row in program.constraints:
        if isinstance(short := restricted(row, kept), Inequality):
            groups.setdefault(family_name(name), {})[name] = short
    families = [VariableBounds(program, kept), *(Rows(*group) for group in groups.items())]
    return (
        [*families, RowCombination(program, kept)] if len(kept) < len(program.columns) else families
    )
