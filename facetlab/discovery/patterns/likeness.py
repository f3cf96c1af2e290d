"""Which elements a row treats alike, and the paths, cycles and matchings along which it does."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import islice, permutations
from typing import NamedTuple, TypeVar, cast

import networkx as nx

from facetlab.core.instance import Instance
from facetlab.discovery.patterns.roles import (
    Element,
    Form,
    Groups,
    members_of,
    tuple_groups,
    variable_groups,
)

T = TypeVar("T")

_MOST_CHAINS = 60


class Lineup(NamedTuple):
    """Elements in an order that matters, which go through `period` places by turns."""

    form: Form
    elements: Sequence[Element]
    period: int = 1
    reach: int = 1
    marked: Sequence[Element] = ()


Facts = dict[tuple[str, Groups], Hashable]


def _swapped(groups: Groups, swap: Mapping[Element, Element]) -> Groups:
    moved = (([swap.get(element, element) for element in own], ordered) for own, ordered in groups)
    return tuple((tuple(own if ordered else sorted(own)), ordered) for own, ordered in moved)


def facts_of(instance: Instance, coefficients: Sequence[int], *, data: bool = True) -> Facts:
    """Return all that tells elements apart: coefficients, tuples and data."""
    structure = instance.structure
    facts: Facts = {
        (f"variable {variable.symbol}", variable_groups(variable, structure)): a
        for variable, a in zip(instance.variables, coefficients, strict=True)
    }
    for relation in structure.relations:
        for entry in structure.tuples[relation.name]:
            facts[f"tuple {relation.name}", tuple_groups(relation, entry)] = True
    for name in structure.sets if data else ():
        facts |= {
            ("data", ((((name, i),), True),)): own for i, own in enumerate(instance.data_on(name))
        }
    return facts


def twins(elements: Sequence[Element], facts: Facts) -> list[list[Element]]:
    """Return the classes of elements of which any two can be swapped."""
    classes: list[list[Element]] = []
    for u in elements:
        for members in classes:
            swap = {u: members[0], members[0]: u}
            if u[0] == members[0][0] and all(
                facts.get((name, _swapped(groups, swap))) == value
                for (name, groups), value in facts.items()
            ):
                members.append(u)
                break
        else:
            classes.append([u])
    return classes


def _labels(elements: Sequence[Element], facts: Facts) -> dict[tuple[Element, Element], Hashable]:
    """Return what the facts say of each ordered pair."""
    related: dict[tuple[Element, Element], set[Hashable]] = {
        pair: set() for pair in permutations(elements, 2)
    }
    for (name, groups), value in facts.items():
        for u, v in permutations(set(members_of(groups)), 2):
            if (u, v) in related:
                related[u, v].add((name, _swapped(groups, {u: ("", 0), v: ("", 1)}), value))
    return {pair: frozenset(own) for pair, own in related.items()}


def kinds_of(elements: Sequence[Element], facts: Facts) -> dict[Element, Counter[Hashable]]:
    """Return how often each element has each kind of fact, at each position."""
    kinds: dict[Element, Counter[Hashable]] = {u: Counter([u[0]]) for u in elements}
    for (name, groups), value in facts.items():
        for own, ordered in groups:
            for position, u in enumerate(own):
                if u in kinds:
                    kinds[u][name, position * ordered, value] += 1
    return kinds


def grouped(keys: Mapping[T, Hashable]) -> list[list[T]]:
    """Return the classes of the things that have one key."""
    classes: dict[Hashable, list[T]] = {}
    for thing, key in keys.items():
        classes.setdefault(key, []).append(thing)
    return list(classes.values())


def walks(elements: Sequence[Element], facts: Facts) -> Iterator[Lineup]:
    """Yield the cycles and the paths along which consecutive elements are related alike."""
    labels = _labels(elements, facts)
    for pairs in grouped({(u, v): (u[0], v[0], own) for (u, v), own in labels.items()}):
        graph, (first, second) = nx.DiGraph(pairs), (over for over, _ in pairs[0])
        if first != second or nx.overall_reciprocity(graph) == 1:
            graph = graph.to_undirected()
        cycles = (cycle for cycle in nx.chordless_cycles(graph) if len(cycle) > 2)
        for cycle in islice(cycles, _MOST_CHAINS * (first <= second)):
            if first != second:
                start = cycle.index(min(cycle))
                yield Lineup("cycle", cycle[start:] + cycle[:start], 2)
                continue
            yield Lineup("cycle", cycle)
            yield from [Lineup("cycle", cycle, 2)] * (len(cycle) % 2 == 0)
            yield from [Lineup("cycle", cycle, reach=2)] * (len(cycle) > 4)
        if first == second:
            paths = (path for _, own in nx.all_pairs_shortest_path(graph) for path in own.values())
            longest = sorted((path for path in paths if len(path) > 3), key=len, reverse=True)
            yield from (Lineup("path", p, n) for p in longest[:_MOST_CHAINS] for n in (1, 2))


def marked_cycles(facts: Facts) -> Iterator[Lineup]:
    """Yield the cycle that the terms on pairs form, if they have two coefficients."""
    graph = nx.Graph()
    for (name, groups), a in facts.items():
        own = set(members_of(groups))
        if name.startswith("variable") and a and len(own) == 2:
            graph.add_edge(*own, a=a)
    values = {a for *_, a in graph.edges(data="a")}
    is_cycle = {d for _, d in graph.degree} == {2} and nx.is_connected(graph)
    if is_cycle and len(values) == 2 and len({over for over, _ in graph}) == 1:
        steps = nx.find_cycle(graph, min(graph))
        marked = [u for u, v in steps if graph[u][v]["a"] == max(values)]
        yield Lineup("cycle", [u for u, _ in steps], marked=marked)


def matchings(elements: Sequence[Element], facts: Facts) -> Iterator[Lineup]:
    """Yield the matchings whose pairs are related alike, each joined with those that extend it."""
    kinds = {u: frozenset(own.items()) for u, own in kinds_of(elements, facts).items()}
    labels = {(u, v): (kinds[u], kinds[v], own) for (u, v), own in _labels(elements, facts).items()}
    found = []
    for pairs in grouped(labels):
        own = {u: v for u, v in pairs if u < v or (v, u) not in pairs}
        if len(own) > 1 and len({*own, *own.values()}) == 2 * len(own) == 2 * len(
            {frozenset(pair) for pair in pairs}
        ):
            found.append(own)
    seen = set()
    for first in found:
        columns = [list(first), list(first.values())]
        for other in found * 2:
            tails = next((column for column in columns if other.keys() == set(column)), None)
            if tails and set(other.values()).isdisjoint(u for own in columns for u in own):
                columns.append([other[u] for u in tails])
        parts = list(zip(*columns, strict=True))
        if (key := frozenset(map(frozenset, parts))) not in seen:
            seen.add(key)
            yield Lineup("parts", [u for part in parts for u in part], len(columns))


def in_order(elements: Sequence[Element], facts: Facts) -> Iterator[Lineup]:
    """Yield the ways to read the elements of an ordered set that a row uses."""
    yield Lineup("sequence", elements)
    yield Lineup("sequence", elements, 2)
    terms = {key: a for key, a in facts.items() if key[0].startswith("variable") and a}
    kinds = kinds_of(elements, {key: cast(int, a) > 0 for key, a in terms.items()})
    classes = grouped({u: frozenset(own) for u, own in kinds.items()})
    marked = classes[1] if len(classes) == 2 else ()
    if elements[-1][1] == len(elements) - 1:
        yield Lineup("prefix", elements, marked=marked)
    if marked:
        yield Lineup("sequence", elements, marked=marked)
