"""The rooted matching-partition inequalities (3.1)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, Load, Real, ends, heaviest, inside, matchings, merged_classes

from ..terms import network_of, signs, support_of
from .rooted_cuts import StrongConnectivity


def witness_of(instance: Instance, matching: list[Edge], parts: Sequence[Iterable[int]]) -> Witness:
    """Return the witness with some classes, and the root's class of the other nodes."""
    return {"matching": matching, "partition": [set(instance.nodes).difference(*parts), *parts]}


class MatchingPartition(SeparatedFamily):
    """``x(M) ≤ x(E(π) ∖ δ(O))``, the rooted matching-partition inequality (3.1).

    The partition π has the root in its first class, and each other class holds exactly one edge
    of the matching M. It is valid by Theorem 3.1, and Theorem 3.2 says when it is a facet. Its
    separation is a heuristic, which is exact for matchings of one edge.
    """

    name = "matching-partition"
    formula = "x(M) <= x(E(pi) - delta(O))"
    latex = r"x(M) \le x(E(\pi) \setminus \delta(O))"
    symbols = {
        r"\pi": "a partition of the nodes, with the root in its first class (`partition`)",
        r"E(\pi)": "the edges between two classes",
        "M": "one edge within each class but the first (`matching`)",
    }
    source = "(3.1)"
    shape = {"matching": "edges", "partition": ["nodes"]}
    separation = "heuristic"

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for matching in matchings(net.inside(net.others)):
            rest = sorted(ends(net.edges).difference([net.root], *matching))
            for places in product(range(len(matching) + 1), repeat=len(rest)):
                parts = [set(net.nodes.difference(rest, *matching)), *map(set, matching)]
                for node, place in zip(rest, places, strict=True):
                    parts[place].add(node)
                yield {"matching": matching, "partition": parts}

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        crossing = network_of(instance).crossing(witness["partition"])
        return at_most(instance, 0, (1, witness["matching"]), (-1, crossing))

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, matching, parts = network_of(instance), witness["matching"], witness["partition"]
        if not matching or not all(parts) or len(parts) != len(matching) + 1:
            return False
        return (
            sorted(v for part in parts for v in part) == list(instance.nodes)
            and net.root in parts[0]
            and all(len(inside(matching, part)) == 1 for part in parts[1:])
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        # The classes are the components that the negative edges leave: one without a matching edge
        # could join a neighbouring class, for a stronger row. The exception is x_e ≥ 0, which an
        # unreachable matching edge can give.
        if facet.inequality.rhs or not set(facet.inequality.coefficients) <= {-1, 0, 1}:
            return
        net, (positive, negative) = network_of(facet.instance), signs(facet)
        if len(ends(positive)) < 2 * len(positive):
            return
        kept = [e for e in net.links if e not in negative]
        parts = net.components(net.relays, kept + positive)
        parts = [part for part in parts if net.root not in part]
        if not positive and net.unreachable and parts:
            positive = net.unreachable[:1]
            parts[0] |= set(positive[0])
        yield witness_of(facet.instance, positive, parts)

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        net, x = network_of(instance), support_of(instance, point)
        for by, single in StrongConnectivity().violations(instance, point):
            yield by, witness_of(instance, [single["edge"]], [single["set"]])
        # A node of O can be matched only once, so it is offered on its heaviest edge.
        loads: dict[int, Load] = {}
        for unit in net.units:
            if edges := [e for e in net.star(unit) if e in x]:
                edge = max(edges, key=x.__getitem__)
                v = sum(edge) - unit
                loads[v] = heaviest(loads.get(v, Load()), Load(x[edge], edge))
        for by, group in merged_classes(net.root, net.relays, x, loads):
            if len(group) > 1:
                parts = [nodes.union(load.edge or ()) for nodes, load in group]
                yield by, witness_of(instance, [load.edge for _, load in group if load.edge], parts)
