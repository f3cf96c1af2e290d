"""The facets that Section 5 cannot interpret, and the graphs that have them."""

from itertools import pairwise, product

import networkx as nx

from facetlab import (
    Budget,
    Conjecture,
    Polytope,
    get_model,
    graph_range,
    holds,
    is_facet,
    is_large,
    large_range,
    seeded,
)

MODEL = get_model("bounded-degree-tree")


def one_choice(graph):
    return [{"root": 0, "capacity": 2}]


def check(instance):
    """Hang e1 and e2 on a cycle, at the root's neighbours."""
    if not nx.is_isomorphic(instance.graph, nx.cycle_graph(instance.nodes)):
        return
    ring = list(nx.dfs_preorder_nodes(instance.graph, instance["root"]))
    (root, u, *inner, v), edges = ring, [tuple(sorted(e)) for e in pairwise([*ring, ring[0]])]
    size = len(edges)
    capacity = [2 if node in (u, v) else 3 for node in range(size + 2)]
    figure = MODEL.instance([*edges, (u, size), (v, size + 1)], root=root, capacity=capacity)
    polytope = Polytope(figure)
    pairs, random = [edges[i : i + 2] for i in range(1, size - 2)], seeded(instance)
    for picks in [[*map(random.choice, pairs)]] if is_large(instance) else product(*pairs):
        stars = [{"centre": node, "span": None} for node in (u, v)]
        witness = {
            "partition": [{root}, {u, size}, {v, size + 1}, *({node} for node in inner)],
            "loads": stars + [{"centre": None, "span": edge} for edge in picks],
        }
        row = MODEL.family("load-partition").member(figure, witness).inequality
        yield holds(is_facet(figure, row), picks=picks)
        if not is_large(figure):
            facet = polytope.facet(row)
            yield holds(not any(f.recognise(facet, Budget()) for f in MODEL.families), picks=picks)


def cycles(most, large):
    small = graph_range(MODEL, (3, most), kind="cycles", parameters=one_choice)
    return small + large_range(
        MODEL,
        large,
        (20, 60),
        "cycles",
        lambda n, _: nx.cycle_graph(n),
        lambda g, _: one_choice(g)[0],
    )


CONJECTURE = Conjecture(
    id="bounded-degree-tree/section-5-facets",
    statement="Take a cycle through the root r, whose edges at r are f1 = ru and f2 = rv, "
    "with c_u = c_v = 2 and pendant edges e1 at u and e2 at v. Make each node of "
    "the cycle a class, with its pendant edge. Load u and v with their stars, and "
    "let each of the k other nodes of the u–v path pick one of its two edges. All "
    "2^k load-partition inequalities are facets, and in none of the paper's "
    "families. k = 0 gives the inequality of Figure 3A, and k = 2 the four of "
    "Figure 3B.",
    hypotheses="The nodes inside the u–v path have capacity at least 2. A case is the cycle, "
    "without its pendant edges.",
    origin="Section 5 of Kerivin and Zhao, whose figure is missing from our copy.",
    proof="""\
The graph has k + 5 edges. A tree is tight when each node that it meets, other than r, has load
1. These k + 4 paths are tight: f1 e1 and f2 e2; the path through f1 around to e2, and that
through f2 around to e1; and for each inner node, the path that ends there on the edge that it
picks.

They are linearly independent. Suppose that a combination vanishes. On each edge of the u–v
path, the weights of the paths from u cancel those of the paths from v. At an inner node only
one path ends, so only one of these two sums changes; hence neither does, and that path has
weight 0. Let s and t be the weights of the paths that go around from f1 and from f2. The u–v
path gives s + t = 0, and the edges f1 and e1 give s = t. So all weights are 0. With the empty
tree, the face has dimension k + 4.

The row has right side 0, the coefficient 1 on the disjoint edges e1 and e2, and −1 on f1 and
f2. Of the paper's families only (3.1) allows that, and it needs the coefficients 0 and ±1, with
positive edges that form a matching. The path's coefficients are ±1 on its first and last edge,
and even between, unless k = 0 and its one edge has 0. A positive first or last edge would meet
e1 or e2. Otherwise the k picks fall on the k − 1 edges between, and one of them has the
coefficient 2. For k = 0, the zero on uv would put e1 and e2 in one class.""",
    model=MODEL,
    check=check,
    range=cycles(8, 2),
    deep_range=cycles(12, 6),
    attack_nodes=(9, 9),
    attack_kind="cycles",
    attack_parameters=one_choice,
)
