"""Inequalities on a forest that cannot be joined to the root within the capacities."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from itertools import product

from facetlab.core.family import TOLERANCE, Budget, Floats
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.polytope import Facet
from facetlab.core.separation import ListedFamily
from facetlab.core.sums import at_most
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality
from facetlab.graphs.cuts import ends
from facetlab.graphs.edge_sets import greedy_forest
from facetlab.graphs.isomorphism import Edge
from facetlab.graphs.masks import mask_of, reach, subsets
from facetlab.graphs.moats import Moats
from facetlab.models.bounded_degree_tree.terms import Network, Nodes, network_of, support_of

_MOST_NEAR_ONES = 20

#: For each edge of F₁, the number of the layers F_i that hold it.
Weights = Mapping[Edge, int]
#: For each relay, the number of the sets S_j that hold it.
Levels = Mapping[int, int]


def _rank(net: Network, weight: Weights) -> int:
    """Return the weight of a heaviest forest with at most one edge at each node of O."""
    inner, leaves = [], {}
    for u, v in sorted(weight, key=weight.__getitem__):
        if u in net.units or v in net.units:
            leaves[u if u in net.units else v] = weight[u, v]
        else:
            inner.append((u, v))
    return sum([weight[e] for e in greedy_forest(reversed(inner))]) + sum(leaves.values())


def _is_spread(net: Network, weight: Weights, rhs: int, level: Levels, cuts: int) -> bool:
    """Say whether the edges without an end in S_j have a rank below ``b + j``, for each j."""
    height = {e: level[e[0] if e[0] in level else e[1]] for e in weight}
    return all(
        _rank(net, {e: weight[e] for e in weight if height[e] <= j}) <= rhs + j
        for j in set(height.values()) - {cuts}
    )


def _levels(net: Network, row: Mapping[Edge, int], cuts: int) -> Levels:
    """Return each relay's distance from the root, up to `cuts`, by a row's negative terms."""
    level, moved = dict.fromkeys(net.relays, cuts) | {net.root: 0}, True
    lengths = [(*e, -a if (a := row[e]) < 0 else 0) for e in net.relay_links]
    while moved:
        moved = False
        for u, v, length in lengths:
            if (rise := level[v] - level[u]) > length:
                level[v], moved = level[u] + length, True
            elif -rise > length:
                level[u], moved = level[v] + length, True
        lengths.reverse()
    return level


class _Shrunk:
    """The arcs left to a tree of weight ρ that avoids C and enters each S_j once."""

    def __init__(
        self, net: Network, weight: Weights, level: Levels, closed: Collection[Edge]
    ) -> None:
        self._net, self._weight, self._level, self._closed = net, weight, level, closed
        self._inner = [edge for edge in weight if net.units.isdisjoint(edge)]
        name = list(range(len(net.nodes)))
        for part in net.components(ends(self._inner), self._inner):
            for v in part:
                name[v] = net.root if net.root in part else min(part)
        leaves = ends(weight) & net.units
        self._terminals = {name[v] for v in ends(self._inner) | leaves} - {net.root}
        usable = [e for e in net.relay_links if name[e[0]] != name[e[1]] and e not in closed]
        for v in leaves:
            most = max(weight.get(e, 0) for e in net.star(v))
            usable += [e for e in net.star(v) if weight.get(e) == most]
        self._heights = sorted(set(level.values()))
        height = {v: self._heights.index(own) for v, own in level.items()}
        arcs = [
            (name[u], name[v], u, v, height.get(v, height[u]) - height[u])
            for edge in usable
            for u, v in (edge, edge[::-1])
            if u in level and name[v] != net.root and level.get(v, level[u]) >= level[u]
        ]
        heads = [0] * len(net.nodes)
        for tail, head, *_ in arcs:
            heads[tail] |= 1 << head
        seen = reach(heads, 1 << net.root, -1)
        self._is_cut_off = bool(mask_of(self._terminals) & ~seen)
        #: Each arc's tail and head, the nodes that they stand for, and how many sets it enters.
        self._arcs = [arc for arc in arcs if seen >> arc[0] & 1]
        degrees = [v for edge in (*usable, *self._inner) for v in edge if seen >> name[v] & 1]
        #: The nodes that can be in U: those reached, with more of these edges than their capacity.
        self.binding = frozenset(v for v in net.relays if degrees.count(v) > net.capacity[v])
        self._idle = sorted(self.binding - ends(self._inner) - {net.root})
        pairs = [arc[:2] for arc in self._arcs] + [(net.root, u) for u in self._idle]
        self._moats = Moats(len(net.nodes), pairs, net.root)

    def is_stranded(self, centres: Nodes) -> bool:
        """Say whether the forest and the moats cost more than a tree can."""
        if self._is_cut_off:
            return True
        net = self._net
        order = sorted(self._inner, key=lambda e: (-self._weight[e], len(centres.intersection(e))))
        room = sum([net.capacity[u] for u in centres]) + len(self._heights) - 1
        room -= sum([(u in centres) + (v in centres) for u, v in greedy_forest(order)])
        costs = [(u in centres) + (v in centres) + up for _, _, u, v, up in self._arcs]
        # A node outside U has no arc of its own, so that arc costs more than there is room for.
        costs += [net.capacity[u] if u in centres else room + 1 for u in self._idle]
        return self._moats.exceed(room, costs, self._terminals | centres.intersection(self._idle))

    def witness(self, centres: Collection[int]) -> Witness:
        """Return the witness with a choice of U."""
        level, weight = self._level, self._weight
        return {
            "layers": [[e for e in weight if weight[e] > i] for i in range(max(weight.values()))],
            "sets": [[v for v in level if level[v] > j] for j in range(self._heights[-1])],
            "closed": self._closed,
            "centres": centres,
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
def _read(net: Network, inequality: Inequality) -> _Shrunk | None:
    """Return what a row's layers, sets and C leave, if they meet every condition but the last."""
    row = dict(zip(net.edges, inequality.coefficients, strict=True))
    weight = {edge: a for edge, a in row.items() if a > 0}
    rank = _rank(net, weight)
    cuts = rank - 1 - inequality.rhs
    if rank < 2 or inequality.rhs < 0 or cuts < max(0, -1 - min(row.values())):
        return None
    level = _levels(net, row, cuts)
    if cuts not in level.values():
        return None
    spare = {(u, v): -row[u, v] - abs(level[u] - level[v]) for u, v in net.relay_links}
    if max(spare.values(), default=0) > 1 or not _is_spread(
        net, weight, inequality.rhs, level, cuts
    ):
        return None
    return _Shrunk(net, weight, level, [edge for edge in spare if spare[edge] == 1])


class StrandedForest(ListedFamily):
    """``Σ_i x(F_i) ≤ b + Σ_j x(δ(S_j) ∖ δ(O)) + x(C)``, where ``b = ρ − 1 − k ≥ 0``.

    The left side is a weight, with layers ``F_1 ⊇ F_2 ⊇ …``. The rank of some edges is the weight
    of their heaviest forest with at most one edge at each node of O, and ρ ≥ 2 is that of F₁. The
    sets ``S_1 ⊇ … ⊇ S_k`` avoid O, and S_j holds the nodes that no path from the root reaches for
    less than j on the right side. F₁ crosses none of their cuts, and the edges without an end in
    S_j have a rank below ``b + j``. C avoids F₁ and O. No factor divides the row.

    The last condition counts edge ends at a set U of nodes. Delete C and the arcs that leave an
    S_j. Shrink each component of F₁ less δ(O) to a terminal, and make each node of O on F₁ a
    terminal that only its heaviest edges enter. An arc costs its number of ends in U, and 1 for
    each distinct S_j that it enters. A node u of U in no such component is a terminal too, with an
    arc from the root that costs c_u. A moat is a least set, without the root, of all the nodes that
    reach some terminal at no cost. All moats widen at one rate, each lowering the cost of the arcs
    that enter it, until none is left. Their widths and the cheapest heaviest forest of F₁ less δ(O)
    must add up to more than c(U) and the number of distinct S_j. That is taken to hold if the root
    does not reach some terminal on F₁.

    It is valid. A tree that misses S_j weighs no more than b and the cuts before S_j. So only a
    tree of weight ρ that enters each S_j once and avoids C could violate it. With the arcs to the
    nodes of U that it misses, that tree enters every moat, so it exceeds a capacity in U. The
    conjecture ``stranded-forest-facets`` gives cases that are facets. Separation is a heuristic,
    for k = 0. The generator lists the members with at most two layers.
    """

    name = "stranded-forest"
    formula = "sum_i x(F[i]) <= rho - 1 - k + sum_j x(delta(S[j]) - delta(O)) + x(C)"
    latex = (
        r"\sum_i x(F_i) \le \rho - 1 - k + \sum_{j=1}^k x(\delta(S_j) \setminus \delta(O)) + x(C)"
    )
    symbols = Record(
        {
            "F_i": "nested sets of edges (`layers`)",
            r"\rho": "the most that the left side is on a forest",
            "S_j": "nested sets of nodes without the root (`sets`)",
            "k": "the number of those sets",
            "C": "the edges without which U (`centres`) cannot join the forest up (`closed`)",
        }
    )
    source = "Ours"
    references = ("kerivin-zhao-study", "zhao", "wong")
    kind = "closed-form"
    shape = Record({"layers": ["edges"], "sets": ["nodes"], "closed": "edges", "centres": "nodes"})
    separation = "heuristic"
    lists_every_facet = False

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for forest in subsets(net.reachable, least=1):
            rest = [e for e in net.relay_links if e not in forest]
            for doubled in subsets(forest):
                rank = _rank(net, Counter(forest + doubled))
                for cuts in range(rank):
                    for lengths in product(range(cuts + 2), repeat=len(rest)):
                        terms = ((-a, [e]) for a, e in zip(lengths, rest, strict=True))
                        row = at_most(instance, rank - 1 - cuts, (1, forest + doubled), *terms)
                        if max(row.coefficients) > bool(doubled) and (shrunk := _read(net, row)):
                            yield from shrunk.witnesses()

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, sets = network_of(instance), witness["sets"]
        edges = [edge for layer in witness["layers"] for edge in layer]
        terms = (1, edges), (-1, witness["closed"]), *((-1, net.entries(s)) for s in sets)
        return at_most(instance, _rank(net, Counter(edges)) - 1 - len(sets), *terms)

    def admits(self, instance: Instance, witness: Witness) -> bool:
        net = network_of(instance)
        layers, sets, closed, centres = (witness[key] for key in self.shape)
        if layers is None or sets is None or centres is None or None in (closed, *layers, *sets):
            return False
        if not set().union(closed, *layers) <= set(net.reachable):
            return False
        if not (shrunk := _read(net, self.inequality(instance, witness))):
            return False
        own = shrunk.witness(centres)
        return (
            [sorted(part) for part in (closed, *layers)]
            == [sorted(part) for part in (own["closed"], *own["layers"])]
            and list(map(set, sets)) == list(map(set, own["sets"]))
            and shrunk.binding.issuperset(centres)
            and shrunk.is_stranded(frozenset(centres))
        )

    def candidates(self, facet: Facet, budget: Budget) -> list[Witness]:
        shrunk = _read(network_of(facet.instance), facet.inequality)
        return shrunk.witnesses(budget) if shrunk else []

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        """Take the edges at 1 and one other as F₁, those at 0 as C, and the full nodes as U."""
        net, x = network_of(instance), support_of(instance, point.tolist())
        used = sorted((e for e in net.reachable if x.get(e, 0) > TOLERANCE), key=x.__getitem__)
        ones = {edge: 1 for edge in used if x[edge] > 1 - TOLERANCE}
        closed, level = set(net.relay_links).difference(used), dict.fromkeys(net.relays, 0)
        for edge in [edge for edge in used if edge not in ones][-_MOST_NEAR_ONES:]:
            budget.spend(2 * len(used))
            shrunk = _Shrunk(net, ones | {edge: 1}, level, closed)
            for slack in (TOLERANCE, 0.75):
                full = [v for v in shrunk.binding if net.degree(v, x) > net.capacity[v] - slack]
                yield shrunk.witness(full)
