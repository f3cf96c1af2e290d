"""The k-cardinality tree problem as an arborescence, with the upper bounds of Section 3."""

from collections.abc import Iterator

import numpy as np

from facetlab.core import Floats, Formulation, Instance, SparseRow
from facetlab.graphs import ends
from facetlab.solving.rooted.arborescence import Arborescence

from .algorithms.heuristics import prim_tree, spanning_extension
from .algorithms.subtrees import lightest_in_forest


class KTreeProgram(Formulation):
    """The paper's program: (3.1), (3.2) and the generalized subtour inequalities (3.3)."""

    is_tight = True

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.rows += map(SparseRow.from_dense, instance.model.equations(instance))
        self._connect()

    def _connect(self) -> None:
        for edge in self.instance.edges:
            for end in edge:
                self.add_row({edge: 1, end: -1}, "<=", 0)
        self.add_lazy("subtour")

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        """Yield the best k edges of a spanning tree, which extends Prim's or follows the guide."""
        instance, split = self.instance, len(self.instance.edges)
        own = np.rint(gains * 2**30).astype(np.int64).tolist()
        # A node's weight is shared among its edges, of which it has about two.
        weights = {
            (u, v): -2 * own[j] - own[split + u] - own[split + v]
            for j, (u, v) in enumerate(instance.edges)
        }
        if guide is None:
            first = list(grown.edges) if (grown := prim_tree(instance, weights)) else []
        else:
            first = [instance.edges[j] for j in np.argsort(-guide[:split]) if guide[j] > 0.01]
        tree = lightest_in_forest(instance, spanning_extension(instance, weights, first), weights)
        if tree is not None:
            chosen = {*tree.edges, *ends(tree.edges)}
            yield [int(key in chosen) for key in (*instance.edges, *instance.nodes)]


class DirectedKTreeProgram(KTreeProgram):
    """The same trees, each directed away from its first node."""

    def _connect(self) -> None:
        split = len(self.instance.edges)
        tree = Arborescence(self, range(split, self.size), self.instance.nodes, edges=range(split))
        self.rows.append(SparseRow.of([(j, 1) for j in tree.roots.values()], "=", 1))

    def plain(self) -> Formulation:
        return KTreeProgram(self.instance)
