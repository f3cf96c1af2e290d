"""The paper's notation: the set O, what the root can reach, and a facet's edges by sign.

The polytope's only equations are ``x_e = 0`` on the unreachable edges. So a facet's normal form is
zero there, and on the other edges every row for the facet is a positive multiple of it.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from facetlab.core import Facet, Instance
from facetlab.graphs import Edge, FlowNetwork, Real, adjacency_of, cut, ends, stars_of, two_sides
from facetlab.graphs.masks import is_connected, mask_of, members, reach, subsets

Nodes = frozenset[int]


class Network:
    """A rooted graph with capacities.

    `units` is the paper's O: the nodes of capacity 1 other than the root, which are leaves of
    every tree that has them. `relays` are the nodes that the root reaches without touching O. An
    edge is reachable exactly when one of its ends is a relay.
    """

    def __init__(self, instance: Instance) -> None:
        self.nodes: Nodes = frozenset(instance.nodes)
        self.edges, self.inside, self.cut = instance.edges, instance.inside, instance.cut
        self.root: int = instance["root"]
        self.capacity: tuple[int, ...] = instance["capacity"]
        self._stars = stars_of(len(self.nodes), self.edges)
        self._adjacency = instance.adjacency
        self.others = self.nodes - {self.root}
        self.units = frozenset(v for v in self.others if self.capacity[v] == 1)
        #: E ∖ δ(O), the edges through which a tree can go on.
        self.links = self.inside(self.nodes - self.units)
        lonely = sorted(self.others - ends(self.edges), reverse=True)
        #: The nodes that generators choose from. Of those on no edge, one in O and one outside it
        #: give every row that can be tight.
        self.listed = sorted(
            {self.root, *ends(self.edges), *{v in self.units: v for v in lonely}.values()}
        )
        self.relays = self.reached(self.root, self.links)
        #: The edges between two relays, and those with an end at one.
        self.relay_links = self.inside(self.relays)
        self.reachable = self.meeting(self.relays, self.edges)
        self.unreachable = [e for e in self.edges if self.relays.isdisjoint(e)]

    def star(self, node: int) -> list[Edge]:
        """Return δ(v)."""
        return self._stars[node]

    @staticmethod
    def meeting(nodes: Collection[int], edges: Iterable[Edge]) -> list[Edge]:
        """Return those of some edges that have an end in a set."""
        return [(u, v) for u, v in edges if u in nodes or v in nodes]

    def entries(self, nodes: Collection[int]) -> list[Edge]:
        """Return δ(S) ∖ δ(O)."""
        return cut(self.links, nodes)

    def crossing(self, parts: Iterable[Collection[int]]) -> list[Edge]:
        """Return E(π) ∖ δ(O). The nodes in none of the parts form one more class."""
        place = {v: number for number, part in enumerate(parts) for v in part}
        return [(u, v) for u, v in self.links if place.get(u) != place.get(v)]

    def reached(self, start: int, edges: Iterable[Edge]) -> Nodes:
        """Return the nodes that some edges join to a node."""
        return frozenset(members(reach(adjacency_of(len(self.nodes), edges), 1 << start, -1)))

    def components(self, nodes: Iterable[int], edges: Collection[Edge]) -> list[Nodes]:
        """Return the components that meet some nodes, in the graph of some edges."""
        adjacency, left, found = adjacency_of(len(self.nodes), edges), mask_of(nodes), []
        while left:
            found.append(reach(adjacency, left & -left, -1))
            left &= ~found[-1]
        return [frozenset(members(part)) for part in found]

    def is_connected(self, nodes: Nodes) -> bool:
        """Say whether G[S] is connected. The empty graph is."""
        return is_connected(self._adjacency, mask_of(nodes))

    def degree(self, node: int, x: Mapping[Edge, Real]) -> Real:
        """Return x(δ(v))."""
        return sum([x.get(edge, 0) for edge in self._stars[node]])

    def root_cuts(
        self, x: Mapping[Edge, Real], edges: Iterable[Edge]
    ) -> dict[int, tuple[Real, Nodes]]:
        """Return, for each node on an edge of x but the root, its smallest minimum cut in `edges`.

        A cut is its value and the side S of the node.
        """
        support = [edge for edge in edges if edge in x]
        network = FlowNetwork(len(self.nodes), support, [x[e] for e in support], directed=False)
        cuts = {v: network.minimum_cut(self.root, v) for v in sorted(ends(x) - {self.root})}
        return {v: (value, self.nodes - side) for v, (value, side) in cuts.items()}

    def rootless_sets(self) -> Iterator[Nodes]:
        """Yield the non-empty sets of `listed` nodes without r, smallest first."""
        return map(frozenset, subsets((v for v in self.listed if v != self.root), least=1))

    def far_side(self, crossed: Collection[Edge], edges: Iterable[Edge]) -> Nodes:
        """Return the set that `crossed` parts from the root, if it is a cut of `edges`."""
        return two_sides(edges, crossed, [(self.root, False)])


@lru_cache(maxsize=256)
def network_of(instance: Instance) -> Network:
    """Return an instance's network, from a cache."""
    return Network(instance)


def support_of(instance: Instance, point: Sequence[Real]) -> dict[Edge, Real]:
    """Return a point's positive values by edge."""
    return {edge: value for edge, value in zip(instance.edges, point, strict=True) if value > 0}


def coefficients(facet: Facet) -> dict[Edge, int]:
    """Return a facet's coefficient on each edge."""
    return dict(zip(facet.instance.edges, facet.inequality.coefficients, strict=True))


def signs(facet: Facet) -> tuple[list[Edge], list[Edge]]:
    """Return the edges with a positive coefficient, and those with a negative one."""
    row = list(zip(facet.instance.edges, facet.inequality.coefficients, strict=True))
    return [e for e, a in row if a > 0], [e for e, a in row if a < 0]
