"""The connectivity and upload-capacity inequalities, which weigh a load against a cut."""

from collections.abc import Iterator, Sequence

from facetlab.core import Budget, Facet, Instance, SeparatedFamily, Violations, Witness, at_most
from facetlab.geometry import Inequality
from facetlab.graphs import Edge, FlowNetwork, Real, cut, ends, inside

from ..terms import Network, Nodes, network_of, signs, support_of

_SET = "a set of nodes without the root (`set`)"


class _CutFamily(SeparatedFamily):
    """A family that bounds some edges inside a set S ⊆ V ∖ {r} by a cut around S.

    The witness is S and one edge or node in it, under the key `anchor`. The cut is exactly the
    negative part of the row, which fixes S wherever it matters. Separation is exact, by at most
    one minimum cut for each node.
    """

    shape = {"node": "node", "set": "nodes"}
    anchor = "node"

    def anchors(self, net: Network, nodes: Nodes) -> Sequence[Edge] | Sequence[int]:
        """Return the edges or nodes that can go with a set."""
        raise NotImplementedError

    def carriers(self, net: Network) -> Sequence[Edge]:
        """Return the edges that count in a cut."""
        return net.links

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        net = network_of(instance)
        for nodes in net.rootless_sets():
            for anchor in self.anchors(net, nodes):
                yield {self.anchor: anchor, "set": nodes}

    def meets(self, instance: Instance, witness: Witness) -> bool:
        net, nodes = network_of(instance), witness["set"]
        return nodes <= net.others and witness[self.anchor] in self.anchors(net, nodes)

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        row = facet.inequality
        # The positive terms are 1, and all at one node.
        if row.rhs or max(row.coefficients) > 1:
            return
        positive, negative = signs(facet)
        if len(positive) > 1 and not set.intersection(*map(set, positive)):
            return
        net = network_of(facet.instance)
        usable = [e for e in self.carriers(net) if e not in net.unreachable]
        behind = net.far_side(negative, usable)
        free = net.others - net.reached(net.root, usable)
        for anchor in self.anchors(net, behind | free):
            own = {anchor} if isinstance(anchor, int) else set(anchor)
            if all(not own.isdisjoint(edge) for edge in positive):
                budget.spend()
                yield {self.anchor: anchor, "set": behind | own}


class _EdgeCutFamily(_CutFamily):
    """``x_e`` is at most the sum over the carriers in δ(S)."""

    symbols = {"S": _SET, "e": "an edge with both ends in S (`edge`)"}
    shape = {"edge": "edge", "set": "nodes"}
    anchor = "edge"

    def anchors(self, net: Network, nodes: Nodes) -> Sequence[Edge]:
        return net.inside(nodes)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        entering = cut(self.carriers(network_of(instance)), witness["set"])
        return at_most(instance, 0, (1, [witness["edge"]]), (-1, entering))

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """Give each edge the larger of its ends' cuts, and keep the best edge for each cut.

        If that cut is below ``x_e``, both ends have the same set, or one end has no carrier.
        """
        net, x = network_of(instance), support_of(instance, point)
        cuts, best = net.root_cuts(x, self.carriers(net)), dict[int, Edge]()
        for edge in sorted(inside(x, net.others), key=x.__getitem__):
            best[max(edge, key=lambda v: cuts[v][0])] = edge
        for v, edge in best.items():
            yield x[edge] - cuts[v][0], {"edge": edge, "set": cuts[edge[0]][1] | cuts[edge[1]][1]}


class Connectivity(_EdgeCutFamily):
    """``x_e ≤ x(δ(S))`` for ``e ∈ E[S]`` and ``r ∉ S``, inequality (2.1).

    It is valid because a tree joins each of its edges to the root. It is a facet only if δ(S) has
    no edge at O (Proposition 2.8).
    """

    name = "connectivity"
    formula = "x[e] <= x(delta(S))"
    latex = r"x_e \le x(\delta(S))"
    source = "(2.1)"

    def carriers(self, net: Network) -> Sequence[Edge]:
        return net.edges


class StrongConnectivity(_EdgeCutFamily):
    """``x_e ≤ x(δ(S) ∖ δ(O))`` for ``e ∈ E[S]`` and ``r ∉ S``, inequality (2.8).

    It is valid because the path from the root to the nearer end of e avoids O. The paper gives no
    condition for a facet.
    """

    name = "strong-connectivity"
    formula = "x[e] <= x(delta(S) - delta(O))"
    latex = r"x_e \le x(\delta(S) \setminus \delta(O))"
    source = "(2.8)"


class UploadCapacity(_CutFamily):
    """``x(δ(v)) ≤ c_v·x(δ(S) ∖ δ(O))`` for ``v ∈ S ∖ O`` and ``r ∉ S``, inequality (3.2).

    S may be all of V ∖ {r}. It is valid by Theorem 3.3, and Theorem 3.4, once repaired, says when
    it is a facet.
    """

    name = "upload-capacity"
    formula = "x(delta(v)) <= c[v] x(delta(S) - delta(O))"
    latex = r"x(\delta(v)) \le c_v\, x(\delta(S) \setminus \delta(O))"
    symbols = {"S": _SET, "v": "a node of S outside O (`node`)"}
    source = "(3.2)"

    def anchors(self, net: Network, nodes: Nodes) -> Sequence[int]:
        return sorted(nodes - net.units)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, v = network_of(instance), witness["node"]
        entries = net.entries(witness["set"])
        return at_most(instance, 0, (1, net.star(v)), (-net.capacity[v], entries))

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        net, x = network_of(instance), support_of(instance, point)
        for v, (value, nodes) in net.root_cuts(x, net.links).items():
            if v not in net.units:
                yield net.degree(v, x) - net.capacity[v] * value, {"node": v, "set": nodes}


class UnitUploadCapacity(_CutFamily):
    """``x(δ(v) ∖ δ(S)) ≤ x(δ(S) ∖ δ(O))`` for ``v ∈ S ∩ O`` and ``r ∉ S``, inequality (3.3).

    It is valid by Theorem 3.5, and Proposition 3.6, once repaired, says when it is a facet.
    """

    name = "unit-upload-capacity"
    formula = "x(delta(v) - delta(S)) <= x(delta(S) - delta(O))"
    latex = r"x(\delta(v) \setminus \delta(S)) \le x(\delta(S) \setminus \delta(O))"
    symbols = {"S": _SET, "v": "a node of both S and O (`node`)"}
    source = "(3.3)"

    def anchors(self, net: Network, nodes: Nodes) -> Sequence[int]:
        return sorted(nodes & net.units)

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        net, nodes = network_of(instance), witness["set"]
        inner = [e for e in net.inside(nodes) if witness["node"] in e]
        return at_most(instance, 0, (1, inner), (-1, net.entries(nodes)))

    def violations(self, instance: Instance, point: Sequence[Real]) -> Violations:
        """The violation is ``x(δ(v))`` less a cut in the links and δ(v)."""
        net, x = network_of(instance), support_of(instance, point)
        network = FlowNetwork(len(net.nodes), x, x.values(), directed=False)
        at_units = [(i, e) for i, e in enumerate(x) if not net.units.isdisjoint(e)]
        for v in sorted(net.units & ends(x)):
            closed = [i for i, edge in at_units if v not in edge]
            value, side = network.minimum_cut(net.root, v, closed=closed)
            yield net.degree(v, x) - value, {"node": v, "set": net.nodes - side}
