"""Compiled Gaussian elimination in 64-bit integers, which gives up before it overflows."""

import numpy as np

from facetlab.geometry.engines.cone import (
    Words,
)
from facetlab.geometry.engines.vectors import (
    inner,
    kernel,
    raw,
)

SAFE = 2.0**62


@inner
def gcd(a: int, b: int) -> int:
    """Return the greatest common divisor of two numbers that are not negative."""
    while b:
        a, b = b, np.int64(np.uint64(a) % np.uint64(b))  # type: ignore[assignment]
    return a


@inner
def reduce(vector: Words, start: int, length: int) -> int:
    """Divide part of a `raw` array by its common divisor; return the largest magnitude left."""
    divisor = largest = 0
    for j in range(start, start + length):
        size = abs(vector[j])
        largest = max(largest, size)
        divisor |= size == 1
    if not divisor:
        for j in range(start, start + length):
            divisor = gcd(abs(vector[j]), divisor)
            if divisor == 1:
                break
        if divisor > 1:
            for j in range(start, start + length):
                vector[j] //= divisor
            largest //= divisor
    return largest


@kernel
def eliminate(rows: Words, chosen: Words, rank: int, limit: int, basis: Words, rays: bool) -> int:
    """Solve the first `rank` independent rows among the chosen ones, without fractions.

    The flat `basis` gets the rays of their simplicial cone, if asked for, and then the lines on
    which they all vanish; then one row of scratch, and one of the rows used. Return the largest
    magnitude; or 0 if that would pass `limit`, or if the rank is not reached.
    """
    width, vectors, entries = rows.shape[1], raw(basis), raw(rows)
    products = width * width
    for i in range(width):
        for j in range(width):
            vectors[i * width + j] = i == j
    found, largest = 0, 1
    for i in chosen:
        if found == rank:
            break
        pivot = least = 0
        for k in range(width - 1, -1, -1):
            if k < found and not (least and rays):
                break
            product = 0
            for j in range(width):
                product += entries[i * width + j] * vectors[k * width + j]
            vectors[products + k] = product
            if k >= found and product and (not least or abs(product) <= least):
                pivot, least = k, abs(product)
        if not least:
            continue
        sign = 1 if vectors[products + pivot] > 0 else -1
        vectors[products + pivot] = vectors[products + found]
        for j in range(width):
            entry = vectors[pivot * width + j]
            vectors[pivot * width + j] = vectors[found * width + j]
            vectors[found * width + j] = sign * entry
        bound = float(largest)
        for k in range(0 if rays else found, width):
            product = vectors[products + k]
            if k != found and product:
                if (float(least) + abs(float(product))) * bound > SAFE:
                    return 0
                for j in range(width):
                    at = k * width + j
                    vectors[at] = least * vectors[at] - product * vectors[found * width + j]
                largest = max(largest, reduce(vectors, k * width, width))
        if largest > limit:
            return 0
        vectors[products + width + found] = i
        found += 1
    return largest if found == rank else 0
