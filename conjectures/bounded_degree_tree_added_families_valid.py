"""Five of the added families are valid."""

from facetlab import Conjecture, Polytope, get_model, holds
from facetlab.models.bounded_degree_tree.claims import capacities, sampled, swept

MODEL = get_model("bounded-degree-tree")


def check(instance):
    points = Polytope(instance).points
    for name in ("rooted-subtour", "load-partition", "blossom", "saturated-tree", "crowded-tree"):
        for row in dict.fromkeys(m.inequality for m in MODEL.family(name).generate(instance)):
            yield holds(points.is_valid(row), row=row, family=name)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/added-families-valid",
    statement="The rooted-subtour, load-partition, blossom, saturated-tree and crowded-tree "
    "inequalities are valid.",
    hypotheses="None: any graph, root and capacities.",
    origin="The facets that the paper's families leave on graphs of up to five nodes.",
    proof="""\
Let x be a rooted tree. Without its leaves in O it is still connected, and it keeps an end of
each of its edges.

Rooted subtour. If x has an edge in E[T], it has a node of S outside O, so it has an edge of
δ(S) ∖ δ(O). The right side is then at least |T| − 1, which bounds a forest on T.

Load partition. A load is at most 1, by x_e ≤ 1, (2.3) or (2.2). Each of its edges has an end in
its class, so it is 0 unless x meets the class. If x meets k classes beside the root's, then
joining them takes at least k edges of E(π) ∖ δ(O).

Blossom. The sum of (2.3) over H and of x_e ≤ 1 over F gives 2x(E[H]) + 2x(F) ≤ c(H) + |F|. The
left side is even and the right side odd.

Saturated tree. If x has no edge of F, there is nothing to show. Otherwise it has an edge of
δ(S) ∖ δ(O), so t ≥ 1, which is enough if x misses an edge of F. If x has all of F, the nodes of
B have no other edge, so the entering edge is in δ(S) ∖ δ(O ∪ B).

Crowded tree. The sum over U is at most c(U), which is enough if x misses an edge of F. If x has
all of F, it has no other edge within V(F), and at most one from V(F) to each node of Z. The sum
is then at most the degrees of U in F plus |Z|, which is c(U) − 1.""",
    model=MODEL,
    check=check,
    range=swept((2, 4), spare=0, reachable=False) + sampled(40, (5, 6), reachable=False),
    deep_range=swept((2, 5), spare=0, reachable=False) + sampled(100, (6, 7), reachable=False),
    attack_nodes=(5, 6),
    attack_max_edges=8,
    attack_parameters=capacities(spare=0, most=3, reachable=False),
)
