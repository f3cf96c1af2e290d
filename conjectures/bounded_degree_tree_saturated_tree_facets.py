"""Which saturated trees give facets of complete graphs."""

from collections import Counter
from itertools import combinations_with_replacement, islice, pairwise

from facetlab import Conjecture, get_model, iff, judged, members_to_try

from common.bounded_degree_tree import binding_nodes, complete_range, ends

MODEL = get_model("bounded-degree-tree")
WORDS = "c_r = 1 or 2, and up to three other nodes whose capacity binds"


def choices(graph):
    free = len(graph) - 1
    for size in (1, 2, 3):
        for low in combinations_with_replacement(range(2, free), size):
            if sum(low) - size + 2 <= free:
                for at_root in (1, 2):
                    yield {"root": 0, "capacity": [at_root, *low, *[free] * (free - size)]}


def draw(instance, random):
    """Join the nodes whose capacity binds by a path, and fill them up with leaves."""
    full = sorted(binding_nodes(instance) - {instance["root"]})
    tree, leaves = (
        list(pairwise(full)),
        iter(sorted(set(instance.nodes) - {instance["root"], *full})),
    )
    for v in full:
        room = instance["capacity"][v] - sum(v in edge for edge in tree)
        tree += [(v, leaf) for leaf in islice(leaves, room)]
    if random.random() < 0.5:
        tree += [(max(ends(tree)), leaf) for leaf in islice(leaves, 1)]
    return {"tree": tree, "set": ends(tree), "scaled": random.random() < 0.5}


def check(instance):
    root, capacity = instance["root"], instance["capacity"]
    full = binding_nodes(instance) - {root}

    def condition(member):
        tree, nodes, scaled = (member.numbered_witness[key] for key in ("tree", "set", "scaled"))
        degree = Counter(v for edge in tree for v in edge)
        if nodes != ends(tree) or full != {v for v in nodes if degree[v] == capacity[v] > 1}:
            return None
        inner = {v for v in nodes if degree[v] > 1}
        double = len(full) == 2 and capacity[root] > 1
        return inner == full and len(full) <= 2 and (scaled or double)

    members = members_to_try(instance, "saturated-tree", draw) if full else ()
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/saturated-tree-facets",
    statement="Let S = V(F). The scaled saturated-tree inequality is a facet if and only if F "
    "is a star or a double star whose inner nodes are B. The unscaled one is a "
    "facet if and only if F is such a double star and c_r ≥ 2.",
    hypotheses="G is complete, and no capacity binds outside B and the root.",
    origin="The unexplained facets on five nodes whose positive edges form a path.",
    model=MODEL,
    check=check,
    range=complete_range((4, 6), choices, WORDS),
    deep_range=complete_range((4, 7), choices, WORDS, large=4),
    attack_nodes=(6, 6),
    attack_kind="complete",
    attack_parameters=choices,
)
