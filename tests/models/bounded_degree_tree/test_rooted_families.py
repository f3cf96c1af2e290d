from fractions import Fraction
from itertools import permutations
from random import Random

import networkx as nx
import pytest

import facetlab
from facetlab.core import witness as witnesses
from facetlab.core.family import Budget, most_violated
from facetlab.geometry.rows import dot
from facetlab.models.bounded_degree_tree import MODEL
from facetlab.models.bounded_degree_tree.added_families.stranded import _Weight
from facetlab.models.bounded_degree_tree.claims.decomposition import PRINTED_ROWS
from facetlab.models.bounded_degree_tree.claims.settings import sampled, written
from facetlab.models.bounded_degree_tree.terms import network_of

FAMILIES = (*MODEL.families, *MODEL.added_families)
K5 = "01 02 03 04 12 13 14 23 24 34"
DENSE = [
    written(K5, 4, 4, 2, 2, 4),
    written(K5, 2, 2, 1, 3, 2),
    written(K5, 2, 3, 2, 1, 1),
    # Lower-dimensional: unreachable edges make x_e ≥ 0 a member of several families.
    written("01 12 23 34 24 45", 2, 2, 1, 2, 3, 1),
    written("01 12 13 23 45", 1, 3, 2, 2, 2, 2),
]
INSTANCES = [*DENSE, *sampled(10, (5, 5), reachable=False).cases()]
# A stranded forest has many choices for each edge, so its members are listed on few edges.
SPARSE = [
    written("01 02 12 13 23", 2, 2, 2, 1),
    written("01 12 23 34 24", 2, 2, 1, 2, 3),
    written("01 12 13 14 23", 1, 2, 2, 3, 1),
]


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.name)
def test_recogniser_finds_exactly_the_generated_facets(family):
    recognised = 0
    for instance in SPARSE if family.name == "stranded-forest" else INSTANCES:
        polytope = facetlab.Polytope(instance)
        rows = {family.inequality(instance, witness) for witness in family.witnesses(instance)}
        assert (polytope.points.slack_matrix(list(rows)) >= 0).all()
        faces = set(map(polytope.points.normal_form, rows))
        for row in polytope.hull.facets():
            found = family.recognise(polytope.facet(row), Budget())
            assert (found is not None) == (row in faces), (instance.to_json(), row)
            recognised += found is not None
    assert recognised


def scrambled(shape, instance, random):
    """A value of a shape, with no regard for the family's conditions."""
    nodes = list(instance.nodes)
    if random.random() < 0.05:
        return None
    if isinstance(shape, list):
        return [scrambled(shape[0], instance, random) for _ in range(random.randint(0, 3))]
    if not isinstance(shape, str):
        return {key: scrambled(part, instance, random) for key, part in shape.items()}
    return {
        "node": random.choice(nodes),
        "nodes": random.sample(nodes, random.randint(0, len(nodes))),
        "edge": random.sample(nodes, 2),
        "edges": [random.sample(nodes, 2) for _ in range(random.randint(0, 3))],
        "value": random.choice([True, False, "yes"]),
    }[shape]


@pytest.mark.parametrize("family", FAMILIES[1:], ids=lambda family: family.name)
def test_a_tampered_witness_is_refused_or_still_valid(family):
    random, verdicts = Random(0), set()
    for instance in SPARSE[:1] if family.name == "stranded-forest" else DENSE:
        points, honest = facetlab.Polytope(instance).points, list(family.witnesses(instance))
        verdicts |= {family.admits(instance, witnesses.frozen(family.shape, w)) for w in honest[:5]}
        for _ in range(150 if honest else 0):
            key = random.choice(list(family.shape))
            changed = {**random.choice(honest), key: scrambled(family.shape[key], instance, random)}
            witness = witnesses.frozen(family.shape, changed)
            verdicts.add(admitted := family.admits(instance, witness))
            assert not admitted or points.is_valid(family.inequality(instance, witness)), witness
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "family",
    [family for family in FAMILIES if family.has_routine],
    ids=lambda family: family.name,
)
def test_separation_gives_a_member_exactly_when_one_is_violated(family):
    random, answers = Random(1), set()
    for instance in INSTANCES:
        for low, high in ((0, 4), (2, 4), (0, 1), (-1, 5)):
            point = [Fraction(random.randint(low, high), 4) for _ in instance.edges]
            found = family.separate(instance, point)
            assert (found is None) == (most_violated(family.generate(instance), point) is None)
            assert found is None or not found.inequality.holds(point)
            answers.add(found is None)
    assert answers == {True, False}


@pytest.mark.parametrize("family", MODEL.families[1:-1], ids=lambda family: family.name)
def test_an_exact_routine_knows_its_violations_and_finds_the_greatest(family):
    random = Random(2)
    for instance in [*INSTANCES, *sampled(10, (6, 6), reachable=False).cases()]:
        rows = {member.inequality for member in family.generate(instance)}
        for _ in range(4):
            point = [Fraction(random.choice((0, 0, 1, 2, 3, 4, 4)), 4) for _ in instance.edges]
            found = [pair for pair in family.violations(instance, point) if pair[0] > 0]
            # A row is scaled to coprime integers, which only the upload capacities may need.
            scaled = family.name == "upload-capacity"
            for by, witness in found:
                slack = family.member(instance, witness).inequality.slack(point)
                assert slack < 0 if scaled else slack == -by
            greatest = -min([0, *(row.slack(point) for row in rows)])
            assert max([0, *(by for by, _ in found)]) == greatest or (scaled and found)


@pytest.mark.parametrize("name", ["matching-partition", "load-partition"])
def test_merging_finds_the_alternating_edges_of_a_long_cycle(name):
    cycle = MODEL.instance(nx.cycle_graph(41), root=0, capacity=2)
    point = cycle.vector({(v, (v + 1) % 41): Fraction(1 + v % 2, 2) for v in range(41)})
    assert not MODEL.family("strong-connectivity").cuts(cycle, point)
    assert MODEL.family(name).cuts(cycle, point)[0].inequality.slack(point) <= Fraction(-19, 2)


def test_the_rank_bounds_every_tree():
    random = Random(3)
    for instance in sampled(25, (4, 7), reachable=False).cases():
        points = list(facetlab.Polytope(instance).points)
        for _ in range(20):
            w = [random.randint(-3, 3) for _ in instance.edges]
            weight = _Weight(network_of(instance), w)
            assert max(dot(w, point) for point in points) <= weight.rank
            for edge, rank in weight.ranks.items():
                assert all(dot(w, p) <= rank for p in points if not p[instance.columns[edge]])


def test_the_rank_does_not_depend_on_how_ties_fall():
    w = dict.fromkeys([(0, 1), (1, 2), (0, 3), (0, 4)], -1)
    w |= {(1, 5): 3, (2, 5): 4, (3, 6): 3, (4, 6): 4}
    for order in permutations(range(1, 5)):
        new = [0, *order, 5, 6]
        edges = {(new[u], new[v]): a for (u, v), a in w.items()}
        instance = MODEL.instance(list(edges), root=0, capacity=[4] * 5 + [1, 1])
        assert _Weight(network_of(instance), instance.vector(edges)).rank == 7


def test_a_stranded_forest_can_have_classes_side_by_side():
    instance = written("01 02 03 12 13 14 15 23 24 25 34 35 45 04 05", 3, 2, 2, 3, 2, 2)
    row = dict.fromkeys(instance.edges, -2) | dict.fromkeys([(0, 1), (0, 4), (0, 5)], -3)
    row |= {(1, 2): 2, (3, 4): 1, (3, 5): 1, (4, 5): 0, (2, 3): -1}
    facet = facetlab.Polytope(instance).facet(instance.inequality(row, "<=", 0))
    assert facet.polytope.points.is_facet(facet.inequality)
    member = MODEL.family("stranded-forest").recognise(facet, Budget())
    assert member.witness["forest"] == [[1, 2], [3, 4], [3, 5]]


def test_three_full_nodes_strand_a_matching():
    instance = written("01 02 12 03 14 25 34 45", *[2] * 6)
    halves = dict.fromkeys([(0, 1), (0, 2), (1, 2)], Fraction(2, 3))
    point = instance.vector(halves | {(0, 3): 1, (1, 4): 1, (2, 5): Fraction(1, 2)})
    (cut,) = MODEL.family("stranded-forest").cuts(instance, point)
    row = {(0, 3): 1, (1, 4): 1, (2, 5): 1, (3, 4): -1, (4, 5): -1}
    assert cut.inequality == instance.inequality(row, "<=", 2)
    assert facetlab.Polytope(instance).points.is_facet(cut.inequality)


def test_a_centre_that_a_tree_may_miss_strands_a_forest():
    instance = written("01 02 03 12 13 23 14 15 25 34 35", 5, 2, 5, 2, 1, 1)
    heavy = dict.fromkeys([(1, 4), (1, 5), (2, 5), (3, 4), (3, 5)], 1)
    row = instance.inequality(heavy | {(1, 2): -1, (0, 2): -1, (0, 3): -1}, "<=", 1)
    polytope = facetlab.Polytope(instance)
    assert polytope.points.is_facet(row)
    member = MODEL.family("stranded-forest").recognise(polytope.facet(row), Budget())
    assert member.inequality == row and member.witness["centres"] == [1, 3]


def test_a_stranded_forest_can_have_three_layers():
    instance = written("02 01 05 45 34 35 23 14 12", 2, 5, 3, 2, 2, 2)
    polytope, family = facetlab.Polytope(instance), MODEL.family("stranded-forest")
    found = (family.recognise(polytope.facet(row), Budget()) for row in polytope.hull.facets())
    assert max(len(member.witness["layers"]) for member in found if member) == 3


def test_no_facet_made_stronger_is_read_as_a_stranded_forest():
    family, tried = MODEL.family("stranded-forest"), 0
    for instance in sampled(12, (6, 6)).cases():
        polytope = facetlab.Polytope(instance)
        for row in polytope.hull.facets():
            for j in range(len(instance.edges)) if max(row.coefficients) > 0 else ():
                raised = [a + (i == j) for i, a in enumerate(row.coefficients)]
                stronger, tried = facetlab.Inequality(raised, row.rhs), tried + 1
                if family.candidates(facetlab.Facet(polytope, stronger), Budget()):
                    assert polytope.points.is_valid(stronger), (instance.to_json(), stronger)
    assert tried > 1000


def test_load_partitions_are_read_off_larger_facets():
    family, kinds = MODEL.family("load-partition"), set()
    for instance in sampled(15, (6, 6), reachable=False).cases():
        polytope = facetlab.Polytope(instance)
        faces = {polytope.points.normal_form(m.inequality) for m in family.generate(instance)}
        for row in polytope.hull.facets():
            found = family.recognise(polytope.facet(row), Budget())
            assert (found is not None) == (row in faces), (instance.to_json(), row)
            kinds |= (
                {len(load["span"] or ()) for load in found.witness["loads"]} if found else set()
            )
    assert kinds >= {0, 2, 3}


def test_the_facets_of_section_5_are_load_partitions():
    for instance, rows in PRINTED_ROWS.items():
        for row in rows:
            facet = facetlab.Polytope(instance).facet(row)
            assert MODEL.family("load-partition").recognise(facet, Budget()).inequality == row


def test_a_long_path_is_classified_without_listing_node_sets():
    result = facetlab.facets(MODEL.instance(nx.path_graph(30), root=0, capacity=2))
    assert (result.facet_count, result.unexplained, result.undecided) == (30, 0, 0)
    assert not any(orbit.unfinished for orbit in result.orbits)


def test_generators_do_not_grow_with_isolated_nodes():
    def sizes(nodes):
        graph = nx.compose(nx.empty_graph(nodes), nx.cycle_graph(4))
        instance = MODEL.instance(graph, root=0, capacity=2)
        return [len({m.inequality for m in family.generate(instance)}) for family in FAMILIES]

    assert sizes(200) == sizes(5)


def test_broken_assumptions_are_named():
    assert not list(MODEL.broken_assumptions(DENSE[0]))
    disconnected, unreachable = MODEL.broken_assumptions(DENSE[-1])
    assert "not connected" in disconnected and "4-5" in unreachable


def test_a_capacity_of_zero_is_refused():
    with pytest.raises(facetlab.InputError, match="at least 1"):
        written("01", 1, 0)
