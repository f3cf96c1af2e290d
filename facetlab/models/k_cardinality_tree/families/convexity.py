"""Recognising subtour and cut facets from their tight trees, without listing node sets.

The slack of ``x(γ(S)) ≤ y(S)`` at a tree is the number of pieces that the tree has inside S. So
a subtour inequality is tight on a facet only if S is *convex*: with any two nodes, it holds the
path between them in every tight tree. An inequality that is tight on the facet defines it exactly
when it has slack at one tree off the facet, and any such tree will do.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, compress, permutations

from facetlab.core import Budget, Facet, Instance, Witness
from facetlab.graphs import breadth_first, ends, mask_of, members

Paths = dict[tuple[int, int], int]


def _paths(instance: Instance, point: Sequence[int]) -> Paths:
    """Return the node mask of the path between any two nodes of a tree, or from one to itself."""
    tree, paths = list(compress(instance.edges, point)), Paths()
    for start in ends(tree):
        for v, parent in breadth_first(tree, [start]).items():
            paths[start, v] = paths.get((start, parent), 0) | 1 << v
    return paths


class Convexity:
    """The convex node sets of one facet, as bit masks."""

    def __init__(self, facet: Facet, budget: Budget) -> None:
        instance, polytope = facet.instance, facet.polytope
        self._budget, self._nodes, self._k = budget, instance.nodes, instance["k"]
        self._everything = mask_of(instance.nodes)
        self._between = [[0] * len(instance.nodes) for _ in instance.nodes]
        #: For each node, the nodes of every tight tree that contains it.
        self._companions = [self._everything] * len(instance.nodes)
        node_sets = set()
        for point in facet.tight:
            for (u, v), path in _paths(instance, point).items():
                self._between[u][v] |= path
            node_sets.add(mask_of(v for v in instance.nodes if point[instance.columns[v]]))
        for tree in node_sets:
            for v in members(tree):
                self._companions[v] &= tree
        off = next(p for p, slack in zip(polytope.points, facet.slacks, strict=True) if slack)
        self._off_paths = _paths(instance, off)
        self._off_nodes = [v for v in instance.nodes if off[instance.columns[v]]]

    def _hull(self, convex: int, *nodes: int) -> int:
        """Return the least convex set that holds a convex set and some more nodes."""
        self._budget.spend()
        waiting = mask_of(nodes) & ~convex
        while waiting:
            v = waiting.bit_length() - 1
            for u in members(convex):
                waiting |= self._between[v][u]
            convex |= 1 << v
            waiting &= ~convex
        return convex

    def _followers(self, t: int) -> int:
        """Return the nodes that no tight tree contains without `t`."""
        return mask_of(v for v in self._nodes if self._companions[v] >> t & 1)

    def _cut_off(self, t: int) -> Iterator[tuple[int, int]]:
        """Yield the ways in which (3.3) for `t` can have slack at the tree off the facet.

        Each is a node in S, and the mask of its next node towards `t`, if any, which is not in S.
        """
        paths = self._off_paths
        for v in self._off_nodes:
            if t not in self._off_nodes:
                yield v, 0
            elif v != t and paths[v, t].bit_count() > 2:
                steps = (paths[v, u] for u in members(paths[v, t]))
                yield v, next(step for step in steps if step.bit_count() == 2) ^ 1 << v

    def subtours(self) -> Iterator[Witness]:
        """Yield the pairs (S, t) whose inequality (3.3) defines the facet, among the least ones."""
        for t in self._nodes:
            followers = self._followers(t)
            for v, gap in self._cut_off(t):
                inside = self._hull(0, t, v)
                if not inside & (gap | ~followers):
                    yield {"S": members(inside), "t": t}

    def large_subtours(self) -> Iterator[Witness]:
        """Yield sets S that miss at most k nodes and whose inequality (4.9) defines the facet."""
        for u, v in combinations(self._off_nodes, 2):
            if gap := self._off_paths[u, v] & ~mask_of((u, v)):
                for found in self._completions(self._hull(0, u, v), gap, self._k, both=False):
                    yield {"S": members(found)}

    def cuts(self) -> Iterator[Witness]:
        """Yield triples (S, i, j) whose inequality (4.11) defines the facet.

        That inequality is the sum of (3.3) for (S, i) and for (V − S, j). Both are tight on the
        facet, and by symmetry the first has slack off it.
        """
        followers = [self._followers(t) for t in self._nodes]
        for i, j in permutations(self._nodes, 2):
            if followers[i] | followers[j] == self._everything:
                for v, gap in self._cut_off(i):
                    inside = self._hull(0, i, v, *members(self._everything & ~followers[j]))
                    outside = self._hull(0, j, *members(gap | self._everything & ~followers[i]))
                    for found in self._completions(inside, outside, len(self._nodes), both=True):
                        yield {"S": members(found), "i": i, "j": j}

    def _completions(self, inside: int, outside: int, most: int, *, both: bool) -> Iterator[int]:
        """Yield the convex supersets of `inside` that miss `outside`, and at most `most` nodes.

        With `both`, the complement is convex too.
        """
        stack = [(inside, outside)]
        while stack:
            inside, outside = stack.pop()
            if inside & outside or outside.bit_count() > most:
                continue
            free = members(self._everything & ~inside & ~outside)
            if not free:
                yield inside
                continue
            # Branching first on a node with at most one way left keeps the search narrow.
            for v in free:
                out = self._hull(outside, v) if both else outside | 1 << v
                ways = [(inside, out), (self._hull(inside, v), outside)]
                if any(one & other for one, other in ways):
                    break
            stack += ways
