"""Inequalities that a tree could violate only with a forest that it cannot afford to join up."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import chain, product
from math import gcd

from facetlab.core import TOLERANCE, Budget, Facet, Floats, Instance, ListedFamily, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Moats, breadth_first, subsets

from ..terms import Network, Nodes, network_of, support_of

_MOST_NEAR_ONES = 20


class _Weight:
    """A weight w, with its rank, and the rank without each edge on which it is positive."""

    def __init__(self, net: Network, coefficients: Sequence[int]) -> None:
        w = dict(zip(net.edges, coefficients, strict=True))
        self.net, self.w = net, w
        self._leaves = [(e, v) for v in net.units for e in net.star(v) if w[e] > 0]
        #: The links by falling weight, grouped by their toll. The first group has none.
        self._levels: dict[int, list[tuple[int, Edge]]] = {0: []}
        for a, edge in sorted([(w[e], e) for e in net.relay_links], reverse=True):
            self._levels.setdefault(0 if a > 0 else -a, []).append((a, edge))
        self.rank = self._without(None)

    @cached_property
    def ranks(self) -> dict[Edge, int]:
        return {e: self._without(e) for e in self.net.reachable if self.w[e] > 0}

    def rhs(self, forest: Iterable[Edge]) -> int:
        """Return b."""
        return max([self.ranks.get(e, self.rank) for e in forest], default=self.rank - 1)

    def _without(self, lost: Edge | None) -> int:
        """Return the rank of the graph, perhaps less an edge. A class goes by one of its nodes."""
        root, name = self.net.root, list(range(len(self.net.nodes)))
        value, inner = [0] * len(name), [0] * len(name)
        leaves = [(sum(e) - leaf, leaf, self.w[e]) for e, leaf in self._leaves if e != lost]
        for u, _, a in leaves:
            value[u] += a
        for toll, links in self._levels.items():
            alone = value[:]
            for a, edge in links:
                u, v = edge
                while u != name[u]:
                    u = name[u]
                while v != name[v]:
                    v = name[v]
                if u != v and edge != lost:
                    if v == root:
                        u, v = v, u
                    name[v], both = u, value[u] + value[v] + a
                    value[u] = max(both, value[u], value[v] * (u != root)) if toll else both
                    if leaves:
                        inner[u] += inner[v] + max(a, 0)
                        alone[u] = max(alone[u], alone[v] * (u != root))
            if leaves:
                best: dict[int, dict[int, int]] = {}
                for u, leaf, a in leaves:
                    while u != name[u]:
                        u = name[u]
                    best.setdefault(u, {})[leaf] = max(a, best.get(u, {}).get(leaf, 0))
                for u, own in best.items():
                    value[u] = min(value[u], max(alone[u], inner[u] + sum(own.values()) - toll))
        return value[root]


_weight = lru_cache(maxsize=1)(_Weight)


class _Shrunk:
    """The arcs left to a tree that holds the forest F and weighs more than b."""

    def __init__(self, weight: _Weight, forest: Collection[Edge], rhs: int) -> None:
        net, w = weight.net, weight.w
        self._net, self._w, self._forest = net, w, forest
        self._wanted = rhs + 1 - sum([w[e] for e in forest])
        self._room = room = list(net.capacity)
        for v in chain(*forest):
            room[v] -= 1
        name = list(range(len(room)))
        self._held = breadth_first(forest, [net.root, *chain(*forest)])
        for v, parent in self._held.items():
            name[v] = name[parent]
        self._keep(
            [
                (name[u], name[v], u, v, w[edge])
                for edge in net.reachable
                for u, v in (edge, edge[::-1])
                if room[u] and room[v] and name[u] != name[v] != net.root and u in net.relays
            ]
        )
        excess, kept = self._bound(frozenset()) if min(room) >= 0 else (-1, [])
        self._verdicts = {frozenset[int](): excess < 0}
        #: The nodes that can be in U: those with more edges left than room.
        self.binding = frozenset[int]()
        if excess == 0:
            self._keep([self._arcs[j] for j in kept if j < len(self._arcs)])
            touched = list(chain(*{frozenset(arc[2:4]) for arc in self._arcs}))
            self.binding = frozenset(v for v in net.relays if touched.count(v) > room[v])

    def _keep(self, arcs: list[tuple[int, int, int, int, int]]) -> None:
        """Take some arcs: each one's tail and head, the nodes that they stand for, its weight."""
        root, size = self._net.root, len(self._room)
        self._arcs, self._others = arcs, list({arc[1] for arc in arcs}.difference(self._held))
        # A node that a tree may miss has a copy as its terminal, with an arc from the root too.
        copies = [(u, v + size) for v in self._others for u in (v, root)]
        self._moats = Moats(2 * size, [arc[:2] for arc in arcs] + copies, root)

    def _bound(self, centres: Nodes) -> tuple[int, list[int]]:
        """Return by how much the scaled bound passes b + 1, or −1, and the arcs that are left."""
        net, room = self._net, self._room
        scale = 1 + sum([net.capacity[u] for u in centres])
        gains = [(v, scale * a - (s in centres) - (t in centres)) for _, v, s, t, a in self._arcs]
        best = {v: -room[v] if v in centres else 0 for v in self._others}
        for v, gain in gains:
            if v not in best or gain > best[v]:
                best[v] = gain
        most = sum(best.values()) + sum([room[u] for u in centres]) - scale * self._wanted
        costs = [best[v] - gain for v, gain in gains]
        terminals = [v for v, parent in self._held.items() if v == parent != net.root]
        for v in self._others:
            costs += [0, prize := best[v] + room[v] * (v in centres)]
            terminals += [v + len(room)] if prize else []
        return self._moats.grow(most, costs, terminals)

    def is_stranded(self, centres: Nodes) -> bool:
        """Say whether a set can be U, and brings the bound below b + 1."""
        if centres not in self._verdicts:
            self._verdicts[centres] = centres <= self.binding and self._bound(centres)[0] < 0
        return self._verdicts[centres]

    def witness(self, centres: Collection[int]) -> Witness:
        """Return the witness with a choice of U."""
        w = sorted(self._w.items())
        values = self._w.values()
        return {
            "layers": tuple([tuple([e for e, a in w if a > i]) for i in range(max(values))]),
            "tolls": tuple([tuple([e for e, a in w if -a > j]) for j in range(-min(values))]),
            "forest": tuple(sorted(self._forest)),
            "centres": frozenset(centres),
        }

    def witnesses(self, budget: Budget | None = None) -> list[Witness]:
        """Return one witness, if some choice of U strands the forest."""
        for left_out in subsets(sorted(self.binding)):
            if budget:
                budget.spend(5)
            if self.is_stranded(centres := self.binding.difference(left_out)):
                return [self.witness(centres)]
        return []


@lru_cache(maxsize=1)
def _read(net: Network, row: Inequality) -> _Shrunk | None:
    """Return what a row's forest leaves, if its right side is the b of that forest."""
    weight = _weight(net, row.coefficients)
    if not 0 <= row.rhs < weight.rank:
        return None
    forest = [e for e, rank in weight.ranks.items() if rank <= row.rhs]
    return _Shrunk(weight, forest, row.rhs) if weight.rhs(forest) == row.rhs else None


class StrandedForest(ListedFamily):
    """``Σ_i x(F_i) ≤ b + Σ_j x(C_j)``, where ``b = max_{e ∈ F} ρ(G − e)``, or ρ(G) − 1 if F = ∅.

    The layers ``F_1 ⊇ F_2 ⊇ …`` and the tolls ``C_1 ⊇ C_2 ⊇ …`` are disjoint, and write a weight w
    without a common factor. Its rank ρ comes from Kruskal's algorithm on the nodes outside O. The
    edges with ``w_e > −t`` split them into classes, for t = 1, 2, …. Call h(S) the weight of a
    heaviest forest in S, with the heaviest edge from S to each node of O. A first class is worth
    its h. A class S that edges of weight −t make of earlier ones is worth the best choice of j ≥ 1
    of those, with the root's if it is there: their worths less ``(j − 1)·t``, and for j ≥ 2 no
    more than ``h(S) − t``. ρ is the worth of the root's last class. F is all the edges of F₁
    without which the rank is at most b, and ``0 ≤ b < ρ(G)``.

    F must be stranded: it exceeds a capacity, or the following bound is below b + 1. Delete the
    other edges at the nodes that F fills, and shrink each component of F. Add to w(F) the weight
    of the best arc into each component, and into each other node where that is positive. Take off
    the widths of `Moats` that grow from all of these, where a node outside F may forgo its gain.
    If the bound lies in [b + 1, b + 2), it is taken once more, on the arcs that a tree of weight
    b + 1 can still afford, with prices at a set U of nodes that have more such edges than room:
    an edge end at U costs 1/(1 + c(U)), and a tree earns as much for each unit of room it meets.

    It is valid. A tree that misses an edge e of F weighs at most ρ(G − e), since it pays for each
    two classes that it joins. A tree that holds F earns at U no less than it pays, and enters
    every moat, so its weight is an integer below b + 1. The conjecture ``stranded-forest-valid``
    has the full proof, and ``stranded-forest-facets`` gives cases that are facets. Separation is
    a heuristic. The generator lists the members with at most two layers.
    """

    name = "stranded-forest"
    formula = "sum_i x(F[i]) <= max_{e in F} rho(G - e) + sum_j x(C[j])"
    latex = r"\sum_i x(F_i) \le \max_{e \in F} \rho(G - e) + \sum_j x(C_j)"
    symbols = {
        "F_i": "nested sets of edges that count for a tree (`layers`)",
        "C_j": "nested sets of edges that count against it (`tolls`)",
        r"\rho": "the bound on a rooted tree's count that Kruskal's algorithm gives",
        "G, e": "the graph, and an edge of F that is taken out of it",
        "F": "a forest (`forest`) that the capacities of U (`centres`) make dear to join up; "
        "if it is empty, the maximum stands for ρ(G) − 1",
    }
    source = "Ours"
    references = ("kerivin-zhao-study", "zhao", "wong")
    shape = {"layers": ["edges"], "tolls": ["edges"], "forest": "edges", "centres": "nodes"}
    separation = "heuristic"
    lists_every_facet = False

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for first in subsets(net.reachable, least=1):
            rest = [e for e in net.relay_links if e not in first]
            for second in subsets(first):
                gains = [(e in first) + (e in second) for e in net.edges]
                for tolls in product(range(_weight(net, (*gains,)).rank + 1), repeat=len(rest)):
                    paid = dict(zip(rest, tolls, strict=True))
                    w = tuple(a - paid.get(e, 0) for e, a in zip(net.edges, gains, strict=True))
                    for rhs in range(_weight(net, w).rank) if gcd(*w) == 1 else ():
                        if shrunk := _read(net, Inequality(w, rhs)):
                            yield from shrunk.witnesses()

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        terms = (1, chain(*witness["layers"])), (-1, chain(*witness["tolls"]))
        w = at_most(instance, 1, *terms).coefficients
        return Inequality(w, _weight(network_of(instance), w).rhs(witness["forest"]))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net = network_of(instance)
        layers, tolls, forest, centres = (witness[key] for key in self.shape)
        if not set().union(forest, *layers, *tolls) <= set(net.reachable):
            return False
        shrunk = _read(net, self.inequality(instance, witness))
        return (
            shrunk is not None
            and shrunk.witness(centres) == witness
            and shrunk.is_stranded(centres)
        )

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        shrunk = _read(network_of(facet.instance), facet.inequality)
        return shrunk.witnesses(budget) if shrunk else []

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        """Take the edges at 1 and one other as F₁, those at 0 as C₁, and the full nodes as U."""
        net, x = network_of(instance), support_of(instance, point.tolist())
        used = sorted((e for e in net.reachable if x.get(e, 0) > TOLERANCE), key=x.__getitem__)
        ones = [edge for edge in used if x[edge] > 1 - TOLERANCE]
        closed = set(net.relay_links).difference(used)
        for edge in used[: len(used) - len(ones)][-_MOST_NEAR_ONES:]:
            budget.spend(len(used) * (2 + len(ones) // 2))
            row = at_most(instance, len(ones), (1, [*ones, edge]), (-1, closed))
            if shrunk := _read(net, row):
                for slack in (TOLERANCE, 0.75):
                    full = (v for v in shrunk.binding if net.degree(v, x) > net.capacity[v] - slack)
                    if shrunk.is_stranded(centres := frozenset(full)):
                        yield shrunk.witness(centres)
