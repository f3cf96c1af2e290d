"""Exact feasibility of ``A·z ≤ b, z ≥ 0`` while rows are being added.

A branching search solves thousands of tiny programs, each its parent with one more row, and most
of them infeasible. `facetlab.geometry.lp` would start afresh and build a certificate each time;
this is the dual simplex method on one tableau, with Edmonds's integer pivoting. Floats only choose
the pivot, towards a solution with a small sum. After `_GUIDED_PIVOTS` the least-index criss-cross
rule takes over, which cannot cycle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix

_GUIDED_PIVOTS = 60
# A pivot subtracts two products of entries, so entries below this cannot overflow.
_MACHINE_SAFE = 2**30
# How far `guided_restriction` came.
_REFUSED, _UNFINISHED, _INFEASIBLE, _FEASIBLE = range(4)

#: `guided_restriction` in machine code.
Kernel = Callable[
    [Matrix, int, Matrix, Matrix, Matrix], tuple[int, int, Matrix, int, Matrix, Matrix]
]
#: A positive multiple of each unknown that is not zero, by position, and at −1 the factor.
Unknowns = dict[int, int]
#: Gives None if it accepts a solution. Otherwise it gives the cases, each some rows, into which the
#: acceptable solutions fall, and that exclude this one.
Branching = Callable[[Unknowns], Iterator[Matrix] | None]


class Tableau(NamedTuple):
    """A feasible basis. Row i says ``scale·basic[i] + entries[i, :-1]·free = entries[i, -1]``.

    Row 0 is the objective. The unknowns z are numbered first, and then each row's slack.
    """

    entries: Matrix
    scale: int
    basic: Matrix
    free: Matrix
    kernel: Kernel | None = None

    @classmethod
    def origin(cls, width: int, kernel: Kernel | None = None) -> Tableau:
        """Return the tableau without rows, for so many unknowns."""
        return cls(np.array([[1] * width + [0]]), 1, np.array([-1]), np.arange(width), kernel)

    def solution(self) -> Unknowns:
        """Return the basic solution."""
        width, pairs = (
            len(self.free),
            zip(self.basic.tolist(), self.entries[:, -1].tolist(), strict=True),
        )
        return dict(sorted([(j, z) for j, z in pairs if z and j < width])) | {-1: self.scale}

    def restricted(self, rows: Matrix, spend: Callable[[int], None]) -> Tableau | None:
        """Return a feasible basis once the rows ``(a, b)`` are added, or None if there is none.

        `spend` is told of the work, in the steps of a budget. It is the same with a kernel.
        """
        entries, scale, basic, free, kernel = self
        if kernel and entries.dtype == rows.dtype == np.int64 and scale < _MACHINE_SAFE:
            state, pivots, *parts = kernel(entries, scale, basic, free, np.ascontiguousarray(rows))
            if state != _REFUSED:
                tableau = Tableau._make([*parts, kernel])
                spend((pivots + (state != _UNFINISHED)) * (5 + tableau.entries.size // 300))
                if state == _UNFINISHED:
                    return _pivoted(tableau, pivots, spend)
                return tableau if state == _FEASIBLE else None
        width, height = len(free), len(basic)
        if height > 1:
            # Each variable's column in the rows: a slack, like the objective, has the zeros.
            padded = np.concatenate([rows, np.zeros((len(rows), 1), dtype=rows.dtype)], axis=1)
            direct = padded[:, np.append(np.where(free < width, free, -1), width)]
            if (linalg.magnitude(direct) + 1) * scale >= _MACHINE_SAFE**2:
                direct = direct.astype(object)
            through = padded[:, np.where(basic < width, basic, -1)]
            rows = direct * scale - linalg.product(through, entries)
        slacks = np.arange(width + height, width + height + len(rows))
        entries, basic = np.concatenate([entries, rows]), np.concatenate([basic, slacks])
        return _pivoted(Tableau(entries, scale, basic, free.copy(), kernel), 0, spend)

    def search(
        self, rows: Matrix, rules: Sequence[Branching], spend: Callable[[int], None], cost: int
    ) -> Unknowns | None:
        """Return a solution of some rows that all rules accept, or None if there is none.

        The search is depth first. Trying the rules on one solution spends `cost` steps.
        """
        stack = [(self, iter([rows]))]
        while stack:
            parent, cases = stack[-1]
            if (case := next(cases, None)) is None:
                stack.pop()
            elif (tableau := parent.restricted(case, spend)) is not None:
                spend(cost)
                solution = tableau.solution()
                if (failed := next(filter(None, (rule(solution) for rule in rules)), None)) is None:
                    return solution
                stack.append((tableau, failed))
        return None


def guided_restriction(
    parent: Matrix, scale: int, old_basic: Matrix, old_free: Matrix, rows: Matrix
) -> tuple[int, int, Matrix, int, Matrix, Matrix]:
    """Do the work of `Tableau.restricted` while its pivots are guided and fit machine integers.

    It returns how far it came, the number of pivots and the tableau. The loops are to be compiled.
    """
    old, last = parent.shape[0], parent.shape[1] - 1
    height, free = old + len(rows), old_free.copy()
    entries, basic = np.empty((height, last + 1), np.int64), np.empty(height, np.int64)
    largest = given = 0
    for i in range(old):
        basic[i] = old_basic[i]
        for j in range(last + 1):
            entries[i, j] = parent[i, j]
            largest = max(largest, abs(parent[i, j]))
    for k in range(len(rows)):
        for j in range(last + 1):
            given = max(given, abs(rows[k, j]))
    if largest >= _MACHINE_SAFE or given >= _MACHINE_SAFE // old:
        return _REFUSED, 0, entries, scale, basic, free
    for k in range(len(rows)):
        new = entries[old + k]
        basic[old + k] = last + old + k
        new[last] = rows[k, last] * scale
        for j in range(last):
            new[j] = 0
            if free[j] < last:
                new[j] = rows[k, free[j]] * scale
        for i in range(1, old):
            if basic[i] < last and rows[k, basic[i]] != 0:
                factor = rows[k, basic[i]]
                for j in range(last + 1):
                    new[j] -= factor * parent[i, j]
    for pivots in range(_GUIDED_PIVOTS):
        row = column = -1
        for i in range(height):
            least = 0
            for j in range(last):
                least = min(least, entries[i, j])
                largest = max(largest, abs(entries[i, j]))
            largest = max(largest, abs(entries[i, last]))
            if i and entries[i, last] < 0:
                if least == 0:
                    return _INFEASIBLE, pivots, entries, scale, basic, free
                if row < 0 or entries[i, last] < entries[row, last]:
                    row = i
        if row < 0 or largest >= _MACHINE_SAFE:
            state = _FEASIBLE if row < 0 else _UNFINISHED
            return state, pivots, entries, scale, basic, free
        best = np.inf
        for j in range(last):
            if entries[row, j] < 0 and entries[0, j] / -entries[row, j] < best:
                best, column = entries[0, j] / -entries[row, j], j
        pivot = -entries[row, column]
        for i in range(height):
            down = entries[i, column]
            if i != row and (down or pivot != scale):
                for j in range(last + 1):
                    value = entries[i, j] * pivot + down * entries[row, j]
                    entries[i, j] = value // scale if value and scale != 1 else value
                entries[i, column] = down
        for j in range(last + 1):
            entries[row, j] = -entries[row, j]
        entries[row, column], scale = -scale, pivot
        basic[row], free[column] = free[column], basic[row]
    return _UNFINISHED, _GUIDED_PIVOTS, entries, scale, basic, free


def _pivoted(start: Tableau, done: int, spend: Callable[[int], None]) -> Tableau | None:
    entries, scale, basic, free, kernel = start
    for pivots in count(done):
        spend(5 + entries.size // (20 if entries.dtype == object else 300))
        short = (entries[1:, -1] < 0).nonzero()[0] + 1
        if not len(short):
            break
        rows = entries[short]
        helps = rows[:, :-1] < 0
        if not helps.any(axis=1).all():
            return None
        if entries.dtype != object and abs(entries).max() >= _MACHINE_SAFE:
            entries = entries.astype(object)
        guided = pivots < _GUIDED_PIVOTS
        choice = (rows[:, -1] if guided else basic[short]).argmin()
        row, columns = short[choice], helps[choice].nonzero()[0]
        ranks = entries[0][columns] / -entries[row][columns] if guided else free[columns]
        column = columns[ranks.argmin()]
        across, down = entries[row], entries[:, column]
        pivot = -int(across[column])
        entries = entries * pivot + down[:, None] * across
        if scale != 1:
            entries //= scale
        entries[row], entries[:, column] = -across, down
        entries[row, column] = -scale
        scale = pivot
        basic[row], free[column] = free[column], basic[row]
    return Tableau(np.ascontiguousarray(entries), scale, basic, free, kernel)
