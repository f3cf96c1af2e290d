"""The two ways to a best solution: a model's formulation, or its own method."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from facetlab.core.formulation import Formulation
from facetlab.core.instance import Instance
from facetlab.core.listing import exact_vector, model_rays, spelt_out
from facetlab.core.model import Model
from facetlab.errors import InputError
from facetlab.geometry.points import Point, exact_point
from facetlab.geometry.rows import Equation, Inequality, Number, dot, primitive
from facetlab.geometry.source import Face
from facetlab.solving.facts import Fact
from facetlab.solving.solver import Answer, Solver

_TAME = 10**7
_ROUNDS = 40


class Optimiser(Protocol):
    """What an oracle asks: the most of ``gains·x`` on a face, or any value above a threshold."""

    def __call__(
        self, gains: Sequence[int], on: Face, *, above: Number | None, start: Point | None
    ) -> Answer: ...


class ByFormulation:
    """Branch-and-cut."""

    def __init__(self, formulation: Formulation) -> None:
        self._solver = Solver(formulation, brisk=True)

    def __call__(
        self, gains: Sequence[int], on: Face, *, above: Number | None, start: Point | None
    ) -> Answer:
        rows = [Equation(row.coefficients, row.rhs) for row in on]
        starts = [] if start is None else [start]
        return self._solver.maximise(gains, rows=rows, better_than=above, starts=starts)


def has_method(model: Model) -> bool:
    """Say whether a model defines `best_solution`."""
    return type(model).best_solution is not Model.best_solution


class ByMethod:
    """A model's `best_solution`. It is kept to a face by a growing reward for the face's rows."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._rays = instance, list(map(exact_point, model_rays(instance)))

    def _best(self, gains: Sequence[int]) -> Point | None:
        instance, model = self._instance, self._instance.model
        given: object = model.best_solution(instance, tuple(gains))
        if given is None:
            return None
        place = f"The method best_solution of the model {model.name}"
        point = exact_vector(given, instance, f"{place} returns")
        has_predicate = type(model).is_feasible is not Model.is_feasible
        if has_predicate and not model.is_feasible(instance, point):
            shown = spelt_out(instance, point)
            raise InputError(f"{place} returns a point that is not feasible: {shown}.")
        return point

    def __call__(
        self, gains: Sequence[int], on: Face, *, above: Number | None, start: Point | None
    ) -> Answer:
        whole = Inequality([0] * len(gains), 0)
        face, found = Fact(whole, tuple(on)).face or whole, list[Point]()
        if start is None:
            start = self._best(face.coefficients)
            found += [] if start is None else [start]
            if start is None or face.slack(start):
                return Answer("infeasible", tuple(found))
        reward = 1 + sum(map(abs, gains))
        for _ in range(_ROUNDS):
            pairs = zip(gains, face.coefficients, strict=True)
            objective = [gain + reward * a for gain, a in pairs]
            rising = [ray for ray in self._rays if dot(objective, ray) > 0]
            for ray in (ray for ray in rising if not dot(face.coefficients, ray)):
                return Answer("unbounded", (*found, start), ray=primitive([*ray, 1])[:-1])
            point = None if rising else self._best(objective)
            if not rising and (point is None or dot(objective, point) < dot(objective, start)):
                raise InputError(
                    f"The method best_solution of the model {self._instance.model.name} returns "
                    "a solution that is worse than a known one; it must return a best one."
                )
            found += [] if point is None else [point]
            if point is not None and not face.slack(point):
                value, largest = dot(gains, point), max(map(abs, objective), default=0)
                tame = self._instance.model.solves_exactly or largest <= _TAME
                answer = Answer("optimal", tuple(found), value, reliable=tame)
                if above is None:
                    return answer
                return replace(answer, status="found" if value > above else "infeasible")
            reward *= 16
        return Answer("stopped", tuple(found), reason="The model's method stays off the face.")
