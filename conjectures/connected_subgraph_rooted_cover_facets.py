"""When is a rooted cover a facet?"""

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, iff, judged, large_range, members_to_try

MODEL = get_model("connected-subgraph")


def draw(instance, random):
    """Return a cover that the heuristic finds at a seeded point, perhaps with a region widened."""
    point = [random.random() ** 3 for _ in instance.nodes]
    cuts = MODEL.family("rooted-cover").cuts(instance, point)
    regions = [dict(region) for region in random.choice(cuts).witness["regions"]] if cuts else []
    for region in random.sample(regions, min(len(regions), random.randint(0, 1))):
        region["nodes"] = {*region["nodes"], random.choice(random.choice(regions)["nodes"])}
    return {"regions": regions}


def condition(member):
    """Say whether every node lies in such a set S, by a search for its covered nodes."""
    regions = [(r["root"], r["nodes"]) for r in member.numbered_witness["regions"]]
    graph, covered = member.instance.graph, set().union(*(nodes for _, nodes in regions))
    gaps = nx.connected_components(nx.restricted_view(graph, covered, []))
    shores = [nx.node_boundary(graph, gap) for gap in gaps]
    linked = {v: set(graph[v]).union(*(s for s in shores if v in s)) for v in covered}
    seen = set()

    def grows(chosen):
        met = [(root, nodes) for root, nodes in regions if nodes & chosen]
        if chosen in seen or sum(len(nodes & chosen) - 1 for _, nodes in met) >= len(chosen):
            return False
        seen.add(chosen)
        # In a hypertree, S meets each region in a set that is linked together.
        for root, nodes in met:
            if root not in chosen:
                near = set().union(*(linked[v] for v in nodes & chosen)) & nodes - chosen
                return any(grows(chosen | {v}) for v in near)
        return True

    for v in covered:
        seen.clear()
        if not grows(frozenset([v])):
            return False
    # An uncovered node joins any such set that its component of G − U is next to.
    return all(shores)


def check(instance):
    members = members_to_try(instance, "rooted-cover", draw)
    for member, met, facet in judged(instance, members, condition):
        yield iff(met, facet, member=member)


CONJECTURE = Conjecture(
    id="connected-subgraph/rooted-cover-facets",
    statement="A rooted cover inequality is a facet if and only if every node lies in a connected "
    "set S that contains the root of each region that it meets, and on which those regions form a "
    "hypertree: the sum of |S ∩ W| − 1 over them is |S ∩ U| − 1.",
    origin="Theorem 5 and Lemma 12 of the paper, carried from orientations to covers.",
    proof="By the proof of validity, those sets are the tight ones. We show that any valid a·y ≤ "
    "1 with integer coefficients is a facet if and only if every node lies in a tight set. If v "
    "lies in none, the face is inside the facet y_v = 0 and misses its point 0, so it is no "
    "facet. Conversely, let an equation hold on all tight sets. Subtracting a multiple of a·y = 1 "
    "makes it c·y = 0, and we show that c vanishes at every node of each tight set S, by "
    "induction on |S|. Each edge of a spanning tree of G[S] splits S into two connected sets, "
    "whose values are integers, at most 1, with sum 1; so one of them is tight. Point the edge "
    "away from that one. The tree then has a node v that no edge leaves. The branches at v are "
    "smaller tight sets, at whose nodes c vanishes, and c(S) = 0 gives c_v = 0. So c = 0, and the "
    "face is a facet.",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (1, 5), kind="all", samples=10) + large_range(MODEL, 3, (20, 30)),
    deep_range=graph_range(MODEL, (1, 6), kind="all", samples=20) + large_range(MODEL, 9, (20, 60)),
    attack_nodes=(4, 6),
)
