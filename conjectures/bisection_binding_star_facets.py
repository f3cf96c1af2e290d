"""Which of the added inequalities are facets, on a star with unit weights."""

from random import Random

import facetlab
from facetlab import Conjecture, iff, judged
from facetlab.models.bisection.claims import large

from common.bisection import star_graph

MODEL = facetlab.get_model("cluster-weight")
UNIT = "unit weights, f(V)/2 ≤ F ≤ f(V)"


def check(instance):
    most = instance["capacity"]
    least = len(instance.nodes) - most
    if not 1 <= least < most:
        return

    def condition(member):
        witness = member.numbered_witness
        load = (member.name, witness["side"]) == ("star-load", "upper")
        return least > 1 or not (load or 0 < 2 * len(witness.get("positive", ())) < least + most)

    centre = max(instance.nodes, key=instance.graph.degree)
    # The leaves are alike, so one set of each size will do.
    sets = [list(instance.graph[centre])[:size] for size in range(least + 1, most)]
    tilted = [
        MODEL.family("tilted-star").member(instance, {"centre": centre, "positive": p, "side": s})
        for p in Random(most).sample(sets, len(sets))
        for s in ("lower", "upper")
    ]
    others = ([*MODEL.family(name).generate(instance)] for name in ("weight-range", "star-load"))
    for members in (*others, tilted):
        for member, met, facet in judged(instance, members, condition):
            yield iff(met, facet, member=member)


def stars(count, most):
    return large(
        count,
        most,
        "stars, 1 ≤ L ≤ 5",
        star_graph,
        lambda n, random: n - (1 if n <= 30 else random.randint(2, 5)),
        model=MODEL,
    )


CONJECTURE = Conjecture(
    id="cluster-weight/binding-star-facets",
    statement="On a star with unit weights and 1 ≤ L < U, every weight range, star load and tilted "
    "star inequality is a facet, except that for L = 1 neither x(E) ≤ U nor a tilted star "
    "inequality with p < n/2 is.",
    origin="It says which inequalities of cluster-weight/binding-star are needed.",
    model=MODEL,
    check=check,
    range=facetlab.graph_range(MODEL, (3, 10), kind="stars", parameters_text=UNIT) + stars(2, 35),
    deep_range=facetlab.graph_range(MODEL, (3, 14), kind="stars", parameters_text=UNIT)
    + stars(5, 60),
    attack_kind="stars",
    attack_nodes=(5, 11),
    note="Validity is proved in each family's documentation.",
)
