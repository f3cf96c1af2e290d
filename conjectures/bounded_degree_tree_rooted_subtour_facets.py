"""When a rooted subtour inequality is a facet, if no capacity binds in its set."""

import networkx as nx

from facetlab import Conjecture, get_model, iff, judged, large_range, members_to_try
from facetlab.models.bounded_degree_tree.claims import assumption_holds, sampled, swept

from common.bounded_degree_tree import relays

MODEL = get_model("bounded-degree-tree")


def draw(instance, random):
    """Return a cycle without the root, and a connected set around it."""
    others = instance.graph.subgraph(set(instance.nodes) - {instance["root"]})
    span = random.choice(nx.cycle_basis(others))
    nodes, size = set(span), random.randint(2, 10)
    while len(nodes) < size and (near := nx.node_boundary(others, nodes)):
        nodes.add(random.choice(sorted(near)))
    return {"span": span, "set": nodes}


def check(instance):
    graph, root, capacity = instance.graph, instance["root"], instance["capacity"]
    links = nx.Graph(graph.subgraph(relays(instance)))

    def condition(member):
        span, nodes = member.numbered_witness["span"], member.numbered_witness["set"]
        if any(capacity[v] < max(2, graph.degree[v]) for v in nodes):
            return None
        necks = [[e] for e in instance.inside(nodes)]
        necks += [[(v, w) for v in span] for w in nodes - span]
        without = (nx.restricted_view(links, [], neck) for neck in necks)
        return (
            nx.is_biconnected(graph.subgraph(span))
            and nx.is_connected(graph.subgraph(nodes))
            and nx.is_connected(nx.restricted_view(links, nodes, []))
            and all(span & nx.node_connected_component(rest, root) for rest in without)
        )

    members = members_to_try(instance, "rooted-subtour", draw) if assumption_holds(instance) else ()
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


def unbounded(graph, random):
    return {"root": 0, "capacity": len(graph)}


CONJECTURE = Conjecture(
    id="bounded-degree-tree/rooted-subtour-facets",
    statement="x(E[T]) ≤ (|T| − 1)·x(δ(S) ∖ δ(O)) is a facet if and only if G[T] is "
    "2-connected, G[S] and G − S − O are connected, and in G − O the root is not "
    "parted from T by one edge of E[S], nor by the edges between T and one node of "
    "S ∖ T.",
    hypotheses="G is connected, and every edge is reachable. Each node of S has a capacity of "
    "at least 2 and at least its degree.",
    origin="Section 5 of Kerivin and Zhao gives one facet with T = S.",
    model=MODEL,
    check=check,
    range=swept((4, 5), spare=0, max_edges=7)
    + sampled(150, (6, 7))
    + large_range(MODEL, 2, (20, 40), parameters=unbounded),
    deep_range=swept((4, 5), spare=0)
    + sampled(3000, (6, 8))
    + large_range(MODEL, 8, (20, 60), parameters=unbounded),
    attack_nodes=(6, 7),
    attack_max_edges=11,
    attack_parameters=lambda graph: [{"root": root, "capacity": len(graph)} for root in graph],
)
