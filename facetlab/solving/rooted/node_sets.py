"""Integer programs whose points are connected node sets, and the search for a heaviest one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import lcm

import numpy as np

from facetlab.core.family import Floats
from facetlab.core.formulation import Formulation, Presolved, SparseRow
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.geometry.rows import Number, Vector, exact
from facetlab.graphs.heavy_trees import grown_tree, heaviest_subtree
from facetlab.graphs.shrinking import ShrinkingGraph
from facetlab.solving.rooted.arborescence import Arborescence
from facetlab.solving.rooted.cuts import RootedCuts
from facetlab.solving.rooted.separators import RootSeparators

_STARTS = 3
_FEW_EDGES, _SPARSE = 1000, 2.5


def is_sparse(instance: Instance) -> bool:
    """Say whether a variable for each arc costs so little that separators are not tried first."""
    return len(instance.edges) <= max(_FEW_EDGES, _SPARSE * len(instance.nodes))


class NodeSets(Formulation):
    """What the programs on connected node sets share."""

    is_tight = True

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """Each node's neighbours."""
        return [list(self.instance.graph[v]) for v in self.instance.nodes]

    def hang_from(
        self,
        roots: Sequence[int],
        targets: Sequence[int],
        inner: Iterable[int],
        groups: Sequence[Sequence[int]] = (),
        *,
        with_arcs: bool,
    ) -> RootedCuts:
        """Join the chosen nodes to a root, with none of the `inner` nodes as a leaf."""
        if not with_arcs:
            for v in inner:
                around = [(u, 1) for u in self.neighbours[v]]
                self.rows.append(SparseRow.of([*around, (v, -2)], ">=", 0))
            return RootSeparators(self, roots, groups=groups, targets=targets)
        tree = Arborescence(self, self.instance.nodes, roots, groups=groups, targets=targets)
        for v in inner:
            self.rows.append(SparseRow.of([*((j, 1) for j in tree.leaving[v]), (v, -1)], ">=", 0))
        return tree

    def tree_from(
        self, root: int, gains: Floats, guide: Floats | None, joins: Callable[[int], bool]
    ) -> dict[int, int]:
        """Return `grown_tree`, where a node costs its loss, and less if a relaxation has it."""
        costs = (-gains).clip(0) + 1e-9
        if guide is not None:
            costs *= 1.001 - guide[: len(gains)]
        return grown_tree(self.neighbours, costs.tolist(), root, joins)

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        yield [0] * self.size
        liking = gains if guide is None else gains * guide[: self.size]
        own, reached = gains.tolist(), set[int]()
        for root in np.argsort(-liking)[: _STARTS if guide is None else 1].tolist():
            if gains[root] > 0 and root not in reached:
                tree = self.tree_from(root, gains, guide, lambda v: own[v] > 0)
                chosen = heaviest_subtree(tree, own)
                reached |= chosen
                yield [int(v in chosen) for v in range(self.size)]


class RootedNodeSets(NodeSets):
    """The sets that may be the heaviest: each hangs from its heaviest node, and ends in gains."""

    def __init__(self, instance: Instance, gains: Sequence[Number], *, with_arcs: bool) -> None:
        super().__init__(instance)
        roots = sorted((v for v in instance.nodes if gains[v] > 0), key=lambda v: -gains[v])
        inner = [v for v in instance.nodes if gains[v] <= 0]
        self.hang_from(roots, roots, inner, with_arcs=with_arcs)
        if not with_arcs:
            self.stronger = partial(RootedNodeSets, instance, gains, with_arcs=True)


def heaviest_set(
    model: Model, edges: Sequence[tuple[int, int]], gains: Sequence[Number], size: int
) -> Presolved:
    """Return the search for a heaviest connected set, of which the first `size` nodes count.

    The points of `model` must be the connected node sets of a graph.
    """
    scale = lcm(*[gain.denominator for gain in gains])
    graph = ShrinkingGraph(edges, [int(gain * scale) for gain in gains]).shrink()
    number = {v: i for i, v in enumerate(graph.around)}
    links = [(number[u], number[v]) for u in number for v in graph.around[u] if u < v]
    weights = [exact(Fraction(graph.weight[v], scale)) for v in number]

    def restore(point: Vector) -> Vector:
        chosen = {member for v, i in number.items() if point[i] for member in graph.members[v]}
        return tuple([int(v in chosen) for v in range(size)])

    smaller = Instance.build(model, range(len(number)), links, {})
    return Presolved(
        RootedNodeSets(smaller, weights, with_arcs=is_sparse(smaller)), weights, 0, restore
    )
