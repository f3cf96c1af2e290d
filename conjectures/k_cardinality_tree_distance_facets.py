"""When a distance inequality is a facet."""

from itertools import combinations

import networkx as nx

from facetlab import iff, judged, members_to_try

from common.k_cardinality_tree import facet_conjecture, graphs


def orbits(instance):
    for graph in graphs(len(instance.nodes), "all"):
        support = nx.Graph(graph.edges)
        near = dict(nx.all_pairs_shortest_path_length(support, cutoff=instance["k"]))
        far = nx.Graph((u, v) for u, v in combinations(support, 2) if v not in near[u])
        yield from (
            {"F": list(graph.edges), "R": R} for R in nx.enumerate_all_cliques(far) if R[1:]
        )


def draw(instance, random):
    """Join most of the nodes that are at most one layer apart, between two terminals."""
    last = instance["k"] + 1
    layer = [*range(last + 1), *random.choices(range(1, last), k=random.randint(1, 4))]
    pairs = combinations(range(len(layer)), 2)
    F = [(u, v) for u, v in pairs if abs(layer[u] - layer[v]) <= 1 and random.random() < 0.95]
    return {"F": F, "R": [0, last]}


def check(instance):
    def condition(member):
        F, R = member.numbered_witness["F"], member.numbered_witness["R"]
        wider = ({"F": [*F, edge], "R": R} for edge in nx.non_edges(nx.Graph(F)))
        maximal = not any(member.family.admits(instance, witness) for witness in wider)
        return maximal and nx.is_connected(nx.Graph(F))

    members = members_to_try(instance, "distance", draw, orbits(instance))
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


CONJECTURE = facet_conjecture(
    "distance-facets",
    "A distance inequality is a facet exactly when F is connected and any further edge within "
    "V(F) would bring two terminals within k edges.",
    check,
    attack_nodes=(6, 6),
    expected="undecided",
)
