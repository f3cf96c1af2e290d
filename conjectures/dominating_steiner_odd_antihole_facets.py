"""When y(C) ≥ |C| − 2 is a facet."""

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, iff, judged, large_range, members_to_try

from common.dominating_steiner import frees_the_rest, largest_feasible

MODEL = get_model("dominating-steiner")
MANY = {"ranges": {"terminals": "5..n"}}  # Right sides above 1 need many terminals.


def ring_length(nodes):
    return 5 + nodes % 2 * 2


def thick_ring(nodes, random):
    """Return an odd cycle with a sparse graph grown on each edge, or in the place of one."""
    length = ring_length(nodes)
    graph, groups = nx.cycle_graph(length), [[v, (v + 1) % length] for v in range(length)]
    if random.random() < 0.5:
        graph.remove_edge(0, 1)
        nx.add_path(graph, [0, length, 1])
        groups[0] = [0]
    for v in range(len(graph), nodes):
        group = random.choice(groups)
        graph.add_edges_from((v, u) for u in random.choices(group, k=2))
        group.append(v)
    return graph


def rings(count, nodes):
    def terminals(graph, random):
        return {"terminals": range(ring_length(len(graph)))}

    return large_range(MODEL, count, nodes, "thickened cycles of terminals", thick_ring, terminals)


def draw(instance, random):
    return {"ring": sorted(instance["terminals"])}


def condition(member):
    instance, ring = member.instance, member.numbered_witness["ring"]
    kept = (set(ring) - {ring[i - 1], v} for i, v in enumerate(ring))
    return frees_the_rest(instance, ring, [largest_feasible(instance, ring, k) for k in kept])


def check(instance):
    if nx.is_connected(instance.graph) and len(instance["terminals"]) >= 2:
        members = members_to_try(instance, "odd antihole", draw)
        for member, met, facet in judged(instance, members, condition):
            yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="dominating-steiner/odd-antihole-facets",
    statement="An odd antihole inequality is a facet if and only if each free node outside the "
    "ring is spare in the largest feasible set that misses some two consecutive nodes of the "
    "ring.",
    hypotheses="G is connected, with two or more terminals.",
    origin="The facet y(V) ≥ 3 of Figure 12 in Bley, Ljubić and Maurer.",
    proof="""\
The tight sets are the feasible sets that miss two consecutive nodes of the ring, and each such
pair is missed by one, since it does not block. The ring is odd, so the vectors of these |C|
ways of meeting it are linearly independent.

If a free node v outside the ring is spare for no pair, then on the face y_v depends only on the
pair. By independence it is a linear function of the ring's variables, and that is a second
equation.

Otherwise an equation of the face that is zero on the fixed nodes is zero on all nodes outside
the ring, as in blocking-facets, and by independence its right side determines the rest. The
face is proper, because V is feasible.""",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (5, 7), max_edges=8, samples=30, **MANY) + rings(4, (20, 30)),
    deep_range=graph_range(MODEL, (2, 6), samples=200, sample_nodes=(7, 8)) + rings(12, (20, 60)),
)
