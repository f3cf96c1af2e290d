"""Integer programs for dominating Steiner sets: the paper's own, and one for a given objective."""

from collections.abc import Iterator, Sequence
from functools import partial

import networkx as nx

from facetlab.core.family import Floats
from facetlab.core.formulation import Presolved, SparseRow
from facetlab.core.instance import Instance
from facetlab.geometry.rows import Number
from facetlab.models.connected_subgraph import MODEL as CONNECTED
from facetlab.solving.rooted.node_sets import NodeSets, heaviest_set, is_sparse

_STARTS = 4


class DominatingSets(NodeSets):
    """The domination inequalities (4), and a heuristic that joins the terminals' neighbourhoods."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        #: Each terminal with its neighbours, the smallest such set first.
        self.groups = sorted(([t, *self.neighbours[t]] for t in instance["terminals"]), key=len)
        self.rows += [SparseRow.of([(v, 1) for v in group], ">=", 1) for group in self.groups]
        self._dominated: list[list[int]] = [[] for _ in instance.nodes]
        for number, group in enumerate(self.groups):
            for v in group:
                self._dominated[v].append(number)

    def heuristic(self, gains: Floats, guide: Floats | None) -> Iterator[list[int]]:
        if not self.groups:
            yield from super().heuristic(gains, guide)
            return
        liking = gains if guide is None else guide
        roots = dict.fromkeys(max(group, key=liking.__getitem__) for group in self.groups)
        for root in list(roots)[: _STARTS if guide is None else 2]:
            chosen = self._grown(gains, guide, root)
            yield [int(v in chosen) for v in range(self.size)]

    def _grown(self, gains: Floats, guide: Floats | None, root: int) -> set[int]:
        """Join a node of each group and every gain, and then drop the branches that only cost."""
        lacking, own = set(range(len(self.groups))), gains.tolist()

        def joins(v: int) -> bool:
            is_wanted = own[v] > 0 or not lacking.isdisjoint(self._dominated[v])
            lacking.difference_update(self._dominated[v])
            return is_wanted

        tree = self.tree_from(root, gains, guide, joins)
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
        touched = {number for v in nodes for number in self._dominated[v]}
        return bool(rest) and not any(rest.isdisjoint(self.groups[i]) for i in touched)


class SteinerFormulation(DominatingSets):
    """The paper's program (1)–(4), with the indegree inequalities as cuts."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.add_lazy("separator")
        self.add_lazy("indegree", needed=False)

    def reduced(self, gains: Sequence[Number]) -> Presolved:
        if not self.groups:
            return heaviest_set(CONNECTED, self.instance.edges, gains, self.size)
        rooted = RootedDominatingSets(self.instance, gains, with_arcs=is_sparse(self.instance))
        return Presolved(rooted, gains, 0, tuple)


class RootedDominatingSets(DominatingSets):
    """The sets that may be the best: each hangs from the first group, and has no idle leaf."""

    def __init__(self, instance: Instance, gains: Sequence[Number], *, with_arcs: bool) -> None:
        super().__init__(instance)
        first, *others = self.groups
        roots = sorted(first, key=lambda v: -gains[v])
        targets = [v for v in instance.nodes if gains[v] > 0 or v in first]
        inner = [v for v in instance.nodes if gains[v] <= 0 and not self._dominated[v]]
        tree = self.hang_from(roots, targets, inner, others, with_arcs=with_arcs)
        self.rows.append(SparseRow.of([(j, 1) for j in tree.roots.values()], "=", 1))
        if not with_arcs:
            self.stronger = partial(RootedDominatingSets, instance, gains, with_arcs=True)
