"""A plugin of models whose well-known families are left out, written as a user would write them."""

from collections import Counter
from copy import copy
from itertools import combinations, pairwise, permutations, product
from pathlib import Path

import networkx as nx

import facetlab

ITEMS, COLOURS = facetlab.IndexSet("items"), facetlab.IndexSet("colours")
SITES, CLIENTS = facetlab.IndexSet("sites"), facetlab.IndexSet("clients")


def without(model, *gone):
    """Return a model, or an example's, without some of its families and without added ones."""
    if isinstance(model, str):
        (model,) = facetlab.load_plugin(Path(__file__).parents[2] / "examples" / f"{model}.py")
    # A class of this file, so that a written plugin knows where to find the model.
    bare = copy(model)
    bare.__class__ = type("Bare", (type(model),), {"__module__": __name__})
    bare.name, bare.added_families = f"bare-{model.name}", ()
    bare.base = tuple(name for name in model.base if name not in gone)
    bare.families = tuple(family for family in model.families if family.name not in gone)
    return bare


def chosen(things, point):
    return [thing for thing, x in zip(things, point, strict=True) if x]


def degrees(edges):
    return Counter(v for edge in edges for v in edge)


def has_no_cycle(graph):
    return not graph or nx.is_forest(graph)


def partitions(nodes):
    """Yield each partition, as the number of each node's part."""
    if not nodes:
        yield ()
        return
    for parts in partitions(nodes[1:]):
        yield from ((*parts, part) for part in range(max(parts, default=-1) + 2))


class OnEdges(facetlab.Model):
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return instance.edge_variables()

    def is_feasible(self, instance, point):
        return self.allows(instance, chosen(instance.edges, point))


class OnNodes(facetlab.Model):
    families = (facetlab.Bounds("y"),)

    def variables(self, instance):
        return instance.node_variables()

    def is_feasible(self, instance, point):
        return self.allows(instance, set(chosen(instance.nodes, point)))


class OnItems(facetlab.Model):
    structure = (ITEMS,)
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return instance.variables_over("x", ITEMS)


class OnArcs(facetlab.Model):
    structure = (facetlab.NODES, facetlab.ARCS)
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return instance.variables_over("x", "arcs")


class Cut(facetlab.Model):
    name = "cut"
    variables = OnEdges.variables

    def points(self, instance):
        for side in product((0, 1), repeat=len(instance.nodes)):
            yield [side[u] ^ side[v] for u, v in instance.edges]


class Matching(OnEdges):
    name = "matching"

    def allows(self, instance, edges):
        return all(d == 1 for d in degrees(edges).values())


class EdgeCover(OnEdges):
    name = "edge-cover"

    def allows(self, instance, edges):
        return len(degrees(edges)) == len(instance.nodes)


class Forest(OnEdges):
    name = "forest"

    def allows(self, instance, edges):
        return has_no_cycle(nx.Graph(edges))


class Bipartite(OnEdges):
    name = "bipartite-subgraph"

    def allows(self, instance, edges):
        return nx.is_bipartite(nx.Graph(edges))


class EvenSubgraph(OnEdges):
    name = "even-subgraph"

    def allows(self, instance, edges):
        return not any(d % 2 for d in degrees(edges).values())


class CliquePartition(facetlab.Model):
    name = "clique-partition"
    families, variables = OnEdges.families, OnEdges.variables

    def points(self, instance):
        for part in partitions(instance.nodes):
            yield [int(part[u] == part[v]) for u, v in instance.edges]


class Multicut(CliquePartition):
    name = "multicut"

    def points(self, instance):
        return ([1 - x for x in point] for point in super().points(instance))


class VertexCover(OnNodes):
    name = "vertex-cover"

    def allows(self, instance, nodes):
        return all(u in nodes or v in nodes for u, v in instance.edges)


class Dominating(OnNodes):
    name = "dominating-set"

    def allows(self, instance, nodes):
        return nx.is_dominating_set(instance.graph, nodes)


class InducedForest(OnNodes):
    name = "induced-forest"

    def allows(self, instance, nodes):
        return has_no_cycle(nx.Graph(e for e in instance.edges if nodes.issuperset(e)))


class Dissociation(OnNodes):
    name = "dissociation-set"

    def allows(self, instance, nodes):
        return all(len(nodes.intersection(instance.graph[v])) <= 1 for v in nodes)


class Quadric(facetlab.Model):
    name = "boolean-quadric"
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return [*instance.node_variables(), *instance.edge_variables()]

    def points(self, instance):
        for y in product((0, 1), repeat=len(instance.nodes)):
            yield [*y, *(y[u] * y[v] for u, v in instance.edges)]


class Parity(OnItems):
    name = "parity"

    def is_feasible(self, instance, point):
        return sum(point) % 2 == 0


class Forbidden(OnItems):
    name = "forbidden-cardinality"
    parameters = (facetlab.Parameter("k", "integer", "the size that no set has", minimum=1),)

    def is_feasible(self, instance, point):
        return sum(point) != instance["k"]


class Covering(facetlab.Model):
    name = "set-covering"
    structure = (ITEMS, facetlab.Relation("rows", ITEMS))
    families, variables = OnItems.families, OnItems.variables

    def is_feasible(self, instance, point):
        return all(any(point[i] for i in row) for row in instance["rows"])


class Location(facetlab.Model):
    name = "facility-location"
    structure = (SITES, CLIENTS)
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return [*instance.variables_over("x", SITES, CLIENTS), *instance.variables_over("y", SITES)]

    def points(self, instance):
        for y in product((0, 1), repeat=len(instance["sites"])):
            for site in product(chosen(instance["sites"], y), repeat=len(instance["clients"])):
                yield [*(int(own == i) for i in instance["sites"] for own in site), *y]


class Colouring(facetlab.Model):
    name = "colouring"
    structure = (facetlab.NODES, facetlab.EDGES, COLOURS)
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        used = instance.variables_over("w", COLOURS)
        return [*instance.variables_over("x", "nodes", COLOURS), *used]

    def points(self, instance):
        colours = instance["colours"]
        for w in product((0, 1), repeat=len(colours)):
            for own in product([None, *chosen(colours, w)], repeat=len(instance.nodes)):
                if all(own[u] is None or own[u] != own[v] for u, v in instance.edges):
                    yield [*(int(colour == c) for colour in own for c in colours), *w]


class Atsp(OnArcs):
    name = "atsp"

    def points(self, instance):
        for order in permutations(instance.nodes[1:]):
            if set(instance.arcs).issuperset(arcs := list(pairwise((0, *order, 0)))):
                yield instance.vector((arc, 1) for arc in arcs)


class Branching(OnArcs):
    name = "branching"

    def is_feasible(self, instance, point):
        arcs = chosen(instance.arcs, point)
        return not arcs or nx.is_branching(nx.DiGraph(arcs))


class Consecutive(facetlab.Model):
    name = "consecutive-ones"
    structure = (facetlab.IndexSet("periods", ordered=True),)
    families = (facetlab.Bounds("x"),)

    def variables(self, instance):
        return instance.variables_over("x", "periods")

    def points(self, instance):
        periods = instance["periods"]
        yield [0] * len(periods)
        for first, end in combinations(range(len(periods) + 1), 2):
            yield [int(first <= t < end) for t in periods]


OWN = [Cut, Matching, EdgeCover, Forest, Bipartite, EvenSubgraph, CliquePartition, Multicut]
OWN += [VertexCover, Dominating, InducedForest, Dissociation, Quadric, Parity, Forbidden, Covering]
OWN += [Location, Colouring, Atsp, Branching, Consecutive]
MODELS = [
    *(model() for model in OWN),
    without("travelling_salesman", "subtour", "comb"),
    without("stable_set", "odd-hole"),
    without("min_up_down", "alternating-up", "alternating-down"),
    without("linear_ordering", "3-dicycle"),
    without("acyclic_subdigraph", "dicycle"),
    without("connected_subpartition", "separator"),
    without("lot_sizing", "(l,S)"),
    without(facetlab.get_model("k-cardinality-tree")),
    without(facetlab.get_model("cluster-weight")),
]
