"""For k = 3, closed forms describe the polytope of every graph on six nodes."""

import facetlab

MODEL = facetlab.get_model("k-cardinality-tree")


def check(instance):
    if instance["k"] == 3 and len(instance.nodes) == 6:
        for orbit in facetlab.facets(instance).orbits:
            closed = [m for m in orbit.added_families if m.family.kind == "closed-form"]
            if orbit.unfinished and not (orbit.families or closed):
                raise facetlab.SearchCut(f"The search of {orbit.unfinished[0]} was cut short.")
            yield facetlab.holds(orbit.families or closed, facet=orbit.inequality)


def three(graph):
    return [{"k": 3}]


CONJECTURE = facetlab.Conjecture(
    id="k-cardinality-tree/six-nodes",
    statement="Every facet is in one of the paper's families, or is a star, forest, distance, jump "
    "or conflict inequality.",
    hypotheses="G is connected with six nodes, and k = 3.",
    origin="Ours. The families were found on K6, of which these polytopes are faces.",
    note="The range has every case of the statement.",
    model=MODEL,
    check=check,
    range=facetlab.graph_range(MODEL, (6, 6), parameters=three, parameters_text="k = 3"),
    attack_nodes=(6, 6),
    attack_parameters=three,
    attack_max_edges=9,
)
