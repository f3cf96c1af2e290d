"""The gap of an instance's own objective, and which of the missing orbits close it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from facetlab.classify.result import Orbit, Result
from facetlab.core.formulation import Formulation
from facetlab.discovery.relaxation import Relaxation, bounded, greatest
from facetlab.geometry.lp import Optimum
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.rows import Equation, Inequality, Number, exact
from facetlab.json_types import JsonObject
from facetlab.runtime import progress


@dataclass(frozen=True)
class Tightening:
    """The relaxation's `bound` once an orbit is added, and the share of the gap that is `closed`.

    Without an orbit, it is the hull's equations that are added.
    """

    orbit: Orbit | None
    bound: Number
    closed: Number

    def to_json(self) -> JsonObject:
        """Return the orbit's own keys, or else a `text` for the equations, and the two numbers."""
        added = self.orbit.to_json() if self.orbit else {"text": "the hull's equations"}
        return added | {"bound": number_to_json(self.bound), "closed": number_to_json(self.closed)}


@dataclass(frozen=True, kw_only=True)
class ObjectiveGap:
    """An objective's value over the relaxation and over the points. None means unbounded."""

    sense: str
    #: Whether the relaxation is a program's own, and not the model's base.
    is_program: bool
    relaxation: Number | None
    optimum: Number | None
    #: Each orbit that improves the bound when it is added alone, the best first.
    alone: tuple[Tightening, ...] = ()
    #: Orbits that are added one after another, each the best at its turn, to reach the optimum.
    in_turn: tuple[Tightening, ...] = ()

    def to_json(self) -> JsonObject:
        """Return the entry ``objective`` of a report's gaps."""
        values = {"relaxation": self.relaxation, "optimum": self.optimum}
        return {
            "sense": self.sense,
            **{key: None if z is None else number_to_json(z) for key, z in values.items()},
            "orbits": [entry.to_json() for entry in self.alone],
            "in_turn": [entry.to_json() for entry in self.in_turn],
        }


def _program_relaxation(program: Formulation) -> Relaxation:
    width = len(program.columns)
    rows = [row.dense(width) for row in program.rows]
    for j, column in enumerate(program.columns):
        ends = ((-1, column.lower), (1, column.upper))
        rows += [Inequality.sparse(width, {j: s}, s * end) for s, end in ends if end is not None]
    inequalities = [row for row in rows if isinstance(row, Inequality)]
    return Relaxation(width, inequalities, [row for row in rows if isinstance(row, Equation)])


def objective_gap(result: Result, base: Sequence[Inequality]) -> ObjectiveGap | None:
    """Return the gap of a result's objective over the `base` rows, or over a program's own."""
    instance, width = result.instance, len(result.variables)
    objective = instance.objective
    if objective is None or not any(objective.coefficients) or result.dimension < 0:
        return None
    program = instance.model.formulation(instance)
    is_program = program is not None and program.is_definition and not program.lazy
    system = _program_relaxation(program) if program and is_program else bounded(result, base)[0]
    sign = 1 if objective.sense == "max" else -1
    gains = [sign * a for a in objective.coefficients]
    best, loose = greatest(result.polytope.points, gains), system.maximum(gains)

    def shown(value: Number) -> Number:
        return exact(sign * value + objective.constant)

    optimum = None if best is None else shown(best)
    if best is None or loose.status != "optimal":
        return ObjectiveGap(
            sense=objective.sense, is_program=is_program, relaxation=None, optimum=optimum
        )
    halves = [
        half(row.coefficients, row.rhs)
        for row in result.equations
        for half in (Inequality, Inequality.at_least)
    ]
    groups = [(None, halves), *((orbit, list(result.members(orbit))) for orbit in result.orbits)]
    missing = [(orbit, rows, Relaxation(width, rows, ())) for orbit, rows in groups if rows]

    def trials(start: Relaxation, at: Optimum) -> list[tuple[Tightening, Relaxation, Optimum]]:
        """Return what each orbit does that cuts off the optimal point; no other has any effect."""
        found = []
        for done, (orbit, rows, own) in enumerate(missing):
            progress.report("measuring the objective's gap", done, len(missing))
            if own.cuts(at.point[:width]):
                tighter = start.with_rows(rows)
                reached = tighter.maximum(gains)
                closed = exact(Fraction(loose.value - reached.value, loose.value - best))
                found.append((Tightening(orbit, shown(reached.value), closed), tighter, reached))
        return sorted(found, key=lambda entry: -entry[0].closed)

    first = trials(system, loose) if loose.value > best else []
    in_turn, ranked = [], first
    while ranked:
        step, system, reached = ranked[0]
        in_turn.append(step)
        ranked = trials(system, reached) if reached.value > best else []
    return ObjectiveGap(
        sense=objective.sense,
        is_program=is_program,
        relaxation=shown(loose.value),
        optimum=optimum,
        alone=tuple(step for step, _, _ in first if step.closed),
        in_turn=tuple(in_turn),
    )
