"""The stranded-forest inequalities are valid."""

import networkx as nx

from facetlab import Conjecture, Polytope, get_model, holds, seeded
from facetlab.models.bounded_degree_tree.claims import capacities, sampled

from common.bounded_degree_tree import ends, relays, units

MODEL = get_model("bounded-degree-tree")
FAMILY, DRAWS = MODEL.family("stranded-forest"), 100
WORDS = f"; {DRAWS} seeded witnesses each, with C made as small as single edges can make it"


def check(instance):
    random, points = seeded(instance), Polytope(instance).points
    root, reached, leaves = instance["root"], relays(instance), units(instance)
    binding = [v for v in reached if instance.graph.degree[v] > instance["capacity"][v]]

    def some(items, share):
        return frozenset(item for item in sorted(items) if random.random() < share)

    for _ in range(DRAWS):
        nodes = some(reached - {root}, 0.8) if random.random() < 0.5 else reached
        forest = some(set(instance.inside(nodes | leaves)) - set(instance.inside(leaves)), 0.4)
        layers = [forest, doubled := some(forest, 0.2), some(doubled, 0.3)]
        inner = nodes & (ends(doubled) | some(nodes, 0.2))
        sets = [nodes] * random.randint(1, 3) + [inner] * random.randint(0, 2)
        sets, links = [] if root in nodes else sets, instance.inside(reached)
        closed, graph = some(set(links) - forest, 0.4), nx.empty_graph([root])
        for u, v in links:
            crossed = sum((u in each) != (v in each) for each in sets)
            graph.add_edge(u, v, weight=((u, v) not in forest) * crossed + ((u, v) in closed))
        far = nx.single_source_dijkstra_path_length(graph, root)
        far = {v: min(far[v], len(sets)) for v in far}
        witness = {
            "layers": [layer for layer in layers if layer],
            "sets": [{v for v in far if far[v] > j} for j in range(len(sets))],
            "closed": {(u, v) for u, v in links if graph[u][v]["weight"] > abs(far[u] - far[v])},
            "centres": some(binding, 0.6),
        }
        if FAMILY.admits(instance, witness):
            for edge in sorted(witness["closed"]):
                stronger = {**witness, "closed": witness["closed"] - {edge}}
                witness = stronger if FAMILY.admits(instance, stronger) else witness
            member = FAMILY.member(instance, witness)
            yield holds(points.is_valid(member.inequality), member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/stranded-forest-valid",
    statement="The stranded-forest inequalities are valid.",
    hypotheses="None: any graph, root and capacities.",
    origin="The facets that the other families leave on graphs with six nodes.",
    proof="""\
Let x be a rooted tree. It has no cycle and at most one edge at each node of O, so its weight
Σ_i x(F_i) is at most the rank of any set that holds its edges. Without its leaves in O it is
still connected, so it has an edge of δ(S) ∖ δ(O) for each rootless set S outside O that it meets.

If S_j is the first set that x misses, its weight is at most b + j − 1, and the j − 1 cuts
before S_j make up for that. So let x meet all k sets. The right side is then at least ρ − 1, so
a violating x has weight ρ, avoids C, and has one edge in each cut. Directed away from the root,
it therefore leaves no S_j. It has a heaviest forest of F₁ less δ(O), which spans each component
and costs no less than the cheapest one, and a heaviest edge at each node of O on F₁. Once those
components are shrunk, it reaches every terminal on F₁ on the arcs that were kept. Add the arc
from the root to each node u of U that x misses. Now every terminal is reached, so some arc enters
each moat. The cost of an arc never falls below 0, so it is at least the sum of the widths of the
moats that the arc enters. Hence these arcs and the forest cost more than c(U) and the number of
distinct S_j. But x enters each S_j once, and each node u of U accounts for at most c_u: for its
degree if x meets it, and for its arc from the root if not.""",
    model=MODEL,
    check=check,
    range=sampled(150, (4, 7), reachable=False).noting(WORDS),
    deep_range=sampled(3000, (4, 8), reachable=False).noting(WORDS),
    attack_nodes=(5, 7),
    attack_max_edges=10,
    attack_parameters=capacities(spare=0, most=3, reachable=False),
)
