"""The stranded-forest inequalities are valid."""

from facetlab import Budget, Conjecture, Facet, Inequality, Polytope, get_model, holds, seeded
from facetlab.models.bounded_degree_tree.claims import capacities, sampled

from common.bounded_degree_tree import relays

MODEL = get_model("bounded-degree-tree")
FAMILY, DRAWS = MODEL.family("stranded-forest"), 60
WORDS = f"; {DRAWS} seeded weights each, with every right side that gives a member"


def check(instance):
    random, polytope, reached = seeded(instance), Polytope(instance), relays(instance)
    for _ in range(DRAWS):
        low, high = random.choice((0, -1, -2, -4)), random.choice((1, 1, 2, 4))
        drawn = (0 if reached.isdisjoint(e) else random.randint(low, high) for e in instance.edges)
        weights = list(drawn)
        for rhs in range(sum(a for a in weights if a > 0)):
            for witness in FAMILY.candidates(Facet(polytope, Inequality(weights, rhs)), Budget()):
                if FAMILY.admits(instance, witness):
                    member = FAMILY.member(instance, witness)
                    yield holds(polytope.points.is_valid(member.inequality), member=member)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/stranded-forest-valid",
    statement="The stranded-forest inequalities are valid.",
    hypotheses="None: any graph, root and capacities.",
    origin="The facets that the other families leave on graphs with six nodes.",
    proof="""\
Let T be a rooted tree. Without its leaves in O it is a tree on a set X that holds the root.

First, w(T) ≤ ρ(G). For t ≥ 1, T has at least one edge of weight −t or less for each class at t
that X meets, but one. Adding that over t, T pays at least (j − 1)·t for each class S that edges of
weight −t make of earlier ones, of which X meets j ≥ 1. Let W(S) be the positive weights of T's
edges with an end in S, less those payments within S. We claim that W(S) is at most the worth of S
if X meets S. Those positive weights are at most h(S), because T has no cycle and at most one edge
at each node of O. That settles a first class, and gives W(S) ≤ h(S) − t for j ≥ 2. The rest is
induction, since X holds the root. At the root's last class this gives w(T) ≤ ρ(G). So a tree that
misses an edge e of F weighs at most ρ(G − e) ≤ b.

Now let T hold F, so that F is within the capacities and T has no other edge at a node that F
fills. Directed away from the root, T enters each shrunk component but the root's once, and each
other node that it meets once. Let U be any set of nodes. T earns at U no less than it pays, so w(T)
is at most its priced weight. Let p_v be the greatest priced weight of an arc into v; outside F,
raise it if need be until the gain g_v, which is p_v and what v earns, is not negative. Let an arc
into v cost p_v less its priced weight. Give each node v outside F a copy, with a free arc from v
and an arc of cost g_v from the root, and add to T the first arc if it meets v, and else the
second. The priced weight of T is then the bound before the widths are taken off, less the cost of
these arcs. They lead from the root to every component and copy, so they enter every moat. An
arc's cost is the widths of the moats that it enters, and a rest that is not negative. Hence w(T)
is at most the bound, less the rests of its arcs.

With U = ∅, this shows that a tree heavier than b has no arc whose rest is above the bound less
b + 1. Those arcs are deleted before the prices are set. So if either bound is below b + 1, no tree
with F is heavier than b.""",
    model=MODEL,
    check=check,
    range=sampled(150, (4, 7), reachable=False).noting(WORDS),
    deep_range=sampled(3000, (4, 8), reachable=False).noting(WORDS),
    attack_nodes=(5, 7),
    attack_max_edges=10,
    attack_parameters=capacities(spare=0, most=3, reachable=False),
)
