"""A sufficient condition for y(S₁) + 2 y(S₂) ≥ 2 to be a facet."""

import networkx as nx

from facetlab import Conjecture, get_model, graph_range, holds, judged, members_to_try
from facetlab.models.dominating_steiner.claims import JOINTS, NECKLACES

from common.dominating_steiner import meets_double_blocking_condition

MODEL = get_model("dominating-steiner")
FAMILY = MODEL.family("double blocking")
MANY = {"ranges": {"terminals": "5..n"}}  # Right sides above 1 need many terminals.


def draw(instance, random):
    single = random.sample(JOINTS, random.randint(3, 4))
    return {
        "single": single,
        "double": [v for v in JOINTS if v not in single][: random.randint(0, 1)],
    }


def condition(member):
    return meets_double_blocking_condition(member) or None


def check(instance):
    if nx.is_connected(instance.graph) and len(instance["terminals"]) >= 2:
        members = members_to_try(instance, FAMILY.name, draw)
        for member, _, facet in judged(instance, members, condition):
            yield holds(facet, member=member)


CONJECTURE = Conjecture(
    id="dominating-steiner/double-blocking-facets",
    statement="Call two nodes of S₁, or one of S₂, a pattern if some feasible set meets S₁ ∪ S₂ "
    "in just these. The inequality is a facet if each node of S₂ is a pattern, each component of "
    "the graph of the patterns on S₁ has an odd cycle, and each free node outside S₁ ∪ S₂ is "
    "spare in the largest feasible set of some pattern.",
    hypotheses="G is connected, with two or more terminals.",
    origin="The condition of blocking-facets, carried over to the right side 2.",
    proof="""\
Let α·y = β hold on the face, with α zero on the fixed nodes. The feasible subsets of a
pattern's largest set are tight, since the inequality is valid. A spare node is thus in one
tight set and not in another that is otherwise the same, so α is zero outside S₁ ∪ S₂. The
patterns give α_s = β on S₂, and α_u + α_v = β on the edges of their graph; an odd cycle in each
component forces α = β/2 on S₁. The face is proper, because V is feasible and S₁ has at least
three nodes.""",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (2, 5), samples=30, sample_nodes=(6, 7))
    + graph_range(MODEL, (6, 6), kind="2-connected", max_edges=9, **MANY)
    + NECKLACES[0],
    deep_range=graph_range(MODEL, (2, 6), samples=200, sample_nodes=(7, 8)) + NECKLACES[1],
    attack_nodes=(6, 7),
)
