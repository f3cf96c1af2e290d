"""The pieces of which a facet's walk inequality can be made.

A piece is an affine function of the cut that is at most the number of some nodes in a cluster:

- a walk to v: ``1 − length ≤ [v in the cluster]``;
- an edge cu of a star: ``x_cu ≤ [c] + [u]``;
- a wedge u, c, v of a star: ``x_cu − x_cv ≤ [u] + [v]``.

The minorants (29) and (31) are the non-negative sums of a star's edges and wedges. Where a sum of
pieces is tight, so is each piece, which leaves few of them to try.
"""

import sys
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from facetlab.core import Facet, Instance, Polytope
from facetlab.geometry import Kernel, Matrix, SignRange
from facetlab.graphs import STAR, TREE, WALKS, FlatGraph, PathKind, Walk, members

from ...terms.cuts import graph_of
from ...terms.tight import tight_flags
from ...terms.walks import StarMinorant
from .screen import ROUTES, Masks, PieceRange, screen

_PATHS = {"star": STAR, "tree": TREE, "walks": WALKS}
_ANY_SIGNS = SignRange(0, 0, 0, 0, 0, binds=False)
_WORD = 62
_KEPT_PIECES = 10_000
# A screen takes 1 to 2 ms in Python. Machine code is loaded after so many, or for a polytope with
# many facets. It is compiled in a run that would gain a second from it.
_WORTH_LOADING, _MANY_FACETS, _WORTH_COMPILING = 200, 500, 500


class Root(NamedTuple):
    """A root that passes the screen, with the `Masks` of one of its pieces in each row."""

    node: int
    pieces: Matrix
    is_filled: bool


#: The roots that pass, by `odd` and `reduced`; and whether none was left out.
Screened = tuple[dict[tuple[int, int], list[Root]], bool]


class Piece(NamedTuple):
    """``constant + terms·x ≤ the number of `nodes` in the cluster``.

    The terms are by column. `roles` says what the piece makes of each node, and one inequality
    gives a node only one role.
    """

    source: Walk | StarMinorant
    constant: int
    terms: Sequence[tuple[int, int]]
    nodes: Sequence[int]
    roles: Mapping[int, Hashable]


def piece_of(instance: Instance, root: int, masks: Masks, *, in_tree: bool) -> Piece:
    """Return a piece in full. In a tree, a walk also fixes the parent of each node on its way."""
    raises, lowers, nodes, centre = masks
    terms = [(c, 1 if lowers >> c & 1 else -1) for c in members(raises | lowers)]
    left = {instance.edges[c]: sign for c, sign in terms}
    if centre >= 0:
        signs = {sum(e) - centre: sign for e, sign in left.items()}
        roles: dict[int, Hashable] = {v: (centre, signs.get(v)) for v in (*signs, centre)}
        return Piece(StarMinorant(centre, signs), 0, terms, members(nodes), roles)
    path = [root]
    while left:
        e = next(e for e in left if path[-1] in e)
        del left[e]
        path.append(sum(e) - path[-1])
    walk = Walk(tuple(path), tuple(instance.edges[c] for c in members(lowers)))
    roles = dict(zip(path, (None, *path), strict=False)) if in_tree else {path[-1]: walk}
    return Piece(walk, 1 - lowers.bit_count(), terms, path[-1:], roles)


class Screen:
    """Runs `screen` on the facets of one polytope, in machine code once that pays."""

    def __init__(self, polytope: Polytope) -> None:
        self._polytope, self._work, instance = polytope, 0, polytope.instance
        self._graph = FlatGraph.of(*graph_of(instance))
        sizes = len(instance.nodes), len(instance.edges), sum(instance["weight"]).bit_length()
        self._fits = polytope.holds_points and max(sizes) <= _WORD
        self._most = _WORD if self._fits else 8 * len(instance.edges)
        self._bits = np.array([1 << e for e in range(sizes[1])], np.int64 if self._fits else object)
        hull = vars(polytope).get("hull")
        # Nearly all of the cost of loading is Numba's own, which is paid once in a process.
        wait = _WORTH_LOADING // (20 if "facetlab.runtime.jit" in sys.modules else 1)
        self._load_at = 1 if hull and hull.facet_count > _MANY_FACETS else wait
        #: `piece_of` for this instance. The facets share most of their pieces.
        self.piece = lru_cache(_KEPT_PIECES)(partial(piece_of, instance))
        #: The compiled pivots, once the screen is compiled too. Both give the same answers.
        self.kernel: Kernel | None = None

    @cached_property
    def _cuts(self) -> Matrix:
        return np.asarray(-self._polytope.points.homogeneous[:, :-1] @ self._bits)

    def _run(
        self, facet: Facet, signs: SignRange, paths: int, limit: int
    ) -> tuple[list[PieceRange], Matrix, bool]:
        self._work += 1
        if self._fits and self._work in (self._load_at, _WORTH_COMPILING):
            from facetlab.runtime.jit import is_ready

            from . import compiled

            if self._work == _WORTH_COMPILING or is_ready(compiled.screen):
                self.kernel, self._screen = compiled.restriction, compiled.screen
                arrays = (np.array(v, np.int64) if type(v) is list else v for v in self._graph)
                self._graph = FlatGraph._make(arrays)
        if self._polytope.holds_points:
            cuts = self._cuts[tight_flags(facet)]
        else:
            cuts = np.array(facet.spanning, object).reshape(-1, len(self._bits)) @ self._bits
        choices = self._most, signs, paths, min(limit, 2**_WORD)
        if self.kernel is not None:
            return self._screen(self._graph, cuts, *choices)
        groups, pieces, whole = screen(self._graph, cuts.tolist(), *choices)
        return groups, np.array(pieces, object), whole

    def routes(self, facet: Facet) -> list[Masks]:
        """Return the choices for the node set of a two-root or a clique inequality."""
        return facet.cached(Screen, lambda: self._run(facet, _ANY_SIGNS, ROUTES, 0)[1].tolist())

    def pieces(self, facet: Facet, signs: SignRange, kind: PathKind, limit: int) -> Screened:
        """Return the pieces that a member may use."""
        groups, found, whole = self._run(facet, signs, _PATHS[kind], limit)
        table: dict[tuple[int, int], list[Root]] = {}
        for root, odd, reduced, filled, start, stop in groups:
            table.setdefault((odd, reduced), []).append(Root(root, found[start:stop], filled))
        return table, whole


def screen_of(polytope: Polytope) -> Screen:
    """Return the screen that a polytope's facets share."""
    return polytope.cached(Screen, lambda: Screen(polytope))
