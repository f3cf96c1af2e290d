"""A node's linear relaxation, solved in floats, and the exact multipliers that close the node."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from math import gcd, inf, lcm
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from facetlab.core.family import TOLERANCE, Floats, SearchCut
from facetlab.core.formulation import SparseRow
from facetlab.geometry import lp
from facetlab.geometry.polyhedron import System
from facetlab.geometry.program import Column
from facetlab.geometry.rows import Equation, Inequality, Number, primitive

# Common denominators that keep a certificate short, and then one that loses next to nothing.
_SCALES = (1, 12, 55440)
_FINE_SCALE = 2**36
_MOST_EXACT_ENTRIES = 200_000
_FLOAT_SAFE = 2**50


R = TypeVar("R")


class Leaf(NamedTuple, Generic[R]):
    """Rows, or their positions, and their multipliers, which end with their denominator."""

    rows: tuple[R, ...]
    multipliers: tuple[int, ...]
    #: Whether they add up to a contradiction, and not to the row that is being proved.
    empty: bool


def _float(bound: Number | None, infinite: float) -> float:
    return infinite if bound is None or max(bound, -bound) > _FLOAT_SAFE else float(bound)


class LeafProgram:
    """Some rows within the bounds of the current node, in HiGHS."""

    def __init__(self, columns: Sequence[Column], rows: Sequence[SparseRow]) -> None:
        import highspy

        self._statuses = highspy.HighsModelStatus
        self._highs = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
            self._highs.setOptionValue(option, value)
        self._columns = list(columns)
        lower = np.array([_float(column.lower, -inf) for column in columns])
        upper = np.array([_float(column.upper, inf) for column in columns])
        self._highs.addVars(len(columns), lower, upper)
        self._rows: list[SparseRow] = []
        self._undo: list[tuple[int, Column]] = []
        self._target, self._step = SparseRow((), (), 0), 0
        #: The optimum of the last `solve`.
        self.value = inf
        self.add(rows)

    def add(self, rows: Sequence[SparseRow]) -> None:
        """Take in some rows. One whose numbers are too large for floats is left out."""
        for row in rows:
            if max(map(abs, (*row.coefficients, row.rhs))) <= _FLOAT_SAFE:
                places, values = np.array(row.columns, np.int32), np.array(row.coefficients, float)
                lower = row.rhs if row.is_equation else -inf
                self._highs.addRow(lower, row.rhs, len(places), places, values)
                # HiGHS refuses a row that it finds unusable.
                self._rows += [row] * (self._highs.getNumRow() - len(self._rows))

    @contextmanager
    def aimed_at(self, target: SparseRow, face: SparseRow | None) -> Iterator[None]:
        """Maximise the left side of a row, within a face, until the block ends."""
        if max(map(abs, (*target.coefficients, target.rhs))) > _FLOAT_SAFE:
            raise SearchCut("The row's numbers are too large for floats.")
        costs, place = np.zeros(len(self._columns)), len(self._rows)
        costs[list(target.columns)] = [-a for a in target.coefficients]
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
        whole = all(self._columns[j].integer for j in target.columns)
        # On integer columns, the left side is a multiple of this.
        self._target, self._step = target, gcd(*target.coefficients) if whole else 0
        self.add([] if face is None else [face])
        try:
            yield
        finally:
            self.unwind(0)
            if self._rows[place : place + 1] == [face]:
                self._highs.deleteRows(1, np.array([place], np.int32))
                del self._rows[place]

    def restrict(self, column: int, at: int, *, above: bool) -> None:
        """Go down a branch."""
        old = self._columns[column]
        self._undo.append((column, old))
        self._set(column, old._replace(lower=at + 1) if above else old._replace(upper=at))

    def unwind(self, depth: int) -> None:
        """Go back up to a depth."""
        while len(self._undo) > depth:
            self._set(*self._undo.pop())

    def _set(self, column: int, new: Column) -> None:
        self._columns[column] = new
        self._highs.changeColBounds(column, _float(new.lower, -inf), _float(new.upper, inf))

    def solve(self) -> Leaf[SparseRow] | Floats:
        """Return the leaf that closes the node, or else the relaxation's optimum."""
        highs, statuses = self._highs, self._statuses
        branched = [self._columns[j] for j, _ in self._undo[-1:]]
        if any(map(_is_crossed, branched or self._columns)):
            self.value = -inf
            return Leaf((), (1,), True)
        highs.run()
        if highs.getModelStatus() not in (statuses.kOptimal, statuses.kInfeasible):
            highs.clearSolver()
            highs.run()
        if highs.getModelStatus() == statuses.kInfeasible:
            self.value, (_, has_ray, ray) = -inf, highs.getDualRay()
            largest = float(np.abs(ray).max(initial=0)) if has_ray else 0
            weights = -np.asarray(ray) / largest if largest else np.zeros(len(self._rows))
            if leaf := self._closed(weights, empty=True):
                return leaf
        if highs.getModelStatus() != statuses.kOptimal:
            raise SearchCut("The relaxation has no optimum, and no exact proof of being empty.")
        solution, self.value = highs.getSolution(), -highs.getObjectiveValue()
        rhs, step = self._target.rhs, self._step
        margin = TOLERANCE * max(1, abs(rhs) / 1000)
        reach = (rhs // step + 1) * step - margin if step else rhs + margin
        if self.value < reach and (leaf := self._closed(-np.array(solution.row_dual), empty=False)):
            return leaf
        return np.array(solution.col_value)

    def _closed(self, weights: Floats, *, empty: bool) -> Leaf[SparseRow] | None:
        """Return a leaf with multipliers near some floats, if one passes the exact test."""
        used = [
            i
            for i in np.flatnonzero(np.abs(weights) > 1e-11).tolist()
            if weights[i] > 0 or self._rows[i].is_equation
        ]
        rows = [self._rows[i] for i in used]
        for multipliers in self._guesses(rows, weights[used], empty):
            if self._suffices(rows, multipliers, empty):
                kept = [i for i in range(len(rows)) if multipliers[i]]
                numbers = primitive([*(multipliers[i] for i in kept), multipliers[-1]])
                return Leaf(tuple(rows[i] for i in kept), numbers, empty)
        # The ray may be wrong or missing, so a contradiction is sought among all the rows too.
        if empty and len(rows) < len(self._rows):
            return self._closed(np.ones(len(self._rows)), empty=True)
        return None

    def _guesses(
        self, rows: Sequence[SparseRow], weights: Floats, empty: bool
    ) -> Iterator[Sequence[int]]:
        for scale in (*_SCALES, _FINE_SCALE):
            rounded = np.rint(weights * scale)
            if scale == _FINE_SCALE or np.abs(rounded - weights * scale).max(initial=0) < 1e-5:
                yield [*map(int, rounded.tolist()), scale]
        near = [Fraction(weight).limit_denominator(10**6) for weight in weights.tolist()]
        if lcm(*(weight.denominator for weight in near)) < 2**64:
            yield primitive([*near, 1])
        yield from self._exactly(rows, empty)

    def _exactly(self, rows: Sequence[SparseRow], empty: bool) -> Iterator[Sequence[int]]:
        """Yield the multipliers of the exact linear program on some rows and the bounds."""
        columns = sorted({j for row in (*rows, self._target) for j in row.columns})
        width = len(columns) + 1
        if width * (len(rows) + 2 * width) > _MOST_EXACT_ENTRIES:
            return
        place = {j: at for at, j in enumerate(columns)}

        def dense(
            terms: Iterator[tuple[int, int]] | list[tuple[int, int]], spare: int
        ) -> list[int]:
            numbers = [0] * (width - 1) + [spare]
            for j, a in terms:
                numbers[place[j]] = a
            return numbers

        # For a contradiction, the last variable tightens every row as far as a point remains.
        sides = [(at, s) for at, row in enumerate(rows) for s in (1, -1)[: 1 + row.is_equation]]
        system = [
            Inequality([s * a for a in dense(rows[at].terms, s)], s * rows[at].rhs)
            for at, s in sides
        ]
        for j in columns:
            _, lower, upper, _ = self._columns[j]
            system += [Inequality.at_least(dense([(j, 1)], 0), lower)] if lower is not None else []
            system += [Inequality(dense([(j, 1)], 0), upper)] if upper is not None else []
        spare = dense([], 1)
        best = lp.maximise(
            spare if empty else dense(self._target.terms, 0),
            System(width, [*system, Inequality(spare, 0)], [] if empty else [Equation(spare, 0)]),
        )
        if best.status == "optimal":
            weights: list[Number] = [0] * len(rows)
            for (at, side), weight in zip(sides, best.multipliers, strict=False):
                weights[at] += side * weight
            yield primitive([*weights, 1])

    def _suffices(self, rows: Sequence[SparseRow], multipliers: Sequence[int], empty: bool) -> bool:
        """Say, in exact arithmetic, whether the rows and the node's bounds close the node."""
        scale, target = multipliers[-1], self._target
        left = {} if empty else {j: scale * a for j, a in target.terms}
        most: Number = 0
        for row, weight in zip(rows, multipliers, strict=False):
            if weight < 0 and not row.is_equation:
                return False
            most += weight * row.rhs
            for j, a in row.terms:
                left[j] = left.get(j, 0) - weight * a
        for j, a in left.items():
            if a:
                bound = self._columns[j].upper if a > 0 else self._columns[j].lower
                if bound is None:
                    return False
                most += a * bound
        if empty:
            return most < 0
        if self._step:
            return most // (scale * self._step) * self._step <= target.rhs
        return most <= scale * target.rhs


def _is_crossed(column: Column) -> bool:
    return column.lower is not None and column.upper is not None and column.lower > column.upper
