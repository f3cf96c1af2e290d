"""One example of Section 5 completes the description on four nodes."""

from facetlab import Conjecture, Polytope, get_model, holds
from facetlab.models.bounded_degree_tree.claims import swept

MODEL = get_model("bounded-degree-tree")


def check(instance):
    if len(instance.nodes) <= 4:
        polytope, families = Polytope(instance), [*MODEL.families, MODEL.family("rooted-subtour")]
        rows = (member.inequality for family in families for member in family.generate(instance))
        known = set(map(polytope.points.normal_form, rows))
        for facet in polytope.hull.facets():
            yield holds(facet in known, facet=facet)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/four-nodes",
    statement="Every facet is in one of the paper's families, or is a rooted subtour inequality.",
    hypotheses="G is connected and has at most four nodes.",
    origin="The inequality x(E[S]) ≤ (|S| − 1)·x(δ(S)) in Section 5 of Kerivin and Zhao.",
    model=MODEL,
    check=check,
    range=swept((2, 4), reachable=False),
    attack_nodes=(4, 4),
)
