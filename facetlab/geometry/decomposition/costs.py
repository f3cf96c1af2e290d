"""Guesses at the work of each method, in the kernel's steps. They choose, and decide nothing.

The exponents are a least-squares fit to the faces of the benchmark's polytopes, and are typically
out by a factor of two.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Work = NDArray[np.float64]

# The most that is spent on a facet while looking for a small one to start from.
SAMPLE = 1e6
# A facet that takes no more than this is solved without weighing other ways.
SMALL = 5e6
# A short double description finds at most about so many ridges.
FEW_RIDGES = 3000
# The most that a facet may be expected to take in a batch, where no checkpoint sees it.
PLAIN = 2e8
# The same for a facet that is handed to another thread to decompose.
BY_THREAD = 3e9
# From this on, some neighbours of a facet are sampled before it is solved.
SAMPLED = 1e9
# The usual work of a batch, and the least that is worth handing to another thread.
BATCH, SHARING = 3e7, 2e6
# The work of setting up the search on a face.
LEVEL = 1e7
# That of one step of a random walk, and of setting up the test of a relaxation.
STEP, RELAXATION = 1e5, 3e6
# So many more rows make a relaxation about twice the work; and this many beyond the
# dimension make it hopeless.
ROWS_A_DOUBLING, MOST_EXCESS = 2, 40
# The tests of relaxations may take this share of a search's work, once that is no longer brief.
SPARING, BRIEF = 0.2, 1e8
# A method that looks better gets so many times the work expected of adjacency decomposition. Then
# they take turns of this much work, in which one that no longer looks better gets a small share.
RISK, TURN, OUTSIDER = 4, 4e7, 0.2
# A guess is trusted up to so many times the work that it is drawn from.
TRUSTED = 30
# The share of a time limit for the methods that have few facets to show until they end.
PATIENCE = 1 / 3
# For each column, so many points are many, and so many facets are few.
MANY_POINTS, FEW_FACETS = 100, 3
# How much slower flipping is when slacks do not fit 32 bits.
LARGE_NUMBERS = 30


def description(points: Any, width: int, facets: Any) -> Work:
    """Return the work of a double description."""
    facets = np.maximum(facets, width)
    shape = 0.002 * width**3.4 * np.maximum(points - width / 2, 1.0) ** 1.4
    return np.asarray(2.0 * width**3 + shape * facets**0.84 * (1 + facets / 10_000) ** 1.5)


def cone(points: int, width: int, facets: Any) -> Work:
    """Return that for the cone at a vertex, in which many points are redundant."""
    return 2e6 + description(points**0.88 * width**0.12, width, facets)


def flips(points: int, width: int) -> float:
    """Return the work of going from a small facet's ridges to its canonical neighbours."""
    return 3 * width * (200 + 3 * points)


def descent(points: int, width: int) -> float:
    """Return the work of finding some small facets from nothing."""
    return width**2 * (1e5 + 100 * points)


def recursion(work: Work, stabilisers: Work) -> Work:
    """Return the work for facets that may be decomposed, from that of their double description."""
    return np.minimum(work, 1e7 + 2 * work / stabilisers**0.5)


def first_trial(points: int, width: int) -> float:
    """Return the work given to double description before symmetry is looked for."""
    search = width**2 / 8 * (3e4 + 4 * points * width)
    if search < 3e7 and points < 10_000 and description(points, width, points) > 3e7:
        return 0.0
    return max(5e6, 4 * search, 3e4 * points, points**2)


def incidence_trial(points: int, width: int, orbits: int) -> float:
    """Return the work given to the cones at the vertices before any facet is looked at."""
    return 4e7 + 3e4 * points if 5 * orbits * width < points else 0.0


def incidence_finish(points: int, width: int) -> float:
    """Return the further work for cones that are half done, about that of the other way's start."""
    return 330.0 * points * width**2


def worth_decomposing(points: int, width: int, rays: int, order: int) -> float:
    """Return the work after which a double description with so many rays gives way.

    By then it has cost more than flipping from one of each orbit of as many facets.
    """
    if order >= 100 or rays > 200_000:
        return 0.0
    return max(3e9 / order**1.5, rays * (flips(points, width) + 1e5) / order)
