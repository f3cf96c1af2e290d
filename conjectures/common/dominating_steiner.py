"""Feasible subsets and spare nodes, in a connected graph with terminals."""

from functools import lru_cache
from itertools import combinations

import networkx as nx


@lru_cache(maxsize=4096)
def feasible_parts(instance, nodes):
    """Return the components of a frozen node set that dominate the terminals."""
    graph = instance.graph
    groups = [{t, *graph[t]} for t in instance["terminals"]]
    parts = map(frozenset, nx.connected_components(graph.subgraph(nodes)))
    return [part for part in parts if all(part & group for group in groups)]


def largest_feasible(instance, support, kept):
    """Return the largest feasible set that meets `support` in just the nodes `kept`, if any."""
    nodes = frozenset(instance.nodes).difference(support).union(kept)
    return next((part for part in feasible_parts(instance, nodes) if part >= kept), frozenset())


def frees_the_rest(instance, support, feasible):
    """Say whether each free node outside `support` is spare in one of some feasible sets."""

    def is_spare(v, nodes):
        return v in nodes and feasible_parts(instance, nodes - {v})

    everything = frozenset(instance.nodes)
    free = (v for v in everything.difference(support) if is_spare(v, everything))
    return all(any(is_spare(v, nodes) for nodes in feasible) for v in free)


def meets_double_blocking_condition(member):
    """Say whether a double blocking inequality meets the condition of its facet conjecture."""
    instance, witness = member.instance, member.numbered_witness
    single, double = witness["single"], witness["double"]
    ways = [*combinations(sorted(single), 2), *((v,) for v in double)]
    tight = {way: largest_feasible(instance, single | double, set(way)) for way in ways}
    pairs = nx.empty_graph(single)
    pairs.add_edges_from(way for way in ways if len(way) == 2 and tight[way])
    return (
        all(tight[(v,)] for v in double)
        and not any(nx.is_bipartite(pairs.subgraph(c)) for c in nx.connected_components(pairs))
        and frees_the_rest(instance, single | double, tight.values())
    )
