"""Truncating the coefficients of a row on 0/1 points, and the rows that truncate to a given facet.

Any row for a facet is, up to scale, its normal form plus multiples μ of the polytope's equations;
call it ``c·x ≥ c₀``. Truncation keeps the negative coefficients, and so keeps the cap
``T = c₀ − Σ min(c_e, 0)``. Hence ``α·x ≥ α₀`` truncates to c exactly when ``α = c + d`` with d ≥ 0,
no c_e exceeds max(T, 0), and d_e > 0 only where c_e equals it. Without equations c is known, and
all of this is linear. With them the last two conditions are left to branching.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.rows import Equation, Inequality
from facetlab.geometry.tableau import Tableau, Unknowns


def truncate(inequality: Inequality) -> Inequality:
    """Return an inequality on 0/1 points, with its coefficients cut down as far as is valid.

    Written as ``α·x ≥ α₀``, no coefficient needs to exceed α₀ less the negative ones.

    >>> truncate(Inequality.at_least([1, 2, 1, -1], 0)) == Inequality.at_least([1, 1, 1, -1], 0)
    True
    """
    row, rhs = inequality.coefficients, inequality.rhs
    least = min(0, rhs - sum([c for c in row if c > 0]))
    return Inequality([c if c > least else least for c in row], rhs)


class SignRange(NamedTuple):
    """The variables whose coefficient α may be positive or negative, and has to be."""

    may_rise: int
    may_fall: int
    must_rise: int
    must_fall: int
    #: The variables where truncation may have lowered it.
    capped: int
    #: Whether the facet is known to be no bound.
    binds: bool


def _mask(positions: Iterable[int]) -> int:
    return sum(1 << position for position in positions)


class FixedTarget:
    """The conditions of a facet without equations, on the unknowns d_e at the cap.

    An affine form in the unknowns is a row ``(a, b)`` that stands for ``a·z − b``, so that
    "form ≤ 0" is the row itself.
    """

    def __init__(self, facet: Inequality, *, truncated: bool) -> None:
        self._row, rise, fall, capped = facet, 0, 0, 0
        least = min(0, facet.rhs - sum([c for c in facet.coefficients if c > 0]))
        for e, c in enumerate(facet.coefficients):
            if c < 0:
                rise |= 1 << e
            elif c:
                fall |= 1 << e
            if c == least and truncated:
                capped |= 1 << e
        self._capped, binds = capped, (rise | fall).bit_count() > 1
        #: The signs that α can have; None if no row truncates to the facet.
        self.signs: SignRange | None = None
        if not truncated or min(facet.coefficients) >= least:
            self.signs = SignRange(rise | capped, fall, rise, fall, capped, binds)

    @cached_property
    def alpha(self) -> Matrix:
        """The forms α_e, and last α₀."""
        own = (*self._row.coefficients, self._row.rhs)
        capped = [e for e in range(len(own)) if self._capped >> e & 1]
        forms = [[int(e == other) for other in capped] + [c] for e, c in enumerate(own)]
        return linalg.integer_matrix(forms, len(capped) + 1)

    @property
    def rows(self) -> Matrix:
        """The rows that always hold: none."""
        return self.alpha[:0]

    def branches(self, values: Unknowns, first: int) -> Iterator[Matrix] | None:
        """Return None, as every choice of the unknowns truncates to the facet."""
        return None


class LooseTarget:
    """The same with equations, on the unknowns μ⁺, μ⁻, the bounds n_e ≥ −c_e, and d."""

    def __init__(
        self,
        facet: Inequality,
        hull: Sequence[Equation],
        spend: Callable[[int], None],
        *,
        truncated: bool,
    ) -> None:
        size, rows = len(facet.coefficients), [(*r.coefficients, r.rhs) for r in (*hull, facet)]
        numbers = linalg.integer_matrix(rows, size + 1).T
        equations, own = numbers[:, :-1], numbers[:, -1:]
        #: The variables whose coefficient depends on μ.
        self._loose = np.flatnonzero(equations[:-1].any(axis=1)).tolist() if truncated else []
        spare = len(self._loose) + (size if truncated else 0)
        #: The forms c_e, and last c₀.
        self._c = np.hstack([equations, -equations, np.zeros((size + 1, spare), int), own])
        self._width = self._c.shape[1] - 1
        unknowns = np.eye(self._width + 1, dtype=int)[2 * equations.shape[1] : -1]
        bounds, self._d = unknowns[: len(self._loose)], unknowns[len(self._loose) :]
        #: The forms α_e, and last α₀; and the rows that always hold.
        self.alpha, self.rows = self._c.copy(), -self._c[self._loose] - bounds
        self._negative = [e for e in range(size) if e not in self._loose and own[e, 0] > 0]
        self._cap = self._c[-1] - self._c[self._negative].sum(axis=0) + bounds.sum(axis=0)
        # The equations are in echelon form, so they have x_e = 0 as a row if it holds.
        alone = (row for row in hull if sum(map(abs, row.coefficients)) + abs(row.rhs) == 1)
        self._never_cut = {linalg.pivot(row.coefficients) for row in alone}
        capped = [e for e in range(size) if truncated and self._can_be_capped(e, spend)]
        if capped:
            self.alpha[capped] += self._d[capped]
        forms = np.hstack([self.alpha[:-1, :-1], -self.alpha[:-1, -1:]])
        tests = forms.max(axis=1) > 0, forms.min(axis=1) < 0, forms[:, -1] > 0, forms[:, -1] < 0
        rise, fall, up, down = (_mask(np.flatnonzero(test).tolist()) for test in tests)
        #: The signs that α can have, whatever the unknowns are.
        self.signs = SignRange(rise, fall, up & ~fall, down & ~rise, _mask(capped), binds=False)

    def _at_cap(self, e: int) -> Matrix:
        return np.vstack([self._cap - self._c[e], -self._c[e]])

    def _can_be_capped(self, e: int, spend: Callable[[int], None]) -> bool:
        rows = np.vstack([self.rows, self._at_cap(e)])
        return Tableau.origin(self._width).restricted(rows, spend) is not None

    def branches(self, values: Unknowns, first: int) -> Iterator[Matrix] | None:
        """Return None if α truncates to c, or else cases that exclude these values.

        The target's unknowns start at the position `first`.
        """
        if not self._loose:
            return None
        own = [values.get(first + j, 0) for j in range(self._width)]
        solution = linalg.integer_matrix([[*own, -values[-1]]], self._width + 1)[0]
        *c, c0 = linalg.product(self._c, solution).tolist()
        cap = max(0, c0 - sum(value for value in c if value < 0))
        for e, excess in enumerate(linalg.product(self._d, solution).tolist()):
            if c[e] < cap and excess:
                return iter([self._d[e : e + 1], self._at_cap(e)])
            if c[e] > cap and e not in self._never_cut:
                return self._within_cap(e)
        return None

    def _within_cap(self, e: int) -> Iterator[Matrix]:
        """Yield the cases of ``c_e ≤ max(T, 0)``; T is the largest c₀ − c(N) over sets N."""
        yield self._c[e : e + 1]
        sets = (combinations(self._loose, size) for size in range(len(self._loose) + 1))
        for negative in chain.from_iterable(sets):
            cap = self._c[-1] - self._c[[*self._negative, *negative]].sum(axis=0)
            yield (self._c[e] - cap)[None, :]
