"""The compiled search for the adjacent pairs of a violating ray and a strictly satisfying one.

Two rays are adjacent exactly when no third is tight on every row that both are tight on. The
search only reads the cone, so threads may share it.
"""

from typing import Any

from facetlab.geometry.engines.cone import (
    BLOCK,
    BLOCKS,
    BUSY,
    EFFORT,
    MIDWAY,
    PAIRS,
    PLACE,
    RANK,
    SIZE,
    USED,
    Cone,
    Scratch,
    Words,
)
from facetlab.geometry.engines.vectors import (
    add_bits,
    inner,
    is_zero,
    kernel,
    load,
    lowest,
    nonzero_lanes,
    raw,
    spread,
    store,
)


@inner
def _gather(cone: Cone, scratch: Scratch, size: int, rank: int) -> int:
    """Mark the rays that are tight on `rank` − 2 of the `size` listed rows, or more.

    Return the number of blocks that hold one. Beyond 64 rows, 64 are taken as enough.
    """
    by_row, rows = raw(cone.by_row), raw(scratch.lists)
    near, busy, live = raw(scratch.near), raw(scratch.busy), raw(cone.signs)
    stride, count = cone.by_row.shape[1] * 8, 0
    spare = size - (rank - 2)
    start = 64 - min(max(rank - 2, 0), 64)
    for block in range(cone.state[BLOCKS]):
        at = block * stride
        if spare <= 3:
            # `one` holds the rays that have missed at most one row so far, and so on.
            none = one = two = found = load(live, block * 8)
            if spare == 1:
                for i in range(size):
                    tight = load(by_row, at + rows[i])
                    found, none = found & tight | none, none & tight
                    if i & 3 == 3 and is_zero(found):
                        break
            elif spare == 2:
                for i in range(size):
                    tight = load(by_row, at + rows[i])
                    found, one, none = found & tight | one, one & tight | none, none & tight
                    if i & 3 == 3 and is_zero(found):
                        break
            else:
                for i in range(size):
                    tight = load(by_row, at + rows[i])
                    found, two = found & tight | two, two & tight | one
                    one, none = one & tight | none, none & tight
                    if i & 3 == 3 and is_zero(found):
                        break
        else:
            # A six-bit counter for each ray, which carries over when the ray has enough rows.
            c1, c2, c4 = spread(-(start & 1)), spread(-(start >> 1 & 1)), spread(-(start >> 2 & 1))
            c8, c16 = spread(-(start >> 3 & 1)), spread(-(start >> 4 & 1))
            c32, found = spread(-(start >> 5 & 1)), spread(-(start >> 6))
            for i in range(0, size, 8):
                c1, a = add_bits(c1, load(by_row, at + rows[i]), load(by_row, at + rows[i + 1]))
                c1, b = add_bits(c1, load(by_row, at + rows[i + 2]), load(by_row, at + rows[i + 3]))
                c2, p = add_bits(c2, a, b)
                c1, a = add_bits(c1, load(by_row, at + rows[i + 4]), load(by_row, at + rows[i + 5]))
                c1, b = add_bits(c1, load(by_row, at + rows[i + 6]), load(by_row, at + rows[i + 7]))
                c2, q = add_bits(c2, a, b)
                c4, carry = add_bits(c4, p, q)
                c8, carry = c8 ^ carry, c8 & carry
                c16, carry = c16 ^ carry, c16 & carry
                c32, found = c32 ^ carry, found | c32 & carry
            found = found & load(live, block * 8)
        store(near, block * 8, found)
        busy[count] = block
        count += not is_zero(found)
    return count


@inner
def _tight_on(
    by_row: Words, at: int, lists: Words, start: int, stop: int, near: Words, block: int
) -> Any:
    """Return a block's candidates that are tight on the listed rows, trying the newest first."""
    left, i = load(near, block * 8), stop
    while i >= start + 4:
        left = left & load(by_row, at + lists[i - 1]) & load(by_row, at + lists[i - 2])
        left = left & load(by_row, at + lists[i - 3]) & load(by_row, at + lists[i - 4])
        i -= 4
        if (stop - i) & 4 == 0 and is_zero(left):
            return left
    for j in range(start, i):
        left = left & load(by_row, at + lists[j])
    return left


@inner
def _climb(cone: Cone, scratch: Scratch, size: int, blocks: int, ray: int) -> int:
    """Return a neighbour that shares all of the listed rows that `ray` is tight on.

    Whichever candidate shares a largest set of rows is a neighbour. Those that share only rows of
    that set are not, and are struck from the candidates together with it.
    """
    by_row, lists = raw(cone.by_row), raw(scratch.lists)
    near, busy = raw(scratch.near), raw(scratch.busy)
    stride, room = cone.by_row.shape[1] * 8, scratch.lists.shape[1]
    # The shared rows are listed from `room` to `shared`, the others from `2 * room` to `missed`.
    shared, missed = room, 2 * room
    at = (ray >> 9) * stride + (ray >> 6 & 7)
    for i in range(size):
        row = lists[shared] = lists[missed] = lists[i]
        tight = by_row[at + row] >> (ray & 63) & 1
        shared += tight
        missed += 1 - tight
    for b in range(blocks):
        block = busy[b]
        at = block * stride
        left = _tight_on(by_row, at, lists, room, shared, near, block)
        lanes = nonzero_lanes(left)
        while lanes:
            lane = lowest(lanes)
            store(lists, 3 * room, left)
            bits, before, kept = lists[3 * room + lane], shared, 2 * room
            if (block * 8 + lane == ray >> 6) and bits == 1 << (ray & 63):
                lanes &= lanes - 1
                continue
            for j in range(2 * room, missed):
                row = lists[shared] = lists[kept] = lists[j]
                fewer = bits & by_row[at + lane + row]
                bits = fewer if fewer else bits
                shared += fewer != 0
                kept += fewer == 0
            missed = kept
            if shared > before:
                ray = block * BLOCK + lane * 64 + lowest(bits)
            for j in range(before, shared):
                left = left & load(by_row, at + lists[j])
            lanes &= (lanes - 1) & nonzero_lanes(left)
    count = 0
    for b in range(blocks):
        block = busy[b]
        beyond, at = spread(0), block * stride
        for i in range(2 * room, missed):
            beyond = beyond | load(by_row, at + lists[i])
        beyond = beyond & load(near, block * 8)
        store(near, block * 8, beyond)
        busy[count] = block
        count += not is_zero(beyond)
    scratch.tally[BUSY] = count
    return ray


@inner
def _is_covered(cone: Cone, scratch: Scratch, blocks: int, ray: int, other: int) -> bool:
    """Say whether a candidate is tight wherever both rays are."""
    by_ray, by_row, lists = raw(cone.by_ray), raw(cone.by_row), raw(scratch.lists)
    near, busy = raw(scratch.near), raw(scratch.busy)
    span, stride, room = cone.by_ray.shape[1], cone.by_row.shape[1] * 8, scratch.lists.shape[1]
    shared = room
    for word in range((cone.state[USED] + 63) >> 6):
        bits = by_ray[ray * span + word] & by_ray[other * span + word]
        while bits:
            lists[shared] = (word * 64 + lowest(bits)) * 8
            bits &= bits - 1
            shared += 1
    for b in range(blocks):
        if not is_zero(_tight_on(by_row, busy[b] * stride, lists, room, shared, near, busy[b])):
            return True
    return False


@kernel
def find_pairs(cone: Cone, scratch: Scratch, first: int, stop: int, patience: int) -> int:
    """List the adjacent pairs of the violating rays from `first` to `stop`.

    Return the first ray not finished. That is `stop`, unless the room for pairs or the patience
    ran out; a call that starts from that ray, with the same scratch, then goes on.
    """
    by_ray, sizes = raw(cone.by_ray), raw(cone.sizes)
    signs, positive, rank = raw(cone.signs), cone.signs.shape[1], cone.state[RANK]
    lists, near, busy = raw(scratch.lists), raw(scratch.near), raw(scratch.busy)
    pairs, tally, span = raw(scratch.pairs), raw(scratch.tally), cone.by_ray.shape[1]
    waiting, count, effort = scratch.near.shape[1], 0, 0
    for position in range(first, stop):
        ray, size, blocks = cone.violated[position], tally[SIZE], tally[BUSY]
        if not tally[MIDWAY]:
            size = 0
            for word in range((cone.state[USED] + 63) >> 6):
                bits = by_ray[ray * span + word]
                while bits:
                    lists[size] = (word * 64 + lowest(bits)) * 8
                    bits &= bits - 1
                    size += 1
            store(lists, size, spread(0))
            blocks = _gather(cone, scratch, size, rank)
            near[ray >> 6] &= ~(1 << (ray & 63))
            effort += 100 + size * (3 + cone.state[BLOCKS])
        b = tally[PLACE] if tally[MIDWAY] else 0
        fresh, tally[MIDWAY] = not tally[MIDWAY], 0
        if fresh:
            for c in range(blocks):
                at = busy[c] * 8
                store(near, waiting + at, load(signs, positive + at))
        while b < blocks:
            block = busy[b]
            lanes = nonzero_lanes(load(near, block * 8) & load(near, waiting + block * 8))
            if not lanes:
                b += 1
                continue
            if count == scratch.pairs.shape[0] or effort > patience:
                tally[PAIRS], tally[EFFORT], tally[MIDWAY] = count, effort, 1
                tally[SIZE], tally[BUSY], tally[PLACE] = size, blocks, b
                return position
            word = block * 8 + lowest(lanes)
            other = word * 64 + lowest(near[word] & near[waiting + word])
            if size < rank or (sizes[other] < rank and rank <= 66):
                # Where either ray has independent tight rows, the count has decided.
                near[word] ^= 1 << (other & 63)
            elif size > 3 * sizes[other]:
                # Climbing costs by the rows of the larger ray; this test by those of the smaller.
                effort += 100 + 8 * blocks + sizes[other]
                near[word] ^= 1 << (other & 63)
                if _is_covered(cone, scratch, blocks, ray, other):
                    continue
                near[word] ^= 1 << (other & 63)
                near[waiting + word] ^= 1 << (other & 63)
            else:
                effort += 200 + size * (4 + blocks)
                other = _climb(cone, scratch, size, blocks, other)
                blocks = tally[BUSY]
                while b and (b > blocks or busy[b - 1] >= block):
                    b -= 1
                if not near[waiting + (other >> 6)] >> (other & 63) & 1:
                    continue
            pairs[3 * count], pairs[3 * count + 1] = ray, other
            count += 1
        if effort > patience:
            stop = position + 1
            break
    tally[PAIRS], tally[EFFORT] = count, effort
    return stop
