"""The eight patterns for k = 3 are valid on every graph, and give facets of complete graphs."""

from functools import cache
from itertools import combinations, combinations_with_replacement

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, holds, judged
from facetlab.models.k_cardinality_tree.claims import large_complete

MODEL = get_model("k-cardinality-tree")
FAMILY, ROLES = MODEL.family("three-edge-pattern"), range(6)


def complete(nodes):
    return MODEL.instance(nx.complete_graph(nodes), k=3)


def witness(name, roles):
    return {"pattern": name, "roles": [[v for v, r in enumerate(roles) if r == i] for i in ROLES]}


@cache
def patterns():
    """Return, for each pattern, the roles that several nodes can have."""
    names, seven = sorted({w["pattern"] for w in FAMILY.witnesses(complete(6))}), complete(7)
    return {n: [r for r in ROLES if FAMILY.admits(seven, witness(n, [*ROLES, r]))] for n in names}


def validity(name, shared):
    """Yield a trial for each choice of four roles, with the heaviest tree that has them."""
    roles = [*ROLES, *shared * 3]
    instance = complete(len(roles))
    row = FAMILY.member(instance, witness(name, roles)).inequality
    x, y = row.coefficients[: len(instance.edges)], row.coefficients[len(instance.edges) :]
    graph = nx.Graph((*edge, {"weight": a}) for edge, a in zip(instance.edges, x, strict=True))
    fours = {tuple(sorted(roles[v] for v in four)): four for four in combinations(graph, 4)}
    for chosen, four in fours.items():
        tree = nx.maximum_spanning_tree(graph.subgraph(four)).edges(data="weight")
        heaviest = sum(weight for _, _, weight in tree) + sum(y[v] for v in four)
        yield holds(heaviest <= row.rhs, pattern=name, roles=chosen)


def check(instance):
    n = len(instance.nodes)
    if instance["k"] != 3 or n < 6 or len(instance.edges) < n * (n - 1) // 2:
        return
    for name, shared in patterns().items():
        yield from validity(name, shared)
        further = combinations_with_replacement(shared, n - 6)
        members = (FAMILY.member(instance, witness(name, [*ROLES, *more])) for more in further)
        for member, _, facet in judged(instance, members, lambda member: True):
            yield holds(facet, member=member)


def three(graph):
    return [{"k": 3}]


def up_to(nodes):
    return graph_range(
        MODEL, (6, nodes), kind="complete", parameters=three, parameters_text="k = 3"
    )


CONJECTURE = Conjecture(
    id="k-cardinality-tree/three-edge-patterns",
    statement="Each three-edge pattern inequality is valid, and is a facet of a complete graph.",
    hypotheses="k = 3, and G is complete with at least six nodes.",
    origin="Ours: the facets of K6 that no other closed form holds.",
    note="Validity is proved, on every graph: a tree has four nodes, and each case checks every "
    "choice of four roles. That the members are facets is only conjectured beyond the range.",
    model=MODEL,
    check=check,
    range=up_to(9),
    deep_range=up_to(12) + large_complete(1, 20, 3),
    attack_nodes=(10, 10),
    attack_kind="complete",
    attack_parameters=three,
)
