"""The pieces of which a facet's walk inequality can be made.

A piece is an affine function of the cut that is at most the number of some nodes in a cluster:

- a walk to v: ``1 − length ≤ [v in the cluster]``;
- an edge cu of a star: ``x_cu ≤ [c] + [u]``;
- a wedge u, c, v of a star: ``x_cu − x_cv ≤ [u] + [v]``.

The minorants (29) and (31) are the non-negative sums of a star's edges and wedges. Where a sum of
pieces is tight, so is each piece, which leaves few of them to try.
"""

import sys
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property, lru_cache, partial
from itertools import compress, count
from typing import NamedTuple

import numpy as np

from facetlab.core.instance import Instance
from facetlab.core.polytope import Facet, Polytope
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.tableau import Kernel
from facetlab.graphs.forests import breadth_first
from facetlab.graphs.masks import mask_of, members
from facetlab.graphs.parity_paths import PathKind
from facetlab.graphs.walks import Walk
from facetlab.models.bisection.families.recognition.screen import (
    STAR,
    TREE,
    WALKS,
    FlatGraph,
    Masks,
    SignRange,
    screen,
)
from facetlab.models.bisection.terms.tight import tight_flags
from facetlab.models.bisection.terms.walks import StarMinorant

_PATHS = {"star": STAR, "tree": TREE, "walks": WALKS}
_WORD = 62
_KEPT_PIECES = 10_000
# A screen takes 1 to 2 ms in Python. Machine code is loaded after so many, or for a polytope with
# many facets. If it would first have to be compiled, that waits for a long run.
_WORTH_LOADING, _MANY_FACETS, _WORTH_COMPILING = 200, 500, 1500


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
        roles: dict[int, Hashable] = {leaf: (centre, sign) for leaf, sign in signs.items()}
        return Piece(
            StarMinorant(centre, signs), 0, terms, members(nodes), roles | {centre: "centre"}
        )
    path = [root]
    while left:
        e = next(e for e in left if path[-1] in e)
        del left[e]
        path.append(sum(e) - path[-1])
    walk = Walk(tuple(path), tuple(instance.edges[c] for c in members(lowers)))
    roles = dict(zip(path, (None, *path), strict=False)) if in_tree else {path[-1]: walk}
    return Piece(walk, 1 - lowers.bit_count(), terms, path[-1:], roles)


def _graph(instance: Instance) -> FlatGraph:
    graph, weight = instance.graph, instance["weight"]
    arcs = [(u, v) for u in instance.nodes for v in graph[u]]
    parents, component = breadth_first(instance.edges, instance.nodes), list(instance.nodes)
    for v, parent in parents.items():
        component[v] = component[parent]
    classes: dict[int, int] = defaultdict(int)
    for v in sorted(instance.nodes, key=weight.__getitem__):
        classes[weight[v]] |= 1 << v
    # Isolated nodes of one weight are alike.
    lonely = {weight[v]: v for v in instance.nodes if not graph[v]}.values()
    return FlatGraph(
        starts=np.cumsum([0, *(len(graph[u]) for u in instance.nodes)]).tolist(),
        heads=[v for _, v in arcs],
        columns=[instance.columns[arc] for arc in arcs],
        order=list(parents),
        component=component,
        roots=[v for v in instance.nodes if graph[v] or v in lonely],
        weights=list(classes),
        classes=list(classes.values()),
        capacity=min(instance["capacity"], sum(weight)),
        is_connected=not any(component),
    )


def _spread(cuts: Matrix, most: int) -> Matrix:
    return cuts if len(cuts) <= most else cuts[np.arange(most) * len(cuts) // most]


class Screen:
    """What the facets of one polytope share when their pieces are screened."""

    def __init__(self, polytope: Polytope) -> None:
        self._polytope, self._work, instance = polytope, 0, polytope.instance
        self._graph = _graph(instance)
        longest = max(
            len(instance.nodes), len(instance.edges), sum(instance["weight"]).bit_length()
        )
        self._fits = polytope.holds_points and longest <= _WORD
        hull = vars(polytope).get("hull")
        # Nearly all of the cost of loading is Numba's own, which is paid once in a process.
        wait = _WORTH_LOADING // (20 if "facetlab.runtime.jit" in sys.modules else 1)
        self._load_at = 1 if hull and hull.facet_count > _MANY_FACETS else wait
        #: `piece_of` for this instance. The facets share most of their pieces.
        self.piece = lru_cache(_KEPT_PIECES)(partial(piece_of, instance))
        #: The compiled pivots, once the screen is compiled too. Both give the same answers.
        self.kernel: Kernel | None = None

    @cached_property
    def _arrays(self) -> FlatGraph:
        return FlatGraph._make(
            np.array(v, np.int64) if isinstance(v, list) else v for v in self._graph
        )

    @cached_property
    def _cuts(self) -> Matrix:
        bits = [1 << column for column in range(len(self._polytope.instance.edges))]
        powers = np.array(bits, np.int64 if self._fits else object)
        return np.asarray(-self._polytope.points.homogeneous[:, :-1] @ powers)

    def _tight_cuts(self, facet: Facet) -> Matrix:
        """Return the masks of the tight cuts that are known."""
        if self._polytope.holds_points:
            return self._cuts[tight_flags(facet)]
        masks = (mask_of(compress(count(), cut)) for cut in facet.spanning)
        return facet.cached(Screen, lambda: np.array(list(masks), object))

    def may_route(self, facet: Facet) -> tuple[bool, bool]:
        """Return `may_route` for a facet. It saves time only as machine code."""
        if self.kernel is None or not self._graph.is_connected:
            return True, True
        test, cuts = self._compiled.may_route, self._tight_cuts
        return facet.cached(test, lambda: test(self._arrays, _spread(cuts(facet), _WORD)))

    def pieces(self, facet: Facet, signs: SignRange, kind: PathKind, limit: int) -> Screened:
        """Return the pieces that a member may use, judged at cuts where truncation does nothing."""
        cuts, paths = self._tight_cuts(facet), _PATHS[kind]
        cuts = cuts[cuts & signs.capped == 0] if signs.capped else cuts
        cuts = _spread(cuts, _WORD if self._fits else 4 * len(self._graph.heads))
        self._work += 1
        if self._fits and self._work in (self._load_at, _WORTH_COMPILING):
            from facetlab.models.bisection.families.recognition import compiled
            from facetlab.runtime.jit import is_ready

            if self._work == _WORTH_COMPILING or is_ready(compiled.screen):
                self.kernel, self._compiled = compiled.restriction, compiled
        if self.kernel is not None:
            groups, rows, whole = self._compiled.screen(
                self._arrays, cuts, signs, paths, min(limit, 2**_WORD)
            )
        else:
            groups, found, whole = screen(self._graph, cuts.tolist(), signs, paths, limit)
            rows = np.array(found, object)
        table: dict[tuple[int, int], list[Root]] = {}
        for root, odd, reduced, filled, start, stop in groups:
            table.setdefault((odd, reduced), []).append(Root(root, rows[start:stop], filled))
        return table, whole


def screen_of(polytope: Polytope) -> Screen:
    """Return the screen that a polytope's facets share."""
    return polytope.cached(Screen, lambda: Screen(polytope))
