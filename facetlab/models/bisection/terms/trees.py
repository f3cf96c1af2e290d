"""The terms in which Sections 3 and 4 speak of subtrees and their roots."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from facetlab.core import Instance
from facetlab.geometry import Inequality
from facetlab.graphs import GRAPH_CLASSES, Edge, Walk, ends, members, nodes_below, tree_paths


@dataclass(frozen=True)
class Subtree:
    """A subtree with a knapsack inequality, and the coefficients (6) as printed."""

    edges: tuple[Edge, ...]
    a: Mapping[int, int]
    a0: int

    @cached_property
    def nodes(self) -> list[int]:
        """The node set T."""
        return sorted(ends(self.edges))

    @cached_property
    def excess(self) -> int:
        """The right side α₀."""
        return sum(self.a.get(v, 0) for v in self.nodes) - self.a0

    def loads(self, root: int) -> dict[Edge, int]:
        """Return the coefficients of (4), before truncation."""
        below = nodes_below(root, self.edges)
        return {e: sum(self.a.get(v, 0) for v in nodes) for e, nodes in below.items()}

    @cached_property
    def alpha(self) -> dict[int, dict[Edge, int]]:
        """The coefficients α^r_e, by root and edge."""
        return {r: {e: min(c, self.excess) for e, c in self.loads(r).items()} for r in self.nodes}

    @cached_property
    def sums(self) -> dict[int, int]:
        """The sum of each root's coefficients."""
        return {root: sum(alpha.values()) for root, alpha in self.alpha.items()}

    def is_minimal(self, root: int) -> bool:
        """Say whether no root has a smaller sum."""
        return self.sums[root] == min(self.sums.values())

    def around(self, root: int) -> list[tuple[int, Edge]]:
        """Return each neighbour of a node, with the edge to it."""
        return [(sum(e) - root, e) for e in self.edges if root in e]


@dataclass(frozen=True)
class RootedTree:
    """A root of the graph, with the knapsack weights κ and whether the root is minimal."""

    instance: Instance
    root: int
    kappa: dict[Edge, int]
    is_minimal: bool

    @property
    def excess(self) -> int:
        """The right side, F̄ = n − F."""
        return len(self.instance.nodes) - self.instance["capacity"]

    @property
    def inequality(self) -> Inequality:
        """The truncated knapsack tree inequality ``κ·x ≥ F̄``."""
        return self.instance.inequality(self.kappa, ">=", self.excess)

    @cached_property
    def below(self) -> dict[Edge, set[int]]:
        """The node sets V_e^r."""
        return nodes_below(self.root, self.instance.edges)

    def is_reduced(self, e: Edge) -> bool:
        """Say whether truncation has lowered an edge's coefficient."""
        return len(self.below[e]) > self.excess

    def are_related(self, e: Edge, f: Edge) -> bool:
        """Say whether one path to the root holds both edges."""
        return bool(self.below[e] & self.below[f])

    def sons(self, e: Edge) -> list[Edge]:
        """Return the edges that follow an edge, away from the root."""
        return [f for f in self.below if self.below[f] < self.below[e] and set(e) & set(f)]

    def branches(self) -> list[list[Edge]]:
        """Return the edges of each branch at the root."""
        firsts = (e for e in self.below if self.root in e)
        return [[f for f in self.below if self.are_related(e, f)] for e in firsts]

    def stem(self) -> set[Edge]:
        """Return the edges of the branch-less paths that end at the root."""
        paths = branchless_paths(self.instance)
        return {e for path in paths if path[0] == self.root for e in Walk(path).edges}

    def cut(self, cluster: int) -> list[Edge]:
        """Return the edges that leave a node set, given as a mask."""
        return self.instance.cut(members(cluster))

    def is_tight(self, cut: list[Edge]) -> bool:
        """Say whether a cut meets the inequality with equality."""
        return sum(self.kappa[e] for e in cut) == self.excess

    def is_double_tight(self, cut: list[Edge]) -> bool:
        """Say whether a cut is tight and has no reduced edge."""
        return self.is_tight(cut) and not any(map(self.is_reduced, cut))


def rooted_trees(instance: Instance) -> Iterator[RootedTree]:
    """Yield each root, if the graph is a tree with unit weights and n/2 + 1 ≤ F < n."""
    size, capacity = len(instance.nodes), instance["capacity"]
    unit = set(instance["weight"]) == {1}
    if unit and size + 2 <= 2 * capacity < 2 * size and GRAPH_CLASSES["trees"](instance.graph):
        tree = Subtree(instance.edges, dict.fromkeys(instance.nodes, 1), capacity)
        for root, kappa in tree.alpha.items():
            yield RootedTree(instance, root, kappa, tree.is_minimal(root))


def branchless_paths(instance: Instance) -> list[tuple[int, ...]]:
    """Return the paths of a tree whose inner nodes all have degree 2, in both directions."""
    paths = (p for root in instance.nodes for p in tree_paths(root, instance.edges).values())
    return [p for p in paths if all(instance.adjacency[v].bit_count() == 2 for v in p[1:-1])]


def is_leaf(instance: Instance, e: Edge) -> bool:
    """Say whether an edge has an end of degree 1."""
    return any(instance.adjacency[v].bit_count() == 1 for v in e)
