"""The reductions and both rooted formulations, on graphs large enough for each test to apply."""

import random

import networkx as nx
import pytest

import facetlab
from facetlab.geometry.rows import dot
from facetlab.graphs.shrinking import ShrinkingGraph
from facetlab.solving import solver
from facetlab.solving.rooted import node_sets
from facetlab.solving.solver import Solver


def heaviest(graph, weights):
    instance = facetlab.instance("connected-subgraph", graph)
    gains = [weights[v] for v in graph]
    return max(dot(gains, point) for point in instance.model.points(instance))


def test_the_reductions_keep_the_heaviest_weight():
    rng, left = random.Random(0), 0
    for seed in range(250):
        graph = nx.gnm_random_graph(10, rng.randint(8, 20), seed)
        low = rng.choice([2, 9])
        weights = [
            rng.randint(0, 12) if rng.random() < 0.35 else -rng.randint(1, low) for _ in graph
        ]
        small = ShrinkingGraph(graph.edges, weights).shrink()
        for v, members in small.members.items():
            assert nx.is_connected(graph.subgraph(members))
            assert sum(weights[u] for u in members) == small.weight[v]
        reduced = heaviest(nx.Graph(small.around), small.weight) if small.around else 0
        assert reduced == heaviest(graph, weights)
        left += len(small.around) > 3
    assert left > 10


@pytest.mark.parametrize("name", ["connected-subgraph", "dominating-steiner"])
@pytest.mark.parametrize("route", ["arcs", "separators", "separators, then arcs"])
def test_the_rooted_formulations_agree_with_the_papers(name, route, monkeypatch):
    if route != "arcs":
        monkeypatch.setattr(node_sets, "_FEW_EDGES", 0)
        monkeypatch.setattr(node_sets, "_SPARSE", 0)
        monkeypatch.setattr(solver, "_NODES_BEFORE_STRONGER", 1 if "arcs" in route else 10**6)
    rng, used = random.Random(name), set()
    for seed in range(8):
        graph = nx.random_regular_graph(3, 30, seed)
        terminals = {"terminals": rng.sample(range(30), 6)} if "steiner" in name else {}
        instance = facetlab.instance(name, graph, **terminals)
        gains = [rng.randint(5, 12) if rng.random() < 0.25 else -rng.randint(3, 9) for _ in graph]
        formulation = instance.model.formulation(instance)
        fast = Solver(formulation).maximise(gains)
        plain = Solver(formulation, cuts=formulation.cutting).maximise(gains)
        assert (fast.status, fast.value) == ("optimal", plain.value)
        used |= set(fast.cuts)
    assert ("root separator" in used) == (route != "arcs")
    # The small connected subgraphs are solved at the first node, before any turn to arcs.
    if name == "dominating-steiner":
        assert ("directed cut" in used) == ("arcs" in route)
