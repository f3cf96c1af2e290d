"""When three nodes of capacity 2, each with an edge of F, give a facet of a complete graph."""

from itertools import product

from facetlab import Conjecture, get_model, iff, judged, members_to_try

from common.bounded_degree_tree import binding_nodes, complete_range

MODEL = get_model("bounded-degree-tree")
WORDS = "three nodes of capacity 2, the root among them or not"


def choices(graph):
    capacity = [2, 2, 2, *[len(graph) - 1] * (len(graph) - 3)]
    return [{"root": root, "capacity": capacity} for root in (0, 3)]


def check(instance):
    centres = binding_nodes(instance)
    free = sorted(set(instance.nodes) - centres)
    if len(free) < 3 or [instance["capacity"][v] for v in centres] != [2, 2, 2]:
        return

    def witness(classes):
        centre = {v: v for v in centres} | dict(zip(free, classes, strict=True))
        forest = [(u, free[classes.index(u)]) for u in centres]
        tolls = [(u, v) for u, v in instance.edges if centre[u] != centre[v] and {u, v} - centres]
        return {"layers": [forest], "tolls": [tolls], "forest": forest, "centres": centres}

    def draw(instance, random):
        return witness([*centres, *random.choices(sorted(centres), k=len(free) - 3)])

    every = (witness(c) for c in product(centres, repeat=len(free)) if set(c) == centres)
    members = members_to_try(instance, "stranded-forest", draw, every)
    for member, met, facet in judged(instance, members, lambda _: instance["root"] in centres):
        yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/stranded-forest-facets",
    statement="The stranded-forest inequality x(F₁) ≤ 2 + x(C) is a facet if and only if r ∈ U.",
    hypotheses="G is complete. The capacity is 2 at the three nodes of U, and binds nowhere else. "
    "The nodes fall into three classes, each with a node of U and an edge of F₁ at that node. C "
    "has the edges between classes, other than those within U.",
    origin="The unexplained facets on six nodes with right side 2.",
    model=MODEL,
    check=check,
    range=complete_range((6, 7), choices, WORDS),
    deep_range=complete_range((6, 7), choices, WORDS, large=4),
    attack_nodes=(6, 6),
    attack_kind="complete",
    attack_parameters=choices,
)
