"""When an extended cover inequality is a facet of the knapsack polytope."""

from itertools import product

import facetlab
from facetlab import Conjecture, iff, judged, members_to_try
from facetlab.models.bisection.claims import large

from common.bisection import star_graph

MODEL = facetlab.get_model("knapsack")


def draw_cover(instance, random):
    return {"cover": random.sample(instance.nodes, random.randint(2, 5))}


def check(instance):
    weight, capacity = instance["weight"], instance["capacity"]
    if max(weight) > capacity:
        return

    def condition(member):
        cover = sorted(weight[v] for v in member.numbered_witness["cover"])
        outside = [f for f, a in zip(weight, member.inequality.coefficients, strict=True) if not a]
        return sum(cover[:-2]) + max(weight) <= capacity and all(
            sum(cover[:-1]) + f <= capacity for f in outside
        )

    members = members_to_try(instance, "extended-cover", draw_cover)
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


def choices(graph):
    for weight in product(range(4), repeat=len(graph)):
        yield from ({"weight": weight, "capacity": c} for c in range(1, max(sum(weight), 2)))


def draw(graph, random):
    weight = [random.randint(0, 6) for _ in graph]
    return {"weight": weight, "capacity": random.choice(range(1, max(sum(weight), 2)))}


def up_to(nodes, samples):
    # The edges play no part, so one graph of each size will do.
    return facetlab.graph_range(
        MODEL,
        (2, nodes),
        kind="stars",
        parameters=choices,
        parameters_text="weights 0 to 3, 1 ≤ F ≤ max(1, f(V) − 1)",
        samples=samples,
        sample_parameters=draw,
    )


def items(count, most):
    return large(
        count,
        most,
        "stars, 7 ≤ F ≤ 14",
        star_graph,
        lambda _, random: random.randint(7, 14),
        heaviest=6,
        model=MODEL,
    )


CONJECTURE = Conjecture(
    id="knapsack/extended-cover-facets",
    statement="The extended cover inequality of a minimal cover C is a facet if and only if a "
    "heaviest node fits together with the |C| − 2 lightest of C, and each node outside E(C) fits "
    "together with the |C| − 1 lightest of C.",
    hypotheses="No node weighs more than F.",
    origin="The facet condition for extended covers is classical, and not ours. The proof is "
    "written out so that the family stands on its own.",
    model=MODEL,
    check=check,
    range=up_to(4, 40) + items(1, 20),
    deep_range=up_to(5, 200) + items(5, 60),
    attack_kind="stars",
    attack_nodes=(5, 8),
    proof="Each node fits alone, so the polytope is full-dimensional and |C| ≥ 2. A tight set has "
    "|C| − 1 nodes of E(C), and the nodes of C are the lightest in E(C). So the condition says "
    "that every node lies in a tight set. If v lies in none, the face is inside the facet y_v = 0 "
    "and misses its point 0, so it is no facet. Otherwise take the |C| sets that leave one node "
    "out of C, and for each other node a tight set that has just that node outside C. These n "
    "vectors are linearly independent, as their matrix is block triangular.",
)
