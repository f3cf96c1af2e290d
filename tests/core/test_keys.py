"""A user's labels and keywords reach the variable or the parameter that they name."""

import numpy as np
import pytest

import facetlab
from facetlab.core.keys import labelled_columns

COLOURS = facetlab.IndexSet("colours")


class Coloured(facetlab.Model):
    name = "coloured"
    structure = (facetlab.NODES, facetlab.EDGES, COLOURS)
    parameters = (facetlab.Parameter("time_limit", "integer", "the most ones", default=1),)

    def variables(self, instance):
        kinds = ("x", "nodes", COLOURS), ("z", "edges", COLOURS), ("w", COLOURS), ("y", "nodes")
        return [variable for kind in kinds for variable in instance.variables_over(*kind)]

    def is_feasible(self, instance, point):
        return sum(point) <= instance["time_limit"]


EDGE = facetlab.instance(Coloured(), [(0, 2)], colours=[2, 0, "red"])


@pytest.mark.parametrize(
    ("key", "name"),
    [
        ((0, 2), "x[0,2]"),
        ((2, 0), "x[2,0]"),
        (("x", 0, "red"), "x[0,red]"),
        (((2, 0), "red"), "z[0,2,red]"),
        ("red", "w[red]"),
        (("y", 0), "y[0]"),
    ],
)
def test_each_label_is_read_in_its_own_index_set(key, name):
    assert EDGE.variable_names[labelled_columns(EDGE, [key], "It")[0]] == name


@pytest.mark.parametrize(("key", "message"), [(0, r"fits w\[0\], y\[0\]"), ((0, 7), "no variable")])
def test_a_key_that_fits_no_variable_or_several_is_refused(key, message):
    with pytest.raises(facetlab.InputError, match=message):
        labelled_columns(EDGE, [key], "It")


def test_an_edge_may_be_typed_either_way_round_in_any_index_set():
    items = facetlab.IndexSet("items")

    class Conflicts(Coloured):
        structure = (COLOURS, items, facetlab.Relation("pairs", items, items, ordered=False))

        def variables(self, instance):
            kinds = ("z", "pairs"), ("x", "pairs", COLOURS)
            return [variable for kind in kinds for variable in instance.variables_over(*kind)]

    instance = facetlab.instance(Conflicts(), colours=1, pairs=[("p", "q"), ("q", "r")])
    answer = facetlab.check(instance, "z[r,q] + 2 x[q,p,0] <= 2")
    assert answer.inequality.coefficients == (0, 1, 2, 0)


def test_solve_leaves_a_keyword_to_the_model_that_has_it():
    best = facetlab.solve(Coloured(), [(0, 2)], colours=1, time_limit=2, maximise="y")
    assert best.value == 2


def test_arrays_give_tuples_and_data():
    items = facetlab.IndexSet("items")

    class Sized(facetlab.Model):
        name = "sized"
        structure = (items, facetlab.NODES, facetlab.Relation("sets", facetlab.NODES))
        parameters = (facetlab.Parameter("size", items.values, "the sizes"),)

    found = facetlab.instance(Sized(), size=np.array([2.5, 3]), sets=np.array([[1, 2], [2, 3]]))
    assert (found["size"], found["sets"]) == ((2.5, 3), ((0, 1), (1, 2)))
