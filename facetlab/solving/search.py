"""The state of one maximisation: what is asked, the checked solutions, and the bounds."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import inf
from time import monotonic
from typing import Literal

import numpy as np

from facetlab.core.family import Floats
from facetlab.core.formulation import Formulation, Presolved, SparseRow
from facetlab.errors import FacetlabError
from facetlab.geometry.rows import Number, Vector, dot, exact
from facetlab.runtime import progress
from facetlab.solving.exact import has_predicate

Status = Literal["optimal", "infeasible", "unbounded", "stopped", "found"]


class Search:
    """The most of ``gains·x`` over a formulation and some more rows."""

    def __init__(
        self,
        formulation: Formulation,
        gains: Sequence[Number],
        rows: Sequence[SparseRow],
        threshold: Number | None,
        time_limit: float | None,
        node_limit: int | None,
    ) -> None:
        self.formulation, self.gains, self.rows = formulation, list(map(exact, gains)), rows
        self.threshold, self.time_limit, self.node_limit = threshold, time_limit, node_limit
        self.deadline = inf if time_limit is None else monotonic() + time_limit
        #: Turns a value into that of the objective which the user asked about.
        self.shown: Callable[[float], float] = float
        self.status: Status = "stopped"
        self.best: Vector | None = None
        self.value: Number | None = None
        self.ray: tuple[int, ...] | None = None
        self.bound: float | None = None
        self.root_bound: float | None = None
        self.nodes = 0
        self.cuts: Counter[str] = Counter()
        self.reliable, self.interrupted, self.reason = True, False, ""
        self._values: dict[Vector, Number] = {}

    @property
    def is_satisfied(self) -> bool:
        """Whether a solution above the threshold is known."""
        return self.threshold is not None and self.value is not None and self.value > self.threshold

    def keep(self, point: Vector) -> bool:
        """Record a point of the model if it keeps the rows, and say whether it is the new best."""
        if point in self._values or not all(row.holds(point) for row in self.rows):
            return False
        value = self._values[point] = exact(dot(point, self.gains))
        if self.value is not None and value <= self.value:
            return False
        self.best, self.value = point, value
        return True

    def ranked(self) -> tuple[Vector, ...]:
        """Return the solutions, the best first."""
        return tuple(sorted(self._values, key=self._values.__getitem__, reverse=True))

    @cached_property
    def _floats(self) -> Floats:
        largest = max(max(self.gains, default=0), -min(self.gains, default=0)) or 1
        return np.array([float(gain / largest) for gain in self.gains])

    def try_heuristic(self, guide: Floats | None) -> bool:
        """Run the formulation's heuristic, and say whether it improved on the best solution."""
        improved = False
        for guess in self.formulation.heuristic(self._floats, guide):
            point = tuple(map(int, guess))
            if self.value is None or dot(point, self.gains) > self.value:
                improved |= self._is_feasible(point) and self.keep(point)
            if self.is_satisfied or monotonic() > self.deadline:
                break
        return improved

    def _is_feasible(self, point: tuple[int, ...]) -> bool:
        formulation, instance = self.formulation, self.formulation.instance
        if has_predicate(formulation):
            return instance.model.is_feasible(instance, point)
        is_whole = len(formulation.columns) == len(point)
        return is_whole and formulation.satisfies(point) and not formulation.violated(point)

    def tighten(self, bound: float | None) -> None:
        """Record that no solution is better than a value."""
        if bound is not None:
            self.bound = bound if self.bound is None else min(bound, self.bound)

    def report(self, best: float | None, bound: float | None, nodes: int) -> None:
        """Tell the listener where the search stands."""
        values = [float(value) for value in (best, self.value) if value is not None]
        known = {"best": max(values, default=None), "bound": bound}
        parts = [f"{name} {self.shown(x):.8g}, " for name, x in known.items() if x is not None]
        progress.report(f"branch-and-cut, {''.join(parts)}nodes", self.nodes + nodes)

    def stop(self, reason: str) -> None:
        """End the search without a verdict."""
        self.status, self.reason = "stopped", reason

    def on(self, presolved: Presolved) -> "Search":
        """Return the same search on a reduced problem."""
        threshold = None if self.threshold is None else self.threshold - presolved.offset
        inner = Search(
            presolved.formulation, presolved.gains, (), threshold, self.time_limit, self.node_limit
        )
        inner.deadline = self.deadline
        inner.shown = lambda value: self.shown(value + float(presolved.offset))
        return inner

    def take_over(self, inner: "Search", presolved: Presolved) -> None:
        """Take what the search on a reduced problem found, and check it against the model."""
        if inner.best is not None:
            point = tuple(map(int, presolved.restore(inner.best)))
            promised = dot(inner.best, inner.gains) + presolved.offset
            if not self._is_feasible(point) or dot(point, self.gains) < promised:
                name = self.formulation.instance.model.name
                raise FacetlabError(f"A reduction of the model {name} gave a wrong solution.")
            self.keep(point)
        self.status, self.reason, self.reliable = inner.status, inner.reason, inner.reliable
        self.nodes, self.cuts = inner.nodes, inner.cuts
        self.bound, self.root_bound = (
            None if bound is None else bound + float(presolved.offset)
            for bound in (inner.bound, inner.root_bound)
        )
