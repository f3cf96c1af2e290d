"""A hypermetric walk inequality on a subdivided K₅ is a facet if the capacity is loose."""

from itertools import combinations
from random import Random

import networkx as nx

import facetlab
from facetlab import Conjecture, holds, is_facet, large_range

MODEL = facetlab.get_model("bisection")
FAMILY = MODEL.family("hypermetric-walk")


def check(instance):
    graph, random = instance.graph, Random(repr(instance.edges))
    corners = [v for v in graph if graph.degree[v] != 2]
    if (
        instance["capacity"] < sum(instance["weight"])
        or [graph.degree[v] for v in corners] != [4] * 5
    ):
        return
    negative, walks = random.sample(corners, random.randint(0, 2)), []
    for u, v in combinations(corners, 2):
        between = nx.restricted_view(graph, set(corners) - {u, v}, ())
        if not nx.has_path(between, u, v):
            return
        path = nx.shortest_path(between, u, v)
        odd = (u in negative) == (v in negative)
        walks.append({"path": path, "complemented": [path[:2]] * odd})
    member = FAMILY.member(instance, {"nodes": corners, "negative": negative, "walks": walks})
    yield holds(is_facet(instance, member.inequality), row=member.inequality, member=member)


def subdivided(size, random):
    graph = nx.complete_graph(5)
    for node in range(5, size):
        u, v = random.choice(sorted(graph.edges))
        graph.remove_edge(u, v)
        nx.add_path(graph, (u, node, v))
    return graph


def sample(count, least, most):
    words = "subdivisions of K₅ (unit weights, F = n)"
    return large_range(
        MODEL, count, (least, most), words, subdivided, lambda graph, _: {"capacity": len(graph)}
    )


CONJECTURE = Conjecture(
    id="bisection/subdivision-facets",
    statement="A hypermetric walk inequality on the five corners, along the ten paths, is a facet.",
    hypotheses="The graph is a subdivision of K₅, and F = f(V). The check draws the signs.",
    origin="We recall it from Barahona and Mahjoub's results on the cut polytope; it is not ours.",
    model=MODEL,
    check=check,
    range=sample(24, 5, 10) + sample(1, 20, 20),
    deep_range=sample(40, 5, 12) + sample(3, 20, 40),
    attack_nodes=(5, 7),
    note="Validity is proved in the family's documentation.",
)
