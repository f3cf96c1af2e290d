"""The notation of Kerivin and Zhao, and complete graphs with a few capacities that bind."""

from itertools import islice

import networkx as nx

from facetlab import get_model, graph_range, large_range
from facetlab.geometry.operations import maximise
from facetlab.geometry.polyhedron import System

MODEL = get_model("bounded-degree-tree")


def ends(edges):
    return frozenset(v for edge in edges for v in edge)


def units(instance):
    """Return O: the nodes of capacity 1 other than the root."""
    return frozenset(v for v, c in enumerate(instance["capacity"]) if c == 1) - {instance["root"]}


def relays(instance):
    """Return the nodes that the root reaches in G − O."""
    links = nx.restricted_view(instance.graph, units(instance), [])
    return frozenset(nx.node_connected_component(links, instance["root"]))


def binding_nodes(instance):
    """Return the nodes of a complete graph whose capacity is below their degree; else none."""
    degree = len(instance.nodes) - 1
    complete = all(d == degree for _, d in instance.graph.degree)
    return frozenset(v for v, c in enumerate(instance["capacity"]) if complete and c < degree)


def complete_range(nodes, choices, words, large=1):
    """Return complete graphs with all their `choices`, and `large` ones with a seeded choice."""
    small = graph_range(MODEL, nodes, kind="complete", parameters=choices, parameters_text=words)
    return small + large_range(
        MODEL,
        large,
        (20, 20),
        "complete graphs",
        lambda size, random: nx.complete_graph(size),
        lambda graph, random: random.choice(list(islice(choices(graph), 100))),
    )


def has_rank_two(instance, facet):
    """Say whether a facet has Chvátal rank at least 2: rounding over (2.1)–(2.5) misses it."""
    members = (member for name in MODEL.base for member in MODEL.family(name).generate(instance))
    system = System(len(instance.edges), list(dict.fromkeys(m.inequality for m in members)))
    return maximise(facet.coefficients, system).value >= facet.rhs + 1
