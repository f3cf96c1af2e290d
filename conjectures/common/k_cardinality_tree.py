"""Facet conditions on complete graphs, where one member of each orbit is enough."""

import networkx as nx

from facetlab import Conjecture, get_model, graph_range
from facetlab.models.k_cardinality_tree.claims import large_complete

MODEL = get_model("k-cardinality-tree")
WORDS = "3 <= k <= n - 3"


def graphs(nodes, kind):
    """Return one graph of each isomorphism type in a class, from a model without parameters."""
    cases = graph_range(get_model("connected-subgraph"), (nodes, nodes), kind=kind).cases()
    return (instance.graph for instance in cases)


def choices(graph):
    return [{"k": k} for k in range(3, min(len(graph) - 3, 5) + 1)]


def up_to(nodes):
    return graph_range(
        MODEL, (6, nodes), kind="complete", parameters=choices, parameters_text=WORDS
    )


def facet_conjecture(name, statement, check, *, attack_nodes=(7, 8), expected="holds"):
    def applies(instance):
        return nx.density(instance.graph) == 1 and 3 <= instance["k"] <= len(instance.nodes) - 3

    return Conjecture(
        id=f"{MODEL.name}/{name}",
        statement=statement,
        hypotheses=f"G is complete and {WORDS}.",
        origin="Ours, fitted to the facets of K6 and K7.",
        expected=expected,
        model=MODEL,
        check=lambda instance: check(instance) if applies(instance) else (),
        range=up_to(7) + large_complete(1, 20, 6),
        deep_range=up_to(8) + large_complete(2, 22, 6),
        attack_kind="complete",
        attack_nodes=attack_nodes,
        attack_parameters=choices,
    )
