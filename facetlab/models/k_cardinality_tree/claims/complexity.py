"""Sections 1 and 2: complexity, and the gadgets of the reductions."""

from functools import partial
from itertools import combinations

import networkx as nx

from facetlab.claims import Trials, holds, iff, implies, listed_range, seeded
from facetlab.core import Instance
from facetlab.graphs import ends, subsets

from ..algorithms import lightest_subtree, prim_tree, steiner_reduction
from ..model import MODEL
from .settings import (
    GRAPHS,
    PAPER,
    TREES,
    WEIGHTED,
    every_k,
    lightest,
    optimum,
    trees_of,
    weight_of,
    weightings,
)

# The gadgets double the nodes, so their deep range keeps to sparse graphs.
_SMALL = PAPER.on(
    every_k(4, drawn="weightings", samples=6), every_k(6, drawn="weightings", edges=7)
)

_PATH = listed_range(
    "the path with weights 1, 0, 2, 0, 1 and k = 3", MODEL.instance(nx.path_graph(6), k=3)
)


@WEIGHTED.claim("For k = n - 1 the greedy algorithm finds a lightest k-cardinality tree.")
def remark_spanning_tree(instance: Instance) -> Trials:
    if instance["k"] == len(instance.nodes) - 1 and nx.is_connected(instance.graph):
        for weights in weightings(instance):
            graph = nx.Graph([(u, v, {"weight": w}) for (u, v), w in weights.items()])
            greedy = weight_of(nx.minimum_spanning_tree(graph).edges, weights)
            yield holds(greedy == optimum(instance, weights), weights=weights)


@GRAPHS.claim(
    "For fixed k, enumeration solves the problem: of the C(m, k) sets of k edges, the "
    "connected ones without a cycle are exactly the solutions."
)
def remark_fixed_k(instance: Instance) -> Trials:
    trees = set(trees_of(instance))
    for edges in combinations(instance.edges, instance["k"]):
        yield iff(nx.is_tree(nx.Graph(edges)), edges in trees, edges=edges)


@GRAPHS.claim("The node sets of the k-cardinality trees are the connected sets of k + 1 nodes.")
def remark_node_version(instance: Instance) -> Trials:
    spanned = {ends(tree) for tree in trees_of(instance)}
    for nodes in combinations(instance.nodes, instance["k"] + 1):
        connected = nx.is_connected(instance.graph.subgraph(nodes))
        yield iff(connected, frozenset(nodes) in spanned, nodes=nodes)


def _reduction(instance: Instance, *, repaired: bool, converse: bool = True) -> Trials:
    """Try whether optima carry over to the larger graph or back; `repaired`, only if any exist."""
    for terminals in subsets(instance.nodes, least=1):
        if len(terminals) > instance["k"]:
            return
        steiner = [tree for tree in trees_of(instance) if ends(tree) >= set(terminals)]
        for weights in weightings(instance):
            larger, wider = steiner_reduction(instance, weights, terminals)
            pendant = set(larger.edges) - set(instance.edges)
            here = {tree | pendant for tree in lightest(steiner, weights)}
            there = lightest(trees_of(larger), wider)
            carried = there <= here if converse else here <= there
            yield implies(steiner or not repaired, carried, terminals=terminals, weights=weights)


lemma_2_1 = _SMALL.claim(
    "A lightest Steiner tree with t edges, with a pendant edge of weight -M added at each of "
    "the s terminals, is a lightest (t + s)-cardinality tree.",
    partial(_reduction, repaired=True, converse=False),
    given="s <= t <= n - 1, and M exceeds the sum of |w|. The instance's k is t.",
)
lemma_2_1_converse = _SMALL.erratum(
    "A lightest (t + s)-cardinality tree, less its pendant edges, is a lightest Steiner tree "
    "with t edges.",
    _reduction,
    kind="reading",
    given="As in Lemma 2.1; this is the last paragraph of its proof.",
    fails="The proof tacitly assumes that some Steiner tree has t edges. On the path with four "
    "nodes, with its ends as terminals and t = 2, none has, and every tree with four edges misses "
    "a pendant edge. The reduction stands, because a missing pendant edge shows just that.",
    repair="The converse of Lemma 2.1 holds if some Steiner tree has t edges.",
)


theorem_2_2 = PAPER.unchecked(
    "Finding a lightest k-cardinality tree is strongly NP-hard.",
    "A hardness result. Its reduction is tried under Lemma 2.1.",
)


@PAPER.on(every_k(4, samples=6), every_k(6, edges=7)).claim(
    "The construction of Lemma 2.1 also reduces the node-weighted Steiner problem.",
    note="The paper gives no details; here each pendant node weighs -M. The hardness that "
    "follows is not checkable.",
    holds_as="with our choice of weights",
)
def remark_after_theorem_2_2(instance: Instance) -> Trials:
    """Pendant nodes of weight −M turn node-weighted Steiner trees into k-cardinality trees."""
    random, n = seeded(instance), len(instance.nodes)
    weight = [random.randint(-9, 9) for _ in instance.nodes]
    reward = 1 + sum(map(abs, weight))
    for terminals in subsets(instance.nodes, least=1):
        spanned = [ends(tree) for tree in trees_of(instance) if ends(tree) >= set(terminals)]
        if spanned:
            larger, _ = steiner_reduction(instance, [0] * len(instance.edges), terminals)
            here = min(sum(weight[v] for v in nodes) for nodes in spanned)
            there = min(
                sum(weight[v] if v < n else -reward for v in ends(t)) for t in trees_of(larger)
            )
            yield holds(there == here - reward * len(terminals), terminals=terminals, w=weight)


theorem_2_3 = PAPER.unchecked(
    "Finding a lightest connected subgraph with k edges is NP-hard.",
    "A hardness result. Its gadget is tried apart.",
)


@_SMALL.claim(
    "The lightest connected subgraphs of G' with 2k + 1 edges are the lightest k-cardinality "
    "trees of G, each with k + 1 new edges.",
    note="Figure 2.2 is missing. G' is taken to be G with a pendant edge of weight -M at "
    "every node, which fits the proof's count.",
    holds_as="for our reconstruction of the figure",
)
def theorem_2_3_gadget(instance: Instance) -> Trials:
    n, k = len(instance.nodes), instance["k"]
    if not trees_of(instance):
        return
    larger, _ = steiner_reduction(instance, [0] * len(instance.edges), instance.nodes)
    choices = combinations(larger.edges, 2 * k + 1)
    subgraphs = [edges for edges in choices if nx.is_connected(nx.Graph(edges))]
    for weights in weightings(instance):
        _, wider = steiner_reduction(instance, weights, instance.nodes)
        trees = lightest(trees_of(instance), weights)
        expected = {tree | {(v, n + v) for v in ends(tree)} for tree in trees}
        yield holds(lightest(subgraphs, wider) == expected, weights=weights)


@PAPER.on(_PATH).claim(
    "Prim's algorithm, stopped at k edges and tried from every root, can miss the optimum "
    "on a tree.",
    note="The paper gives no example; this one is ours.",
)
def remark_before_theorem_2_4(instance: Instance) -> Trials:
    weights = dict(zip(instance.edges, (1, 0, 2, 0, 1), strict=False))
    if len(instance.edges) == 5 and (found := prim_tree(instance, weights)):
        yield holds(found.weight != optimum(instance, weights), weights=weights)


@TREES.claim(
    "On a tree, a dynamic program that merges towards a root finds a lightest k-cardinality tree.",
    note="This runs `lightest_subtree`. The printed program is checked under Appendix A, and "
    "the running time is not checkable.",
    holds_as="with the program in a repaired form",
)
def theorem_2_4(instance: Instance) -> Trials:
    for weights in weightings(instance) if nx.is_tree(instance.graph) else ():
        found = lightest_subtree(instance, weights)
        best = lightest(trees_of(instance), weights)
        yield holds(frozenset(found.edges) in best if found else not best, weights=weights)
