"""The double description's steps, shared among threads that stay in compiled code.

A step can take under a millisecond, too little to wake a thread for. So the leader posts each of
its parts on a `Board`, in shares, and helpers watch the board. Whoever is there takes a share; the
leader waits only for shares that were taken, so it needs no helper. Shares write to different
words, and the pairs are put in order, so the cone is the same as with one thread.
"""

from typing import NamedTuple

import numpy as np

from facetlab.geometry.engines import kernel as steps
from facetlab.geometry.engines.atomics import add, give_way, publish, read
from facetlab.geometry.engines.cone import (
    BLOCKS,
    EFFORT,
    MIDWAY,
    NEXT,
    PAIRS,
    VIOLATED,
    WORK,
    Cone,
    Scratch,
    Words,
)
from facetlab.geometry.engines.pairs import find_pairs
from facetlab.geometry.engines.vectors import (
    inner,
    kernel,
    raw,
)

MOST_SHARES = 256
# Positions in `Board.counters`. They are far apart, so that each group has its own cache line.
OPEN, FRONT, BACK, POOLED, FAILED = range(5)
FINISHED, CLOSED = 16, 32
PART, SHARES, WIDTH, GIVEN = range(48, 52)
COUNTERS = 64
# The parts of a step.
_EVALUATE, _PAIR, _JOIN, _DROP = range(4)
# A waiting thread offers its core to others after so many looks, and a helper leaves in the end.
_EAGER, _PATIENT = 2000, 50_000


class Board(NamedTuple):
    """What the threads of one cone have in common."""

    counters: Words
    notes: Words  # [share, (work, first pair in the pool or largest entry, pairs, padding)]
    pool: Words  # the pairs, as they were found
    pairs: Words  # the pairs, in order


@inner
def _first_from(slots: Words, stride: int, offset: int, count: int, slot: int) -> int:
    """Return how many of some ascending slots in a `raw` array are below one."""
    low, high = 0, count
    while low < high:
        middle = (low + high) >> 1
        if slots[middle * stride + offset] < slot:
            low = middle + 1
        else:
            high = middle
    return low


@inner
def _pair(cone: Cone, scratch: Scratch, board: Board, share: int) -> None:
    counters, tally, violated = raw(board.counters), raw(scratch.tally), cone.state[VIOLATED]
    if read(counters, FAILED):
        return
    first, stop = share * violated // counters[SHARES], (share + 1) * violated // counters[SHARES]
    tally[MIDWAY] = 0
    reached = find_pairs(cone, scratch, first, stop, counters[GIVEN])
    count = tally[PAIRS]
    start = add(counters, POOLED, count)
    if reached < stop or start + count > len(board.pool):
        publish(counters, FAILED, 1)
        return
    for pair in range(count):
        board.pool[start + pair, 0] = scratch.pairs[pair, 0]
        board.pool[start + pair, 1] = scratch.pairs[pair, 1]
    board.notes[share, 0], board.notes[share, 1] = tally[EFFORT], start
    board.notes[share, 2] = count


@kernel
def _take_shares(cone: Cone, scratch: Scratch, board: Board, leader: bool) -> None:
    """Do shares until none is open. The leader takes them from the front, to keep its cache."""
    counters = raw(board.counters)
    while read(counters, OPEN) > 0 and add(counters, OPEN, -1) > 0:
        part, shares, given = counters[PART], counters[SHARES], counters[GIVEN]
        share = add(counters, FRONT, 1) if leader else shares - 1 - add(counters, BACK, 1)
        words, width = cone.state[BLOCKS] * 8, counters[WIDTH]
        first, stop = share * words // shares, (share + 1) * words // shares
        if part == _EVALUATE:
            board.notes[share, 0] = steps.evaluate(cone, width, given, first, stop)
        elif part == _PAIR:
            _pair(cone, scratch, board, share)
        elif part == _JOIN:
            low = _first_from(raw(board.pairs), 3, 2, given, 64 * first)
            high = _first_from(raw(board.pairs), 3, 2, given, 64 * stop)
            board.notes[share, 0] = steps.join(cone, board.pairs, low, high, first, stop)
            board.notes[share, 1] = steps.combine(
                cone, board.pairs, low, high, width, scratch.lists
            )
        else:
            low = _first_from(raw(cone.violated), 1, 0, given, 64 * first)
            steps.drop(cone, low, _first_from(raw(cone.violated), 1, 0, given, 64 * stop))
        add(counters, FINISHED, 1)


@kernel
def _post(cone: Cone, scratch: Scratch, board: Board, part: int, shares: int, given: int) -> int:
    """Have one part of a step done, and return its work."""
    counters = raw(board.counters)
    counters[PART], counters[SHARES], counters[GIVEN] = part, shares, given
    counters[FRONT] = counters[BACK] = counters[POOLED] = counters[FAILED] = counters[FINISHED] = 0
    publish(counters, OPEN, shares)
    _take_shares(cone, scratch, board, shares > 0)
    looks = 0
    while read(counters, FINISHED) < shares:
        looks += 1
        if looks > _EAGER:
            give_way()
    work = 0
    for share in range(shares):
        work += board.notes[share, 0]
    return work


@kernel
def assist(cone: Cone, scratch: Scratch, board: Board) -> None:
    """Take shares until the board is closed, or has long been empty."""
    counters, looks = raw(board.counters), 0
    while looks < _PATIENT and not read(counters, CLOSED):
        looks += 1
        if read(counters, OPEN) > 0:
            _take_shares(cone, scratch, board, looks < 0)
            looks = 0
        elif looks > _EAGER:
            give_way()


@inner
def _put_in_order(board: Board, shares: int) -> int:
    count = 0
    for share in range(shares):
        start = board.notes[share, 1]
        for pair in range(start, start + board.notes[share, 2]):
            board.pairs[count, 0], board.pairs[count, 1] = board.pool[pair, 0], board.pool[pair, 1]
            count += 1
    return count


@kernel
def lead(
    cone: Cone,
    scratch: Scratch,
    board: Board,
    rows: Words,
    order: Words,
    until: int,
    wide: int,
    threads: int,
) -> int:
    """Do the work of `kernel.advance`, with whoever assists."""
    state, width = raw(cone.state), rows.shape[1]
    board.counters[WIDTH] = width
    while state[NEXT] < len(order):
        if state[WORK] > until:
            return steps.PAUSED
        shares = min(16 * threads, 2 * state[BLOCKS], MOST_SHARES)
        changes = steps.take_row(cone, rows, order[state[NEXT]])
        state[WORK] += _post(cone, scratch, board, np.int64(_EVALUATE), shares, changes)
        violated = steps.list_violated(cone)
        if not violated:
            state[NEXT] += 1
            continue
        if steps.pairing_work(cone) > wide:
            return steps.WIDE
        portions = min(violated, 64 * threads, MOST_SHARES)
        work = _post(cone, scratch, board, np.int64(_PAIR), portions, wide)
        if board.counters[FAILED]:
            return steps.WIDE
        count = _put_in_order(board, portions)
        if steps.obstacle(cone, board.pairs, count, width) != steps.PAUSED:
            return steps.WIDE
        steps.allot(cone, board.pairs, count)
        work += _post(cone, scratch, board, np.int64(_JOIN), shares, count)
        largest = 0
        for share in range(shares):
            largest = max(largest, board.notes[share, 1])
        _post(cone, scratch, board, np.int64(_DROP), shares, violated)
        steps.tally_row(cone, count, work)
        if steps.next_row(cone, largest) == steps.OUTGROWN:
            return steps.OUTGROWN
    return steps.DONE
