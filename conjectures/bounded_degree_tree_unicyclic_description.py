"""Load partitions complete the description on graphs with one cycle."""

from facetlab import Budget, Conjecture, Polytope, get_model, graph_range, holds
from facetlab.models.bounded_degree_tree.claims import assumption_holds, capacities

MODEL = get_model("bounded-degree-tree")
FAMILIES = ("bounds", "capacity", "subtour", "load-partition")


def one_cycle(graph):
    return capacities(spare=0)(graph) if graph.number_of_edges() == len(graph) else []


def check(instance):
    if assumption_holds(instance) and len(instance.edges) <= len(instance.nodes):
        polytope = Polytope(instance)
        for row in polytope.hull.facets():
            found = (MODEL.family(f).recognise(polytope.facet(row), Budget()) for f in FAMILIES)
            yield holds(any(found), facet=row)


def unicyclic(largest, samples):
    words = "those with one cycle, every root, all capacities 1 ≤ c_v ≤ deg v"
    sizes = {"samples": samples, "sample_nodes": (largest + 1, largest + 2)}
    return graph_range(MODEL, (3, largest), parameters=one_cycle, parameters_text=words, **sizes)


CONJECTURE = Conjecture(
    id="bounded-degree-tree/unicyclic-description",
    statement="The bounds and the capacity, subtour and load-partition inequalities describe "
    "the polytope.",
    hypotheses="G is connected, and every edge is reachable. G has at most one cycle.",
    origin="Kerivin and Zhao describe trees and cycles, and stop at a cycle with pendant "
    "edges in Section 5.",
    proof="""\
The rows are valid, so take an x that satisfies them. We draw a rooted tree at random so that it
has each edge e with probability x_e; then x is in the polytope.

Let L_v be the greatest of x(δ(v))/c_v and the x_e at v. Let w be the node of the cycle C that
is nearest to the root, and let v_1 … v_(n−1) be its other nodes, with the edges e_i and e_(i+1)
at v_i. Put y_r = 1, and y_v = x_f for each other node outside C − w, where f is its edge
towards the root. Then L_v ≤ y_v. At the root these are bounds and a capacity row. At a node of
O there is nothing to show, and elsewhere they are load partitions whose one loaded class lies
below f. In the same way L_i ≤ y_w at each v_i. (A star of at most c_v edges is no load, but
counts no more than its heaviest edge. If G has no cycle, all that concerns C is left out.)

Next we split each x_i on C into p_i + q_i, with p falling to p_n = 0, q rising from q_1 = 0,
and L_i ≤ y_i ≤ y_w for y_i = p_i + q_(i+1). If some v_j is in O, put p = x up to e_j, and q = x
beyond. Then y_j = L_j, and each other L_i ≤ y_i is again a load partition with one class.
Otherwise, the load partition with a class for each v_i and what hangs on it gives Σ L_i ≤ x(C).
The subtour row of C, or if w ≠ r its span as a load, gives x(C) ≤ (n − 1) y_w. So there are y_i
between L_i and y_w that sum to x(C). Put p_1 = x_1 and p_(i+1) = p_i − (y_i − x_(i+1)). Then p
falls to 0, and q = x − p rises by y_i − x_i ≥ 0 in each step.

The tree grows from the root. Once it has w, draw U evenly from [0, y_w), and take e_i if U <
p_i or y_w − U ≤ q_i. These edges form two paths from w, which do not meet since y_i ≤ y_w, and
v_i is reached with probability y_i. The number of edges that a reached node v now has takes at
most two consecutive values. It remains to choose v's edges outside C that lead away from the
root, each with probability x_e/y_v ≤ 1. Lay these probabilities end to end and take those that
a randomly shifted integer grid hits. Their number takes two consecutive values too. Pair its
larger value with the smaller value of the first number as far as possible. The degree of v is
then x(δ(v))/y_v rounded up or down, which is at most c_v.""",
    model=MODEL,
    check=check,
    range=unicyclic(5, 60),
    deep_range=unicyclic(7, 300),
    attack_nodes=(7, 9),
    attack_kind="cacti",
    attack_parameters=one_cycle,
)
