"""Load partitions give facets on every 2-connected graph with pendant edges."""

from functools import partial
from itertools import product

import networkx as nx

from facetlab import (
    Conjecture,
    get_model,
    graph_range,
    holds,
    is_facet,
    is_large,
    large_range,
    seeded,
    sparse_graph,
)

MODEL = get_model("bounded-degree-tree")
KINDS = ("star", 2), ("star", 3), ("edge", 3)


def each_root(graph):
    return [{"root": root, "capacity": 2} for root in graph]


def large(count, most):
    graph, words = partial(sparse_graph, two_connected=True), "sparse 2-connected graphs"
    return large_range(MODEL, count, (20, most), words, graph, lambda g, random: each_root(g)[0])


def check(instance):
    """Hang pendant edges on a 2-connected graph, for each way to load its nodes."""
    root, size = instance["root"], len(instance.nodes)
    others = [v for v in instance.nodes if v != root]
    if size < 3 or not nx.is_biconnected(instance.graph):
        return
    every = product(KINDS, repeat=len(others))
    for kinds in [seeded(instance).choices(KINDS, k=len(others))] if is_large(instance) else every:
        edges, capacity, loads = list(instance.edges), list(instance["capacity"]), []
        for v, (kind, most) in zip(others, kinds, strict=True):
            capacity[v] = most
            for _ in range(capacity[v] - 1 if kind == "star" else 1):
                edges.append((v, len(capacity)))
                capacity.append(1)
            star = kind == "star"
            loads.append({"centre": v if star else None, "span": None if star else edges[-1]})
        padded = MODEL.instance(edges, root=root, capacity=capacity)
        witness = {"partition": [{v} for v in (root, *others)], "loads": loads}
        row = MODEL.family("load-partition").member(padded, witness).inequality
        yield holds(is_facet(padded, row), loads=kinds)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/load-partition-facets",
    statement="Let every class be a single node. Let each node v other than the root be "
    "loaded with a pendant edge, if c_v ≥ 3, or with its star, if it has at least "
    "c_v − 1 pendant edges. Then the load-partition inequality is a facet.",
    hypotheses="G − O is 2-connected, and the nodes of O are leaves. A case is G − O, without "
    "the pendant edges.",
    origin="Figures 2 and 3A of Kerivin and Zhao are the cases on a square and on a triangle.",
    proof="""\
A path from the root in G − O becomes a tight tree when each of its other nodes is given pendant
edges until its load is 1. Let b·x = 0 hold on the face, which holds the empty tree.

A pendant edge that is in no load can be added to such a tree, so b is 0 on it. Two pendant
edges of a star can be exchanged, at the end of a path or inside one, so b is the same on both.
Hence b = g + Σ β_v·ℓ_v, where g is 0 on every pendant edge.

For each path from the root, g over its edges and β over its nodes other than r add up to 0. Let
uv be an edge of G − O with v ≠ r. Some path reaches u without v; extending it gives g_uv =
−β_v. So β agrees across each edge of G − O − r, which is connected. With one value β, the row b
is β times the inequality. It is not 0, so the face is a facet.""",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (3, 4), kind="2-connected", parameters=each_root) + large(1, 20),
    deep_range=graph_range(MODEL, (3, 5), kind="2-connected", parameters=each_root, max_edges=7)
    + large(3, 40),
    attack_nodes=(4, 4),
    attack_kind="2-connected",
    attack_parameters=each_root,
)
