"""The search for a member of one `Variant` that defines a facet.

A member of a simpler variant is a member of this one too, so the simpler ones go first, and each
answer is kept. Otherwise `screen` leaves a few roots, each with its `Multipliers`. Each variant has
a budget of its own, so no verdict depends on which families were asked before.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain

import numpy as np

from facetlab.core import Budget, Facet, SearchCut
from facetlab.geometry import FixedTarget, LooseTarget, SignRange, truncate
from facetlab.graphs import PathKind

from ...terms.walks import Variant, WalkSum
from .multipliers import Multipliers
from .pieces import Root, Screened, screen_of

_SPARE_STEPS = 1000
_FEW_PIECES = 100


def _in_order(roots: list[Root]) -> Iterator[Root]:
    """Yield the roots, those with the fewest pieces first.

    Few tight cuts leave thousands of walks, and then the short ones are tried alone beforehand.
    """
    many = []
    for root in sorted(roots, key=lambda root: len(root.pieces)):
        if len(root.pieces) > 2 * _FEW_PIECES:
            many.append(root)
            sizes = [up.bit_count() + 2 * down.bit_count() for up, down, *_ in root.pieces.tolist()]
            root = root._replace(pieces=root.pieces[np.argsort(sizes, kind="stable")[:_FEW_PIECES]])
        yield root
    yield from many


@cache
def _simpler(variant: Variant) -> list[Variant]:
    """Return the variants that do one thing less."""
    found = [variant._replace(truncated=False), variant._replace(reduced=False)]
    if not (variant.odd or variant.reduced) and (variant.paths == "walks" or not variant.truncated):
        found.append(variant._replace(paths="tree" if variant.paths == "walks" else "star"))
    return [other for other in found if other != variant]


def _on_weights(programs: Iterable[Multipliers], budget: Budget) -> WalkSum | None:
    return next(filter(None, (program.with_weights(budget) for program in programs)), None)


class _Search:
    """What has been worked out for one facet, with one size of budget."""

    def __init__(self, facet: Facet, steps: int) -> None:
        self.facet, self.steps = facet, steps
        self._is_fixed = not facet.polytope.points.equations
        # The weight inequality needs no cutting planes, and with equal weights it seldom fails.
        self._weights_first = (
            len(set(facet.instance["weight"])) == 1 or not facet.polytope.holds_points
        )
        self._screen = screen_of(facet.polytope)
        self._targets: dict[bool, FixedTarget | LooseTarget] = {}
        self._pieces: dict[tuple[SignRange, str], Screened] = {}
        self._refuted: set[tuple[object, ...]] = set()
        self._answers: dict[Variant, tuple[WalkSum | None, int]] = {}
        #: Whether the widest screen leaves nothing. A row that truncation keeps is its own member,
        #: and a bound has very many.
        self.is_refuted = False
        if self._is_fixed and (signs := self._target(True).signs) and signs.binds:
            self.is_refuted = self._screened(signs, "walks") == ({}, True)

    def _target(self, truncated: bool) -> FixedTarget | LooseTarget:
        if truncated not in self._targets:
            row, equations = self.facet.inequality, self.facet.polytope.points.equations
            self._targets[truncated] = (
                LooseTarget(row, equations, Budget(self.steps).spend, truncated=truncated)
                if equations
                else FixedTarget(row, truncated=truncated)
            )
        return self._targets[truncated]

    def _screened(self, signs: SignRange, paths: PathKind) -> Screened:
        if (signs, paths) not in self._pieces:
            self._pieces[signs, paths] = self._screen.pieces(self.facet, signs, paths, self.steps)
        return self._pieces[signs, paths]

    def roots(self, variant: Variant) -> tuple[list[Root], bool]:
        """Return the roots that may have a member, and whether those are all."""
        signs = self._target(variant.truncated).signs
        if signs is None or (signs.must_fall and variant.paths != "walks"):
            return [], True
        table, whole = self._screened(signs, variant.paths)
        return table.get((variant.odd, variant.reduced), []), whole

    def program(self, variant: Variant, root: Root, budget: Budget) -> Multipliers:
        """Return the linear program of one root."""
        piece, in_tree = self._screen.piece, variant.paths != "walks"
        pieces = [piece(root.node, tuple(masks), in_tree=in_tree) for masks in root.pieces.tolist()]
        budget.spend(len(pieces))
        instance, target = self.facet.instance, self._target(variant.truncated)
        return Multipliers(instance, target, pieces, root.node, variant, self._screen.kernel)

    def member(self, variant: Variant) -> tuple[WalkSum | None, int]:
        """Return a member or None, and the steps that it took: too many if it was cut short."""
        if variant not in self._answers:
            budget = Budget(self.steps)
            try:
                self._answers[variant] = self._member(variant, budget), budget.steps - budget.left
            except SearchCut:
                self._answers[variant] = None, budget.steps + 1
        return self._answers[variant]

    def _member(self, variant: Variant, budget: Budget) -> WalkSum | None:
        for simpler in _simpler(variant):
            found, _ = self.member(simpler)
            if found is not None and (
                simpler.truncated == variant.truncated
                or self.facet.is_defined_by(truncate(found.inequality(self.facet.instance)))
            ):
                return found
        roots, whole = self.roots(variant)
        # With equations, the signs alone do not tell the two targets apart.
        signs, is_loose = self._target(variant.truncated).signs, not self._is_fixed
        setting = signs, variant.truncated and is_loose, variant.paths == "walks", variant.odd
        waiting = _in_order(roots)
        for root in waiting:
            if (key := (setting, root.node, *root.pieces.ravel().tolist())) in self._refuted:
                continue
            program = self.program(variant, root, budget)
            # The weight inequality is only preferred, and proving that it fails can take long.
            spare = Budget(min(budget.steps, _SPARE_STEPS + program.rows.size))
            if self._weights_first and root.is_filled:
                with suppress(SearchCut):
                    if (found := program.with_weights(spare)) is not None:
                        return found
            if (found := program.with_any_knapsack(budget)) is not None:
                own = [program] if root.is_filled and not self._weights_first else []
                later = (self.program(variant, r, spare) for r in waiting if r.is_filled)
                with suppress(SearchCut):
                    return _on_weights(chain(own, later), spare) or found
                return found
            self._refuted.add(key)
        if not whole:
            raise SearchCut("There are too many walks.")
        return None


def _search(facet: Facet, budget: Budget) -> _Search:
    return facet.cached((_Search, budget.steps), lambda: _Search(facet, budget.steps))


def find_member(facet: Facet, variant: Variant, budget: Budget) -> WalkSum | None:
    """Return a member that defines the facet, or None if none does.

    It is of the simplest variant, and on the weight inequality if that is found quickly.
    """
    if (search := _search(facet, budget)).is_refuted:
        return None
    found, steps = search.member(variant)
    budget.spend(steps)
    return found


def find_weight_member(facet: Facet, variant: Variant, budget: Budget) -> WalkSum | None:
    """Return a member on the weight inequality that defines the facet, or None if none does."""
    search = _search(facet, budget)
    roots, whole = search.roots(variant)
    programs = (search.program(variant, root, budget) for root in roots if root.is_filled)
    found = _on_weights(programs, budget)
    if found is None and not whole:
        raise SearchCut("There are too many walks.")
    return found
