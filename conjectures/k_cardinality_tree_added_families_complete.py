"""The added families for every k close the gap on five nodes, but not on six."""

from facetlab import Conjecture, SearchCut, facets, get_model, graph_range, holds

MODEL = get_model("k-cardinality-tree")


def check(instance):
    for orbit in facets(instance).orbits:
        named = orbit.families or [m for m in orbit.added_families if m.name != "conflict"]
        if orbit.unfinished and not named:
            raise SearchCut(f"The search of {orbit.unfinished[0]} was cut short.")
        yield holds(named, facet=orbit.inequality)


CONJECTURE = Conjecture(
    id="k-cardinality-tree/added-families-complete",
    statement="Every facet is in one of the paper's families or one of the five added ones "
    "that are defined for every k.",
    origin="Ours: it is so on every connected graph with up to five nodes.",
    model=MODEL,
    check=check,
    range=graph_range(MODEL, (2, 6), parameters_text="every k"),
    expected="fails",
)
