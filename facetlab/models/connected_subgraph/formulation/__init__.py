"""Integer programs for connected subgraphs: the paper's own, and one for a given objective."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import lcm

import numpy as np

from facetlab.core.family import Floats
from facetlab.core.formulation import Formulation, Presolved, SparseRow
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.geometry.rows import Number, Vector, exact
from facetlab.models.connected_subgraph.formulation.heuristic import heavy_set
from facetlab.models.connected_subgraph.formulation.presolve import ShrinkingGraph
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

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        yield [0] * self.size
        liking = gains if guide is None else gains * guide[: self.size]
        reached: set[int] = set()
        for root in np.argsort(-liking)[: _STARTS if guide is None else 1].tolist():
            if gains[root] > 0 and root not in reached:
                chosen = heavy_set(self.neighbours, gains, guide, root)
                reached |= chosen
                yield [int(v in chosen) for v in range(self.size)]


class Separators(NodeSets):
    """The separator inequalities (1), with the indegree inequalities (12) as cuts."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        return heaviest_set(self.instance.model, self.instance.edges, gains, self.size)


class EdgeSeparators(Formulation):
    """The same inequalities on the line graph."""

    is_tight = True

    def __init__(self, instance: Instance, node_model: Model) -> None:
        super().__init__(instance)
        self._node_model = node_model
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        """Put a node on each edge, which gives a far sparser graph than the line graph."""
        edges, size = self.instance.edges, self.size
        halves = [(j, size + end) for j, edge in enumerate(edges) for end in edge]
        weights = [*gains, *[0] * len(self.instance.nodes)]
        return heaviest_set(self._node_model, halves, weights, size)


class Rooted(NodeSets):
    """The sets that may be the heaviest: each hangs from its heaviest node, and ends in gains."""

    def __init__(self, instance: Instance, gains: Sequence[Number], *, with_arcs: bool) -> None:
        super().__init__(instance)
        roots = sorted((v for v in instance.nodes if gains[v] > 0), key=lambda v: -gains[v])
        inner = [v for v in instance.nodes if gains[v] <= 0]
        self.hang_from(roots, roots, inner, with_arcs=with_arcs)
        if not with_arcs:
            self.stronger = partial(Rooted, instance, gains, with_arcs=True)


def heaviest_set(
    model: Model, edges: Sequence[tuple[int, int]], gains: Sequence[Number], size: int
) -> Presolved:
    """Return the search for a heaviest connected set, of which the first `size` nodes count."""
    scale = lcm(*[gain.denominator for gain in gains])
    graph = ShrinkingGraph(edges, [int(gain * scale) for gain in gains]).shrink()
    number = {v: i for i, v in enumerate(graph.around)}
    links = [(number[u], number[v]) for u in number for v in graph.around[u] if u < v]
    weights = [exact(Fraction(graph.weight[v], scale)) for v in number]

    def restore(point: Vector) -> Vector:
        chosen = {member for v, i in number.items() if point[i] for member in graph.members[v]}
        return tuple([int(v in chosen) for v in range(size)])

    smaller = Instance.build(model, range(len(number)), links, {})
    return Presolved(Rooted(smaller, weights, with_arcs=is_sparse(smaller)), weights, 0, restore)
