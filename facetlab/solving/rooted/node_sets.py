"""Integer programs whose points are connected node sets, and the search for a heaviest one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from math import lcm

import networkx as nx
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

_STARTS, _STARTS_IN_GROUPS = 3, 4
_FEW_EDGES, _SPARSE = 1000, 2.5


def is_sparse(instance: Instance) -> bool:
    """Say whether a variable for each arc costs so little that separators are not tried first."""
    return len(instance.edges) <= max(_FEW_EDGES, _SPARSE * len(instance.nodes))


class NodeSets(Formulation):
    """What the programs on connected node sets share. A set must meet each of the `groups`."""

    is_tight = True

    def __init__(self, instance: Instance, groups: Iterable[Sequence[int]] = ()) -> None:
        super().__init__(instance)
        self.groups = sorted(groups, key=len)
        self.rows += [SparseRow.of([(v, 1) for v in group], ">=", 1) for group in self.groups]
        self._groups_at: list[list[int]] = [[] for _ in instance.nodes]
        for number, group in enumerate(self.groups):
            for v in group:
                self._groups_at[v].append(number)

    @cached_property
    def _neighbours(self) -> list[list[int]]:
        return [list(self.instance.graph[v]) for v in self.instance.nodes]

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        for chosen in (self._joining_sets if self.groups else self._heavy_sets)(gains, guide):
            yield [int(v in chosen) for v in range(self.size)]

    def _tree(
        self, root: int, gains: Floats, guide: Floats | None, joins: Callable[[int], bool]
    ) -> dict[int, int]:
        """Return `grown_tree`, where a node costs its loss, and less if a relaxation has it."""
        costs = (-gains).clip(0) + 1e-9
        if guide is not None:
            costs *= 1.001 - guide[: len(gains)]
        return grown_tree(self._neighbours, costs.tolist(), root, joins)

    def _heavy_sets(self, gains: Floats, guide: Floats | None) -> Iterator[set[int]]:
        yield set()
        liking = gains if guide is None else gains * guide[: self.size]
        own, reached = gains.tolist(), set[int]()
        for root in np.argsort(-liking)[: _STARTS if guide is None else 1].tolist():
            if gains[root] > 0 and root not in reached:
                chosen = heaviest_subtree(self._tree(root, gains, guide, lambda v: own[v] > 0), own)
                reached |= chosen
                yield chosen

    def _joining_sets(self, gains: Floats, guide: Floats | None) -> Iterator[set[int]]:
        liking = gains if guide is None else guide
        roots = dict.fromkeys(max(group, key=liking.__getitem__) for group in self.groups)
        for root in list(roots)[: _STARTS_IN_GROUPS if guide is None else 2]:
            yield self._joining_set(gains, guide, root)

    def _joining_set(self, gains: Floats, guide: Floats | None, root: int) -> set[int]:
        """Join a node of each group and every gain, and then drop the branches that only cost."""
        lacking, own = set(range(len(self.groups))), gains.tolist()

        def joins(v: int) -> bool:
            is_wanted = own[v] > 0 or not lacking.isdisjoint(self._groups_at[v])
            lacking.difference_update(self._groups_at[v])
            return is_wanted

        tree = self._tree(root, gains, guide, joins)
        branch, chosen = {v: [v] for v in tree}, set(tree)
        for v in reversed(tree):
            if sum(own[u] for u in branch[v]) <= 0 and self._is_spare(branch[v], chosen):
                chosen.difference_update(branch[v])
            elif v != root:
                branch[tree[v]] += branch[v]
        needed = set(nx.articulation_points(self.instance.graph.subgraph(chosen)))
        for v in sorted(chosen - needed, key=own.__getitem__):
            is_idle = own[v] < 0 and self._is_spare([v], chosen)
            if is_idle and nx.is_connected(self.instance.graph.subgraph(chosen - {v})):
                chosen.remove(v)
        return chosen

    def _is_spare(self, nodes: Sequence[int], chosen: set[int]) -> bool:
        rest = chosen.difference(nodes)
        touched = {number for v in nodes for number in self._groups_at[v]}
        return bool(rest) and not any(rest.isdisjoint(self.groups[i]) for i in touched)


class RootedNodeSets(NodeSets):
    """The sets that may be the heaviest: each hangs from a root, and has no idle leaf.

    The root is a set's heaviest node in the smallest group, or without groups its heaviest node.
    """

    def __init__(
        self,
        instance: Instance,
        groups: Iterable[Sequence[int]],
        gains: Sequence[Number],
        *,
        with_arcs: bool,
    ) -> None:
        super().__init__(instance, groups)
        nodes = instance.nodes
        first, *others = self.groups or [[v for v in nodes if gains[v] > 0]]
        roots = sorted(first, key=lambda v: -gains[v])
        targets = [v for v in nodes if gains[v] > 0 or v in first] if self.groups else roots
        inner = [v for v in nodes if gains[v] <= 0 and not self._groups_at[v]]
        tree: RootedCuts
        if with_arcs:
            tree = Arborescence(self, nodes, roots, groups=others, targets=targets)
            for v in inner:
                leaving = [(j, 1) for j in tree.leaving[v]]
                self.rows.append(SparseRow.of([*leaving, (v, -1)], ">=", 0))
        else:
            for v in inner:
                around = [(u, 1) for u in self._neighbours[v]]
                self.rows.append(SparseRow.of([*around, (v, -2)], ">=", 0))
            tree = RootSeparators(self, roots, groups=others, targets=targets)
            self.stronger = partial(RootedNodeSets, instance, self.groups, gains, with_arcs=True)
        if self.groups:
            self.rows.append(SparseRow.of([(j, 1) for j in tree.roots.values()], "=", 1))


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
        RootedNodeSets(smaller, (), weights, with_arcs=is_sparse(smaller)), weights, 0, restore
    )
