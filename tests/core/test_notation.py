"""The order in which a row's terms are written."""

from random import Random

import pytest

from facetlab.core.notation import natural_order, terms


def test_numbers_in_names_increase_and_positive_terms_come_first():
    assert terms([1, -1, 2, 0], ["x[10]", "x[1]", "x[2]", "x[3]"]) == "2 x[2] + x[10] - x[1]"


@pytest.mark.parametrize("seed", range(20))
def test_a_variable_that_is_not_in_the_row_does_not_change_the_order(seed):
    draw = Random(seed)
    names = [f"x[{draw.randrange(12)},{draw.randrange(12)}]" for _ in range(8)]
    row = [draw.randint(-2, 2) for _ in names]
    assert natural_order(row, names) == natural_order([*row, 0], [*names, "y"])
