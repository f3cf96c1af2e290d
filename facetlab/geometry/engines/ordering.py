"""The order in which points are inserted, which decides how large the hulls on the way become.

The points of the largest face that a coordinate's bound cuts out go first, then the others, and
each part is ordered by the same rule. So most points go in while the dimension is still low, and
few are left when the hull is at its largest. Among faces of about one size, that which is least
like the points already placed is preferred. A coordinate's zeros count as a face too: that puts
sparse inequalities first, when the rows are inequalities.
"""

from facetlab.geometry.engines.cone import Words
from facetlab.geometry.engines.vectors import kernel, raw

# Smaller faces than this share are no structure, and splitting them off would take quadratic time.
_LEAST_SHARE = 16
_NOVELTY = 0.2


@kernel
def arrange(marks: Words, order: Words, room: Words) -> None:
    """Reorder some points in place. `marks` holds their coordinates, or any other functions.

    `room` has space for twice as many numbers as there are points, and for six a coordinate.
    """
    count, width = len(order), marks.shape[1]
    values, points, space = raw(marks), raw(order), raw(room)
    # The part that begins at position i ends at space[i].
    aside, low, high = count, 2 * count, 2 * count + width
    at_low, at_high, at_zero = high + width, high + 2 * width, high + 3 * width
    placed = at_zero + width
    start, space[0] = 0, count
    for j in range(width):
        space[placed + j] = 0
    while start < count:
        stop = space[start]
        size, best, column, bound = stop - start, 0.0, 0, 0
        if size > 2:
            for j in range(width):
                space[low + j] = space[high + j] = values[points[start] * width + j]
                space[at_low + j] = space[at_high + j] = space[at_zero + j] = 0
            for i in range(start, stop):
                at = points[i] * width
                for j in range(width):
                    space[low + j] = min(space[low + j], values[at + j])
                    space[high + j] = max(space[high + j], values[at + j])
            for i in range(start, stop):
                at = points[i] * width
                for j in range(width):
                    space[at_low + j] += values[at + j] == space[low + j]
                    space[at_high + j] += values[at + j] == space[high + j]
                    space[at_zero + j] += values[at + j] == 0
            for j in range(width):
                if space[low + j] < space[high + j]:
                    mean = space[placed + j] / start if start else space[low + j]
                    share = min(
                        max((mean - space[low + j]) / (space[high + j] - space[low + j]), 0), 1
                    )
                    upper = space[at_high + j] * (1 - _NOVELTY * share)
                    lower = space[at_low + j] * (1 - _NOVELTY * (1 - share) if start else 1)
                    if upper > best:
                        best, column, bound = upper, j, space[high + j]
                    if lower > best:
                        best, column, bound = lower, j, space[low + j]
                    if space[low + j] < 0 < space[high + j] and space[at_zero + j] > best:
                        best, column, bound = space[at_zero + j], j, 0
        if best * _LEAST_SHARE < size:
            for i in range(start, stop):
                for j in range(width):
                    space[placed + j] += values[points[i] * width + j]
            start = stop
            continue
        inside, outside = start, aside
        for i in range(start, stop):
            point = points[inside] = space[outside] = points[i]
            on_face = values[point * width + column] == bound
            inside += on_face
            outside += not on_face
        for i in range(inside, stop):
            points[i] = space[aside + i - inside]
        space[start], space[inside] = inside, stop
