"""The compiled steps of the double description method (Motzkin, Raiffa, Thompson and Thrall).

Invariant: the live slots of a `Cone` hold exactly the extreme rays of ``{z : A·z ≥ 0}``, for the
rows A inserted so far. Inserting a row keeps the rays that satisfy it, and adds one ray for each
adjacent pair of a violating ray and a strictly satisfying one.

No function allocates. One that runs out of room, or of 64 bits, says so in its result. The
parts of a step take a range of words, of 64 slots each, so that `sharing` can divide them.
"""

import numpy as np

from facetlab.geometry.engines.cone import (
    BLOCK,
    BLOCKS,
    EFFORT,
    LARGEST,
    LIMIT,
    MIDWAY,
    NEXT,
    PAIRS,
    RANK,
    RAYS,
    USED,
    VIOLATED,
    WORK,
    Cone,
    Scratch,
    Words,
)
from facetlab.geometry.engines.elimination import SAFE, eliminate, reduce
from facetlab.geometry.engines.pairs import find_pairs
from facetlab.geometry.engines.vectors import (
    inner,
    is_zero,
    kernel,
    load,
    lowest,
    negative_lanes,
    popcount,
    positive_lanes,
    raw,
    spread,
    store,
)

# Results. After the last two the cone is intact: with OVERFLOW the next ray could not be worked out
# in 64 bits, and with OUTGROWN the next slacks could not.
DONE, PAUSED, WIDE, FULL, OVERFLOW, OUTGROWN = range(6)


@inner
def _clear(cone: Cone) -> None:
    """Empty every slot."""
    state, by_row = raw(cone.state), raw(cone.by_row)
    for block in range(state[BLOCKS]):
        for row in range(state[USED]):
            store(by_row, (block * cone.by_row.shape[1] + row) * 8, spread(0))
    for word in range(state[BLOCKS] * 8):
        live, cone.signs[0, word] = cone.signs[0, word], 0
        while live:
            for w in range((state[USED] + 63) >> 6):
                cone.by_ray[word * 64 + lowest(live), w] = 0
            live &= live - 1
    for field in range(len(cone.state)):
        state[field] = 0


@kernel
def begin(cone: Cone, rows: Words, order: Words, rank: int, limit: int, basis: Words) -> int:
    """Start from the simplicial cone of the first independent rows.

    With entries of rays up to `limit`, no slack may overflow.
    """
    _clear(cone)
    state, width = raw(cone.state), rows.shape[1]
    largest = eliminate(rows, order, rank, limit, basis, rank > 0)
    if not largest:
        return OVERFLOW
    for slot in range(rank):
        for row in range(1, rank + 1):
            if row != slot + 1:
                cone.by_ray[slot, row >> 6] |= 1 << (row & 63)
                cone.by_row[slot >> 9, row, (slot >> 6) & 7] |= 1 << (slot & 63)
        for j in range(width):
            cone.values[slot >> 3, j, slot & 7] = basis[slot * width + j]
        cone.values[slot >> 3, width, slot & 7] = 0
        cone.sizes[slot] = rank - 1
        cone.signs[0, slot >> 6] |= 1 << (slot & 63)
    for j in range(width):
        cone.last[0, j] = 0
    state[USED], state[RAYS], state[BLOCKS] = rank + 1, rank, (rank + BLOCK - 1) >> 9
    state[LARGEST], state[LIMIT], state[RANK] = largest, limit, rank
    state[WORK] = 2 * width**3
    return PAUSED


@inner
def take_row(cone: Cone, rows: Words, index: int) -> int:
    """List the few entries in which a row differs from the last, and return their number."""
    last, room = raw(cone.last), cone.last.shape[1]
    width, changes = rows.shape[1], 0
    for j in range(width):
        if rows[index, j] != last[j]:
            last[room + changes], last[2 * room + changes] = j * 8, rows[index, j] - last[j]
            last[j] = rows[index, j]
            changes += 1
    return changes


@inner
def evaluate(cone: Cone, width: int, changes: int, first: int, stop: int) -> int:
    """Find the slacks and signs of some words' rays on the row taken; return the work."""
    values, signs, last = raw(cone.values), raw(cone.signs), raw(cone.last)
    room, words, stride = cone.last.shape[1], cone.signs.shape[1], cone.values.shape[1] * 8
    work = 0
    for word in range(first, stop):
        live = signs[word]
        positive = negative = 0
        if live:
            for half in range(2):
                at = (word * 8 + half * 4) * stride
                to = at + width * 8
                a, b = load(values, to), load(values, to + stride)
                c, d = load(values, to + 2 * stride), load(values, to + 3 * stride)
                for change in range(changes):
                    of, factor = at + last[room + change], last[2 * room + change]
                    p, q = load(values, of), load(values, of + stride)
                    r, s = load(values, of + 2 * stride), load(values, of + 3 * stride)
                    if factor == 1:
                        a, b, c, d = a + p, b + q, c + r, d + s
                    elif factor == -1:
                        a, b, c, d = a - p, b - q, c - r, d - s
                    else:
                        # A product may wrap round, but the sum is a slack and so is in range.
                        f = spread(factor)
                        a, b, c, d = a + f * p, b + f * q, c + f * r, d + f * s
                store(values, to, a)
                store(values, to + stride, b)
                store(values, to + 2 * stride, c)
                store(values, to + 3 * stride, d)
                low = positive_lanes(a) | positive_lanes(b) << 8
                positive |= (low | positive_lanes(c) << 16 | positive_lanes(d) << 24) << 32 * half
                low = negative_lanes(a) | negative_lanes(b) << 8
                negative |= (low | negative_lanes(c) << 16 | negative_lanes(d) << 24) << 32 * half
            work += 8 + 4 * changes
        signs[words + word], signs[2 * words + word] = positive & live, negative & live
    return work


@inner
def list_violated(cone: Cone) -> int:
    """List the rays with a negative sign, and return their number."""
    signs, violated, count = raw(cone.signs), raw(cone.violated), 0
    for word in range(cone.state[BLOCKS] * 8):
        negative = signs[2 * cone.signs.shape[1] + word]
        while negative:
            violated[count] = word * 64 + lowest(negative)
            negative &= negative - 1
            count += 1
    cone.state[VIOLATED] = count
    return count


@inner
def pairing_work(cone: Cone) -> int:
    """Guess the work of finding the current row's pairs."""
    state = raw(cone.state)
    return state[VIOLATED] * (8 + state[BLOCKS]) * 4 * state[RANK]


@inner
def obstacle(cone: Cone, pairs: Words, count: int, width: int) -> int:
    """Return FULL or OVERFLOW if the pairs' new rays would not fit, and otherwise PAUSED."""
    state, values = raw(cone.state), raw(cone.values)
    if state[RAYS] + count > len(cone.sizes) or state[USED] == cone.by_row.shape[1]:
        return FULL
    stride, bound = cone.values.shape[1] * 8, float(state[LARGEST])
    # No slack passes LARGEST / LIMIT of SAFE, which mostly spares looking at each.
    if 4 * bound * bound <= state[LIMIT]:
        return PAUSED
    for pair in range(count):
        a = values[(pairs[pair, 1] >> 3) * stride + width * 8 + (pairs[pair, 1] & 7)]
        b = values[(pairs[pair, 0] >> 3) * stride + width * 8 + (pairs[pair, 0] & 7)]
        if (float(a) - float(b)) * bound > SAFE:
            return OVERFLOW
    return PAUSED


@inner
def allot(cone: Cone, pairs: Words, count: int) -> None:
    """Give the pairs the first free slots, in order."""
    live, new = raw(cone.signs), raw(pairs)
    word, free = 0, ~live[0]
    for pair in range(count):
        while not free:
            word += 1
            free = ~live[word]
        new[3 * pair + 2] = word * 64 + lowest(free)
        free &= free - 1
    cone.state[BLOCKS] = max(cone.state[BLOCKS], (word >> 3) + 1)


@inner
def join(cone: Cone, pairs: Words, low: int, high: int, first: int, stop: int) -> int:
    """Note which of some words' rays are tight on the row, and give their new rays incidences.

    Those are the rays of the pairs from `low` to `high`. Return the work.
    """
    signs, sizes = raw(cone.signs), raw(cone.sizes)
    by_ray, by_row, new = raw(cone.by_ray), raw(cone.by_row), raw(pairs)
    span, stride, words = cone.by_ray.shape[1], cone.by_row.shape[1] * 8, cone.signs.shape[1]
    row = cone.state[USED]
    used, effort = (row >> 6) + 1, 0
    for word in range(first, stop):
        tight = signs[word] & ~(signs[words + word] | signs[2 * words + word])
        by_row[(word >> 3) * stride + row * 8 + (word & 7)] = tight
        effort += popcount(tight)
        while tight:
            slot = word * 64 + lowest(tight)
            tight &= tight - 1
            by_ray[slot * span + (row >> 6)] |= 1 << (row & 63)
            sizes[slot] += 1
    for pair in range(low, high):
        slot = new[3 * pair + 2]
        bit, at = 1 << (slot & 63), (slot >> 9) * stride + ((slot >> 6) & 7)
        signs[slot >> 6] |= bit
        one, other, size = new[3 * pair] * span, new[3 * pair + 1] * span, 1
        for w in range(used):
            bits = by_ray[slot * span + w] = by_ray[one + w] & by_ray[other + w]
            while bits:
                by_row[at + (w * 64 + lowest(bits)) * 8] |= bit
                bits &= bits - 1
                size += 1
        by_ray[slot * span + (row >> 6)] |= 1 << (row & 63)
        by_row[at + row * 8] |= bit
        sizes[slot] = size
        effort += 60 + 4 * size + 2 * used
    return effort


@inner
def combine(cone: Cone, pairs: Words, low: int, high: int, width: int, room: Words) -> int:
    """Work out some pairs' new rays, with room for one; return their largest magnitude."""
    values, vector, stride, largest = raw(cone.values), raw(room), cone.values.shape[1] * 8, 0
    for pair in range(low, high):
        below = (pairs[pair, 0] >> 3) * stride + (pairs[pair, 0] & 7)
        above = (pairs[pair, 1] >> 3) * stride + (pairs[pair, 1] & 7)
        target = (pairs[pair, 2] >> 3) * stride + (pairs[pair, 2] & 7)
        a, b = values[above + width * 8], -values[below + width * 8]
        for j in range(width):
            vector[j] = a * values[below + j * 8] + b * values[above + j * 8]
        largest = max(largest, reduce(vector, 0, width))
        for j in range(width):
            values[target + j * 8] = vector[j]
        values[target + width * 8] = 0
    return largest


@inner
def drop(cone: Cone, low: int, high: int) -> None:
    """Empty the slots of the violating rays from `low` to `high`."""
    signs, by_ray, by_row = raw(cone.signs), raw(cone.by_ray), raw(cone.by_row)
    span, stride, used = cone.by_ray.shape[1], cone.by_row.shape[1] * 8, cone.state[USED] >> 6
    for position in range(low, high):
        slot = cone.violated[position]
        keep, at = ~(1 << (slot & 63)), (slot >> 9) * stride + ((slot >> 6) & 7)
        signs[slot >> 6] &= keep
        for w in range(used + 1):
            bits, by_ray[slot * span + w] = by_ray[slot * span + w], 0
            while bits:
                by_row[at + (w * 64 + lowest(bits)) * 8] &= keep
                bits &= bits - 1


@inner
def tally_row(cone: Cone, count: int, effort: int) -> None:
    """Count the row that was linked, and its new rays."""
    state = raw(cone.state)
    while state[BLOCKS] > 1 and is_zero(load(raw(cone.signs), (state[BLOCKS] - 1) * 8)):
        state[BLOCKS] -= 1
    state[USED] += 1
    state[RAYS] += count - state[VIOLATED]
    state[WORK] += effort


@inner
def next_row(cone: Cone, largest: int) -> int:
    """Go on from a row whose new rays are worked out, unless they are too large for that."""
    state = raw(cone.state)
    state[NEXT] += 1
    state[LARGEST] = max(state[LARGEST], largest)
    return OUTGROWN if state[LARGEST] > state[LIMIT] else PAUSED


@kernel
def link(cone: Cone, pairs: Words, count: int) -> None:
    """Give each pair's new ray a slot and its incidences, and drop the violating rays."""
    zero = np.int64(0)
    allot(cone, pairs, count)
    effort = join(cone, pairs, zero, count, zero, cone.state[BLOCKS] * 8)
    drop(cone, zero, cone.state[VIOLATED])
    tally_row(cone, count, effort)


@kernel
def insert(cone: Cone, pairs: Words, count: int, width: int) -> int:
    """Finish the current row, given all of its adjacent pairs."""
    result = obstacle(cone, pairs, count, width)
    if result != PAUSED:
        return result
    link(cone, pairs, count)
    return next_row(cone, combine(cone, pairs, np.int64(0), count, width, cone.last[1]))


@kernel
def advance(cone: Cone, scratch: Scratch, rows: Words, order: Words, until: int, wide: int) -> int:
    """Insert rows until all are in, or the work done passes `until`.

    Stop at a row that would take more work than `wide`, more room or more bits, with its signs
    found, so that the caller can finish it.
    """
    state, tally = raw(cone.state), raw(scratch.tally)
    while state[NEXT] < len(order):
        if state[WORK] > until:
            return PAUSED
        changes = take_row(cone, rows, order[state[NEXT]])
        state[WORK] += evaluate(cone, rows.shape[1], changes, np.int64(0), state[BLOCKS] * 8)
        violated = list_violated(cone)
        if not violated:
            state[NEXT] += 1
            continue
        if pairing_work(cone) > wide:
            return WIDE
        tally[MIDWAY] = 0
        if find_pairs(cone, scratch, np.int64(0), violated, 8 * wide) < violated:
            return WIDE
        state[WORK] += tally[EFFORT]
        result = insert(cone, scratch.pairs, tally[PAIRS], rows.shape[1])
        if result != PAUSED:
            return result if result == OUTGROWN else WIDE
    return DONE


@kernel
def read_rays(cone: Cone, rays: Words) -> None:
    """Copy the rays out, in the order of their slots."""
    count = 0
    for word in range(cone.state[BLOCKS] * 8):
        live = cone.signs[0, word]
        while live:
            slot = word * 64 + lowest(live)
            live &= live - 1
            for j in range(rays.shape[1]):
                rays[count, j] = cone.values[slot >> 3, j, slot & 7]
            count += 1
