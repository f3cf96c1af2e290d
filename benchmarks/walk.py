"""Walk on the linear ordering polytope, and count classes of facets as its literature does."""

import argparse
import time
from itertools import permutations

from benchmarks.tables import print_heading, print_row
from facetlab import HullOptions, PointSet, convex_hull
from facetlab.geometry.symmetry.variables import on_points

# For so many items: the facets that are known, and their classes under permutations of the items.
_KNOWN = {6: (910, 5), 7: (87_472, 27), 8: (488_602_996, 12_231)}


def main() -> None:
    """Walk for so long, and print what was found."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.walk", description=__doc__)
    parser.add_argument("--items", type=int, choices=_KNOWN, default=8)
    parser.add_argument("--seconds", type=float, default=1200)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--checkpoint", metavar="FILE")
    given = parser.parse_args()
    # With a variable for each ordered pair, renaming the items permutes the variables.
    items = range(given.items)
    pairs = list(permutations(items, 2))
    points = PointSet([int(place[u] < place[v]) for u, v in pairs] for place in permutations(items))
    renamings = [
        tuple(pairs.index((images[u], images[v])) for u, v in pairs)
        for images in ((1, 0, *items[2:]), (*items[1:], 0))
    ]
    options = HullOptions(
        walk=True, time_limit=given.seconds, threads=given.threads, checkpoint=given.checkpoint
    )
    start = time.process_time()
    hull = convex_hull(points, options=options)
    print_heading(
        f"Linear orderings of {given.items} items, after {time.process_time() - start:.0f} CPU "
        f"seconds. {hull.stopped}",
        ["", "Facets", "Classes under permutations", f"Orbits under {hull.group_order:,} maps"],
    )
    # `Hull.orbits` would also seek each class's least row, which takes minutes for eight items.
    finer = hull._found.under([on_points(points, renaming) for renaming in renamings])
    print_row(["Found", hull.facet_count, len(finer.sizes), hull.orbit_count])
    print_row(["Known", *_KNOWN[given.items], ""])
    print_heading("The orbits found until each time.", ["Seconds", "Orbits"])
    for moment in hull.growth:
        print_row(moment)


if __name__ == "__main__":
    main()
