"""When a star inequality is a facet."""

from facetlab import holds, judged, members_to_try

from common.k_cardinality_tree import facet_conjecture


def draw(instance, random):
    size = random.randrange(1, instance["k"])
    return {"i": size, "W": range(size)}


def check(instance):
    orbits = ({"i": size, "W": range(size)} for size in range(1, instance["k"]))
    members = members_to_try(instance, "star", draw, orbits)
    for member, _, facet in judged(instance, members, lambda member: True):
        yield holds(facet, member=member)


CONJECTURE = facet_conjecture(
    "star-facets", "Every star inequality is a facet.", check, expected="undecided"
)
