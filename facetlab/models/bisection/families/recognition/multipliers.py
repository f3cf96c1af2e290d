"""The linear program for one root's walk inequalities that define a facet.

Give each piece (see `pieces`) a multiplier; a node's coefficient a_v is the sum of
the multipliers of the pieces that count it. That the sum gives the facet, that
``a·y ≤ a₀`` is valid for P_K and that no star outweighs a₀ are all linear conditions, so one linear
program covers every node set V′, choice of paths and knapsack inequality at once. If it is
infeasible, there is no member. A solution may still give a node two roles, such as two walks; the
search then branches on that node. All of it is exact, and exhaustive unless the budget ends it.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import gcd
from operator import eq, ne

import numpy as np

from facetlab.core import Budget, Instance
from facetlab.geometry import FixedTarget, LooseTarget, Matrix, Number, exact, linalg, primitive
from facetlab.geometry.tableau import Branching, Kernel, Tableau, Unknowns
from facetlab.graphs import Walk

from ...terms.cuts import knapsack_of
from ...terms.walks import StarMinorant, Variant, WalkSum
from .pieces import Piece


class Multipliers:
    """The unknowns are the pieces' multipliers, a₀, and the target's own."""

    def __init__(
        self,
        instance: Instance,
        target: FixedTarget | LooseTarget,
        pieces: Sequence[Piece],
        root: int,
        variant: Variant,
        kernel: Kernel | None,
    ) -> None:
        self._items, self._kernel = knapsack_of(instance), kernel
        self.target, self.pieces, self.root, self.odd = target, pieces, root, variant.odd
        self.in_tree = variant.paths != "walks"
        # These rows say that the sum of the pieces, less a₀, is α.
        gap = self._widened(-target.alpha)
        self.a0 = np.zeros(gap.shape[1], int)
        self.a0[len(pieces)], gap[-1, len(pieces)] = 1, -1
        # An isolated node that no piece counts needs no row.
        nodes = {root}.union(*instance.edges, *(piece.nodes for piece in pieces))
        self._row = {node: i for i, node in enumerate(sorted(nodes))}
        self.a = np.zeros((len(nodes), gap.shape[1]), int)
        stars: dict[int, Matrix] = defaultdict(lambda: -self.a0)
        for j, piece in enumerate(pieces):
            for node in piece.nodes:
                self.a[self._row[node], j] = 1
            for column, value in piece.terms:
                gap[column, j] = -value
            gap[-1, j] = piece.constant
            if isinstance(piece.source, StarMinorant):
                stars[piece.source.centre][j] = 2
        own = [self._widened(target.rows), *(row[None] for row in stars.values())]
        self.rows = np.concatenate([gap, -gap, *own])

    def _widened(self, rows: Matrix) -> Matrix:
        return np.concatenate([np.zeros((len(rows), len(self.pieces) + 1), int), rows], axis=1)

    def _without(self, node: int, banned: Callable[[Hashable], bool]) -> Matrix:
        """Return the row that keeps out the pieces that give a node some roles."""
        flags = [node in piece.roles and banned(piece.roles[node]) for piece in self.pieces]
        return np.array([flags + [False] * (len(self.a0) - len(flags))], int)

    def _used(self, solution: Unknowns) -> list[tuple[Piece, int]]:
        return [(self.pieces[j], z) for j, z in solution.items() if 0 <= j < len(self.pieces)]

    def _knapsack(self, solution: Unknowns) -> tuple[dict[int, int], int]:
        """Return a solution's a and a₀."""
        a: dict[int, int] = {}
        for piece, multiplier in self._used(solution):
            for node in piece.nodes:
                a[node] = a.get(node, 0) + multiplier
        return a, solution.get(len(self.pieces), 0)

    def _search(self, rows: Matrix, budget: Budget, *rules: Branching) -> Unknowns | None:
        origin = Tableau.origin(len(self.a0) - 1, self._kernel)
        return origin.search(rows, rules, budget.spend, 10 + len(self.pieces) // 4)

    def _knapsack_cut(self, solution: Unknowns) -> Iterator[Matrix] | None:
        a, a0 = self._knapsack(solution)
        value, packing = self._items.best_packing(a)
        if value <= a0:
            return None
        rows = [self._row[node] for node in self._items.filled(packing, self._row)]
        return iter([(self.a.take(rows, 0).sum(0) - self.a0)[None, :]])

    def _truncation(self, solution: Unknowns) -> Iterator[Matrix] | None:
        cases = self.target.branches(solution, len(self.pieces) + 1)
        return None if cases is None else map(self._widened, cases)

    def _roles(self, solution: Unknowns) -> Iterator[Matrix] | None:
        given: dict[int, Hashable] = {}
        for piece, _ in sorted(self._used(solution), key=lambda entry: -entry[1]):
            for node, role in piece.roles.items():
                if given.setdefault(node, role) != role:
                    return (self._without(node, partial(test, given[node])) for test in (ne, eq))
        return None

    def _parts(self, solution: Unknowns, unit: Number) -> tuple[list[Walk], list[StarMinorant]]:
        walks = []
        stars: dict[int, dict[int, Number]] = defaultdict(dict)
        for piece, multiplier in self._used(solution):
            if isinstance(piece.source, StarMinorant):
                minorant = stars[piece.source.centre]
                for leaf, sign in piece.source.minorant.items():
                    minorant[leaf] = exact(minorant.get(leaf, 0) + sign * multiplier * unit)
            elif len(piece.source.path) > 1:
                walks.append(piece.source)
        return walks, [StarMinorant(*star) for star in stars.items()]

    def with_any_knapsack(self, budget: Budget) -> WalkSum | None:
        """Return a member on any valid knapsack inequality, or None if there is none."""
        solution = self._search(
            self.rows, budget, self._knapsack_cut, self._truncation, self._roles
        )
        if solution is None:
            return None
        a, a0 = self._knapsack(solution)
        divisor = gcd(a0, *(multiplier for _, multiplier in self._used(solution)))
        a, a0 = {node: value // divisor for node, value in a.items()}, a0 // divisor
        return WalkSum(self.root, a, a0, *self._parts(solution, Fraction(1, divisor)), self.odd)

    def with_weights(self, budget: Budget) -> WalkSum | None:
        """Return a member on the weight inequality itself, or None if there is none."""
        weight, capacity = self._items
        if not capacity:
            return None
        # The unknown a₀ gives way to t = a₀ / F, and row v says a_v ≤ f_v·t. So the weights stand
        # in one column, and the tableau's entries do not grow with their powers.
        sizes = primitive([*(weight[node] for node in self._row), capacity])
        numbers = linalg.integer_matrix([sizes], len(sizes)).T
        excess, unit = self.a - self.a0 * numbers[:-1], int(numbers[-1, 0])

        def short_weight(solution: Unknowns) -> Iterator[Matrix] | None:
            (a, t), (walks, stars) = self._knapsack(solution), self._parts(solution, 1)
            for node in (v for walk in walks for v in walk.path[1 if self.in_tree else -1 :]):
                if a.get(node, 0) * capacity < t * unit * weight[node]:
                    unused = self._without(node, lambda role: self.in_tree or type(role) is Walk)
                    return iter([-excess[[self._row[node]]], unused])
            for centre, leaves in stars:
                if sum(weight[node] for node in (centre, *leaves)) > capacity:
                    attached = ((centre, 1), (centre, -1)).__contains__
                    return (self._without(leaf, attached) for leaf in leaves)
            return None

        full_root = -excess[[] if self.odd else [self._row[self.root]]]
        rows = np.concatenate([self.rows * (1 + self.a0 * (numbers[-1:] - 1)), excess, full_root])
        solution = self._search(rows, budget, self._truncation, self._roles, short_weight)
        if solution is None:
            return None
        parts = self._parts(solution, Fraction(capacity, unit * solution[len(self.pieces)]))
        return WalkSum(self.root, dict(enumerate(weight)), capacity, *parts, self.odd)
