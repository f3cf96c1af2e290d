"""Crowded paths of three edges give facets of complete graphs."""

from itertools import combinations, combinations_with_replacement, permutations

from facetlab import Conjecture, get_model, implies, judged, members_to_try

from common.bounded_degree_tree import binding_nodes, complete_range

MODEL = get_model("bounded-degree-tree")
WORDS = "every root, two nodes of capacity 2 or 3"


def choices(graph):
    for low in combinations_with_replacement((2, 3), 2):
        for root in range(3):
            yield {"root": root, "capacity": [*low, *[len(graph) - 1] * (len(graph) - 2)]}


def check(instance):
    centres, capacity = binding_nodes(instance), instance["capacity"]
    if len(centres) != 2 or 1 in capacity:
        return
    (u, v), free = sorted(centres), set(instance.nodes) - centres
    size = capacity[u] + capacity[v] - 3

    def witness(a, b, *shared):
        return {"tree": [(u, a), (a, b), (b, v)], "centres": centres, "shared": shared}

    def draw(instance, random):
        return witness(*random.sample(sorted(free), size + 2))

    def condition(member):
        return len(instance.nodes) > 5 or instance["root"] not in member.numbered_witness["shared"]

    every = (
        witness(a, b, *Z)
        for a, b in permutations(free, 2)
        for Z in combinations(free - {a, b}, size)
    )
    members = members_to_try(instance, "crowded-tree", draw, every)
    for member, met, facet in judged(instance, members, condition):
        yield implies(met, facet, member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/crowded-tree-facets",
    statement="Let F be a path of three edges, and U its two ends. The crowded-tree "
    "inequality is a facet if G has at least six nodes or the root is outside Z.",
    note="On five nodes with the root in Z, it is no facet.",
    hypotheses="G is complete, no capacity is 1, and none binds outside U.",
    origin="The unexplained facets on five nodes with right side 6.",
    model=MODEL,
    check=check,
    range=complete_range((5, 6), choices, WORDS),
    deep_range=complete_range((5, 7), choices, WORDS, large=4),
    attack_nodes=(6, 6),
    attack_kind="complete",
    attack_parameters=choices,
)
