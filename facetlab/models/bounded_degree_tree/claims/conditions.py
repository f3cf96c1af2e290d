"""The paper's conditions for a facet, numbered as printed and read off the graph alone."""

from collections.abc import Collection, Iterable

import networkx as nx

from facetlab.core import Witness
from facetlab.graphs import Edge

from ..terms import Network, Nodes

Conditions = dict[int, bool]


def _reached_without(net: Network, removed: Collection[Edge], extra: Iterable[Edge] = ()) -> Nodes:
    """Return what the root reaches without δ(O) and `removed`, but with `extra`."""
    return net.reached(net.root, (e for e in (*net.links, *extra) if e not in removed))


def _tight_nodes(net: Network, nodes: Iterable[int]) -> list[int]:
    return [v for v in nodes if net.capacity[v] == 2]


def _both_sides_connected(net: Network, nodes: Nodes) -> bool:
    return net.is_connected(nodes - net.units) and net.is_connected(net.nodes - nodes - net.units)


def matching_partition(net: Network, witness: Witness, *, join_root: bool = True) -> Conditions:
    """Return the six conditions of Theorem 3.2.

    An edge is disconnected when neither end is reached. Without `join_root`, the graph G'_π has
    edges only between the classes 1 … k, as the definition is printed.
    """
    parts = witness["partition"]
    pairs = [(s, e) for s in parts[1:] for e in witness["matching"] if s.issuperset(e)]
    place = {v: number for number, part in enumerate(parts) for v in part}
    shrunk = nx.empty_graph(len(parts))
    joins = ((place[u], place[v]) for u, v in net.crossing(parts))
    shrunk.add_edges_from(join for join in joins if join_root or all(join))

    def cut_off(edge: Edge, removed: Collection[Edge]) -> bool:
        return _reached_without(net, removed).isdisjoint(edge)

    def forks(part: Nodes, edge: Edge) -> Iterable[list[Edge]]:
        prongs = ([f for f in net.star(w) if sum(f) - w in edge] for w in part - set(edge))
        return (fork for fork in prongs if len(fork) == 2)

    return {
        1: all(net.is_connected(part - net.units) for part in parts),
        2: nx.is_biconnected(shrunk),
        3: not any(
            v in f and f != e for s, e in pairs for v in net.units & set(e) for f in net.inside(s)
        ),
        4: not any(cut_off(e, fork) for s, e in pairs for fork in forks(s, e)),
        5: not any(cut_off(e, [f]) for s, e in pairs for f in net.inside(s)),
        6: not any(cut_off(e, net.star(v)) for s, e in pairs for v in _tight_nodes(net, s)),
    }


def upload_capacity(net: Network, witness: Witness, *, repaired: bool = False) -> Conditions:
    """Return the four conditions of Theorem 3.4.

    When `repaired`, (3) looks only at E[S], and (4) applies where v has no entering edge.
    """
    v, nodes = witness["node"], witness["set"]
    star, entering = net.star(v), [e for e in net.entries(nodes) if v in e]
    bridges = net.inside(nodes) + ([] if repaired else net.cut(nodes))

    def cut_off(removed: Collection[Edge]) -> bool:
        return net.reached(v, (e for e in net.links if e not in removed)) <= nodes

    return {
        1: len(star) - len(entering) >= net.capacity[v] and len(star) > net.capacity[v],
        2: _both_sides_connected(net, nodes),
        3: bool(entering) or not any(cut_off([e]) for e in bridges),
        4: bool(entering) == repaired
        or not any(cut_off(net.star(w)) for w in _tight_nodes(net, nodes - {v})),
    }


def unit_upload_capacity(net: Network, witness: Witness, *, repaired: bool = False) -> Conditions:
    """Return the four conditions of Proposition 3.6.

    When `repaired`, (2) and (3) also remove v's edges in δ(S), and (4) is that no node of S has
    capacity 2.
    """
    v, nodes = witness["node"], witness["set"]
    own = [e for e in net.star(v) if not repaired or nodes.issuperset(e)]
    border = (nodes - net.units) & {w for e in net.cut(nodes) for w in e}
    beyond = set(net.inside(nodes - net.units)) - set(net.inside(border))
    return {
        1: _both_sides_connected(net, nodes),
        2: all(v in _reached_without(net, [e], own) for e in net.inside(nodes)),
        3: all(v in _reached_without(net, net.star(w), own) for w in _tight_nodes(net, nodes)),
        4: not _tight_nodes(net, nodes)
        if repaired
        else not beyond or any(net.capacity[w] >= 3 for w in border),
    }
