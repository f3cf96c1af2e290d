"""Blossoms on a triangle give facets of complete graphs."""

from itertools import combinations_with_replacement, permutations

from facetlab import Conjecture, get_model, iff, judged, members_to_try

from common.bounded_degree_tree import binding_nodes, complete_range

MODEL = get_model("bounded-degree-tree")
WORDS = "every root, three nodes of capacity at most 3"


def choices(graph):
    for low in combinations_with_replacement((1, 2, 3), 3):
        for root in range(4):
            yield {"root": root, "capacity": [*low, *[len(graph) - 1] * (len(graph) - 3)]}


def check(instance):
    handle, capacity = binding_nodes(instance), instance["capacity"]
    stems = [v for v in handle for _ in range(capacity[v] - 1)]
    outside = sorted(set(instance.nodes) - handle)

    def witness(tips):
        return {"handle": handle, "teeth": list(zip(stems, tips, strict=True))}

    def draw(instance, random):
        return witness(random.sample(outside, len(stems)))

    if len(handle) == 3 and len(set(stems)) >= 2:
        every = map(witness, permutations(outside, len(stems)))
        members = members_to_try(instance, "blossom", draw, every)
        for member, met, facet in judged(
            instance, members, lambda _: capacity[instance["root"]] > 1
        ):
            yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/blossom-facets",
    statement="Let the handle H have three nodes, and c_v − 1 teeth at each node v, all with "
    "different outer ends. The blossom inequality is a facet if and only if c_r ≥ "
    "2.",
    hypotheses="G is complete, at most one node of H has capacity 1, and no capacity binds "
    "outside H.",
    origin="The unexplained facets on five nodes with 0/1 coefficients.",
    expected="undecided",
    model=MODEL,
    check=check,
    range=complete_range((5, 6), choices, WORDS),
    deep_range=complete_range((5, 7), choices, WORDS, large=4),
    attack_nodes=(6, 6),
    attack_kind="complete",
    attack_parameters=choices,
)
