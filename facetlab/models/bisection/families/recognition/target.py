"""The rows ``α·x ≥ α₀`` that give one facet, before or after truncation, as linear conditions.

Any row for a facet is, up to scale, its normal form plus multiples μ of the polytope's equations;
call it ``c·x ≥ c₀``. Lemma 3 keeps the negative coefficients, and so keeps the cap
``T = c₀ − Σ min(c_e, 0)``. Hence α truncates to c exactly when ``α = c + d`` with d ≥ 0, no c_e
exceeds max(T, 0), and d_e > 0 only where c_e equals it. Without equations c is known, and all of
this is linear. With them the last two conditions are left to branching.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from facetlab.core.family import Budget
from facetlab.core.polytope import Facet
from facetlab.geometry import linalg
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.tableau import Tableau, Unknowns
from facetlab.graphs.masks import mask_of, subsets
from facetlab.models.bisection.families.recognition.screen import SignRange


class FixedTarget:
    """The conditions of a facet without equations, on the unknowns d_e of the edges at the cap.

    An affine form in the unknowns is a row ``(a, b)`` that stands for ``a·z − b``, so that
    "form ≤ 0" is the row itself.
    """

    def __init__(self, facet: Facet, *, truncated: bool) -> None:
        self._row, row = facet.inequality, facet.inequality.coefficients
        least = min(0, self._row.rhs - sum([c for c in row if c > 0]))
        rise = fall = 0
        for e, c in enumerate(row):
            rise, fall = rise | (c < 0) << e, fall | (c > 0) << e
        self._capped = [e for e, c in enumerate(row) if c == least] if truncated else []
        capped, binds = mask_of(self._capped), (rise | fall).bit_count() > 1
        #: The signs that α can have; None if no row truncates to the facet.
        self.signs: SignRange | None = None
        if not truncated or min(row) >= least:
            self.signs = SignRange(rise | capped, fall, rise, fall, capped, binds)

    @cached_property
    def alpha(self) -> Matrix:
        """The forms α_e, and last α₀."""
        own = enumerate((*self._row.coefficients, self._row.rhs))
        forms = [[int(e == capped) for capped in self._capped] + [c] for e, c in own]
        return linalg.integer_matrix(forms, len(self._capped) + 1)


class LooseTarget:
    """The same with equations, on the unknowns μ⁺, μ⁻, the bounds n_e ≥ −c_e, and d."""

    def __init__(self, facet: Facet, budget: Budget, *, truncated: bool) -> None:
        points, size = facet.polytope.points, len(facet.instance.edges)
        rows = [(*row.coefficients, row.rhs) for row in (*points.equations, facet.inequality)]
        numbers = linalg.integer_matrix(rows, size + 1).T
        equations, own = numbers[:, :-1], numbers[:, -1:]
        #: The edges whose coefficient depends on μ.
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
        alone = (
            row for row in points.equations if sum(map(abs, row.coefficients)) + abs(row.rhs) == 1
        )
        self._never_cut = {linalg.pivot(row.coefficients) for row in alone}
        capped = [e for e in range(size) if truncated and self._can_be_capped(e, budget)]
        if capped:
            self.alpha[capped] += self._d[capped]
        forms = np.hstack([self.alpha[:-1, :-1], -self.alpha[:-1, -1:]])
        tests = forms.max(axis=1) > 0, forms.min(axis=1) < 0, forms[:, -1] > 0, forms[:, -1] < 0
        rise, fall, up, down = (mask_of(np.flatnonzero(test).tolist()) for test in tests)
        #: The signs that α can have, whatever the unknowns are.
        self.signs = SignRange(rise, fall, up & ~fall, down & ~rise, mask_of(capped), binds=False)

    def _at_cap(self, e: int) -> Matrix:
        return np.vstack([self._cap - self._c[e], -self._c[e]])

    def _can_be_capped(self, e: int, budget: Budget) -> bool:
        rows = np.vstack([self.rows, self._at_cap(e)])
        return Tableau.origin(self._width).restricted(rows, budget.spend) is not None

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
        """Yield the cases of ``c_e ≤ max(T, 0)``; T is the largest c₀ − c(N) over edge sets N."""
        yield self._c[e : e + 1]
        for negative in subsets(self._loose):
            cap = self._c[-1] - self._c[[*self._negative, *negative]].sum(axis=0)
            yield (self._c[e] - cap)[None, :]
