"""Knapsacks and subset sums, against lists of all subsets."""

from bisect import bisect_right
from fractions import Fraction

import numpy as np
from hypothesis import given, strategies as st

from facetlab.core.family import Budget
from facetlab.geometry.knapsack import Knapsack, completable, subset_sums
from facetlab.graphs.masks import indicator, mask_of, members, subsets

weights = st.lists(st.integers(0, 4), min_size=1, max_size=5).map(tuple)
knapsacks = weights.flatmap(lambda w: st.builds(Knapsack, st.just(w), st.integers(0, sum(w))))


def packings(knapsack):
    weight, capacity = knapsack
    return [s for s in subsets(range(len(weight))) if sum(weight[i] for i in s) <= capacity]


@given(knapsacks, st.data())
def test_packings_and_valid_rows(knapsack, data):
    size, fitting = len(knapsack.weight), packings(knapsack)
    assert sorted(knapsack.points()) == sorted(indicator(mask_of(s), size) for s in fitting)
    a = data.draw(st.dictionaries(st.integers(0, size - 1), st.sampled_from([0, 1, 1, 2, 5])))
    best = max(sum(a.get(i, 0) for i in s) for s in fitting)
    value, chosen = knapsack.best_packing(a)
    assert value == best == sum(map(a.get, members(chosen)))
    filled = set(knapsack.filled(chosen, range(len(knapsack.weight))))
    assert filled >= set(members(chosen))
    assert [set(s) for s in fitting if filled <= set(s)] == [filled]
    for a0 in range(8):
        assert knapsack.is_valid(a, a0) == (best <= a0)


@given(knapsacks, st.data())
def test_separation(knapsack, data):
    y = [Fraction(data.draw(st.integers(0, 4)), 4) for _ in knapsack.weight]

    def cuts_off(a, a0):
        return sum(value * y[i] for i, value in a.items()) > a0

    found = knapsack.violated(dict(enumerate(y)), Budget().spend)
    assert found is None or (knapsack.is_valid(*found) and cuts_off(*found))
    assert found is not None or not any(cuts_off(*row) for row in knapsack.inequalities())
    cover, fitting = set(knapsack.greedy_cover(np.array(y, float))), [*map(set, packings(knapsack))]
    assert (cover in fitting) == ({i for i, value in enumerate(y) if value} in fitting)
    assert all(cover - {i} in fitting for i in cover)


@given(weights, st.integers(0, 8), st.integers(0, 2))
def test_subset_sums(weight, low, gap):
    for i, limits in enumerate(completable(weight, low, low + gap)):
        sums = set(map(sum, subsets(weight[i:])))
        assert subset_sums(weight[i:]) == sums
        for start in range(12):
            assert bisect_right(limits, start) % 2 == any(0 <= start + s - low <= gap for s in sums)
