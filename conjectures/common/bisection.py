"""The graphs and the cuts on which the conjectures about bisections are tried."""

from itertools import combinations

import networkx as nx

from facetlab import Polytope, is_large, seeded


def star_graph(size, random):
    return nx.star_graph(size - 1)


def is_full_tree(instance):
    """Say whether the graph is a tree and P_B is full-dimensional; if large, by Remark 12."""
    if not nx.is_tree(instance.graph):
        return False
    if is_large(instance):
        strict = 2 * instance["capacity"] >= len(instance.nodes) + 2
        return strict and set(instance["weight"]) == {1}
    return not Polytope(instance).points.equations


def infeasible_cuts(instance):
    """Yield the cuts of a tree or a cycle that are no bisection.

    On a large graph they are 20 seeded ones, whose lighter shore lacks one or two nodes.
    """
    edges = instance.edges
    if is_large(instance):
        random, least = seeded(instance), len(instance.nodes) - instance["capacity"]
        shores = (random.sample(instance.nodes, least - random.randint(1, 2)) for _ in range(20))
        cuts = map(instance.cut, shores)
    else:
        sizes = range(0, len(edges) + 1, 1 if nx.is_tree(instance.graph) else 2)
        cuts = (list(cut) for size in sizes for cut in combinations(edges, size))
    for cut in cuts:
        if not instance.model.is_feasible(instance, [int(edge in cut) for edge in edges]):
            yield cut
