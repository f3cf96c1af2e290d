"""A sufficient condition for an anchored cover, and so for (7), to be a facet."""

from itertools import chain, combinations, product

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, holds, judged
from facetlab.models.dominating_steiner.claims import JOINTS, NECKLACES

MODEL = get_model("dominating-steiner")


def joins_well(graph, separator, parts):
    """Say whether the separator's nodes are the edges of a 2-connected multigraph on the parts."""
    ends = {s: {i for i, part in enumerate(parts) if part & graph[s].keys()} for s in separator}
    return (
        all(len(pair) == 2 for pair in ends.values())
        and all(ends[s] & ends[t] for s, t in combinations(ends, 2) if graph.has_edge(s, t))
        and nx.is_biconnected(nx.Graph(map(tuple, ends.values())))
    )


def covers(instance, separator):
    """Yield the covers of a separator that meet the condition."""
    graph, terminals = instance.graph, instance["terminals"]
    parts = list(nx.connected_components(nx.restricted_view(graph, separator, [])))
    if not joins_well(graph, separator, parts):
        return
    borders = [nx.node_boundary(graph, part) for part in parts]
    stuck = {
        v
        for part, border in zip(parts, borders, strict=True)
        for v in part
        if not any(nx.is_connected(graph.subgraph(part - {v} | {s})) for s in border)
    }
    for chosen in product(*(sorted(terminals & part)[:1] or sorted(part) for part in parts)):
        if stuck <= set(chosen) - terminals:
            regions = list(zip(chosen, borders, strict=True))
            witness = {
                "anchored_regions": [
                    {"terminal": t, "nodes": near} for t, near in regions if t in terminals
                ],
                "rooted_regions": [
                    {"root": r, "nodes": [r, *near]} for r, near in regions if r not in terminals
                ],
            }
            yield MODEL.family("anchored cover").member(instance, witness)


def check(instance):
    if nx.is_connected(instance.graph) and len(instance["terminals"]) >= 2:
        pool = instance.nodes if len(instance.nodes) < 20 else JOINTS
        separators = (s for size in range(2, len(pool) + 1) for s in combinations(pool, size))
        members = chain.from_iterable(covers(instance, s) for s in separators)
        for member, _, facet in judged(instance, members, lambda member: True):
            yield holds(facet, member=member)


CONJECTURE = Conjecture(
    id="dominating-steiner/anchored-cover-facets",
    statement="Let each node of S be next to exactly two components of G − S, let adjacent nodes "
    "of S share one, and let the multigraph H that S forms on the components be 2-connected. Give "
    "each component its neighbours for a region, with an anchor in it or, if it has no terminal, "
    "a root. This cover, y(S) − y(R) ≥ t_S − 1, is a facet if each node v of a component C, other "
    "than a root, is replaceable: C − v + s is connected for some neighbour s of C.",
    hypotheses="G is connected, with two or more terminals; a 2-connected multigraph has at least "
    "two edges.",
    origin="Bley, Ljubić and Maurer give no facet condition for (7). For stable S this cover is "
    "(7), and for two components, both with terminals, the statement is their Theorem 4.1.",
    proof="""\
All the components, with the nodes of S on a spanning tree of H, are a tight set. Let α·y = β
hold on the face. Any two edges of H lie on a cycle, so two spanning trees differ in just those,
and α is a constant γ on S.

For a component C and its neighbour s, some spanning tree has C as a leaf at s, since H − C is
connected. If s replaces v, leaving v out keeps that set connected and tight, and it still
dominates v; so α_v = 0. If C has the root r, leaving out C and s keeps the set tight, and the
nodes of S stay dominated from their other components; so α_r = −γ. The equation is thus a
multiple of the cover's. The face is proper, since V is feasible and H has a cycle.""",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (4, 6), kind="2-connected", max_edges=8, samples=20) + NECKLACES[0],
    deep_range=graph_range(MODEL, (2, 6), samples=200, sample_nodes=(7, 8)) + NECKLACES[1],
    attack_kind="2-connected",
    attack_nodes=(7, 8),
)
