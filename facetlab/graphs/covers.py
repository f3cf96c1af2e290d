"""Covers of a graph by rooted regions, and the search for those with given coefficients.

A *region* is a node set with a root in it. Two covered nodes are *linked* if an edge joins them, or
a path with no covered inner node. In a *k-fold cover*, linked nodes share at least ``k`` regions. A
covered node's *coefficient* is ``k`` less the number of regions that hold it and have another root.

Each region is one bit, a *token*. A root with coefficient ``a`` owns ``a`` tokens, and a node's
*label* is the set of the regions that it lies in. The coefficients fix the size of every label, and
linked nodes must have `fold` tokens in common: a constraint problem, solved by backtracking with
forward checking. The regions of one root are nested, so a label takes a prefix of its tokens.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from math import comb

from facetlab.graphs.masks import components, mask_of, members, neighbourhood

# A root, and the mask of its region.
Region = tuple[int, int]
# Counts the steps of a search, and raises if they are too many.
Spend = Callable[[int], None]

# Comparing two labels is far less work than one step of a budget.
_LABELS_A_STEP = 32


def links(adjacency: Sequence[int], covered: int) -> dict[int, int]:
    """Return, for each covered node, those that an edge or an uncovered path joins it to."""
    linked = {node: adjacency[node] & covered for node in members(covered)}
    for gap in components(adjacency, ~covered):
        shore = neighbourhood(adjacency, gap)
        for node in members(shore):
            linked[node] |= shore ^ 1 << node
    return linked


def is_reduced_cover(adjacency: Sequence[int], regions: Sequence[Region], fold: int) -> bool:
    """Say whether regions are a `fold`-fold cover in reduced form.

    A root then lies in exactly `fold` regions, any other covered node in more, and the regions of
    one root are nested.
    """
    held: dict[int, list[int]] = {}
    own: dict[int, list[int]] = {}
    for root, nodes in regions:
        own.setdefault(root, []).append(nodes)
        for v in members(nodes):
            held.setdefault(v, []).append(nodes)
    for v, others in links(adjacency, mask_of(held)).items():
        # The k-th entry is the nodes that share at least k regions with v.
        sharing = [-1] + [0] * fold
        for nodes in held[v]:
            sharing[1:] = [more | fewer & nodes for fewer, more in pairwise(sharing)]
        if others & ~sharing[fold] or (len(held[v]) != fold if v in own else len(held[v]) <= fold):
            return False
    nested = all(a & b in (a, b) for sets in own.values() for a, b in combinations(sets, 2))
    return bool(regions) and nested and all(nodes >> root & 1 for root, nodes in regions)


@lru_cache(maxsize=1024)
def _labels(shares: tuple[int, ...], left: tuple[int, ...], size: int) -> tuple[int, ...]:
    """Return the labels with `size` tokens, and at most ``left[i]`` of the i-th root's share."""
    if not 0 < size <= sum(left):
        return () if size else (0,)
    return tuple(
        rest << shares[0] | (1 << taken) - 1
        for taken in range(min(left[0], size), -1, -1)
        for rest in _labels(shares[1:], left[1:], size - taken)
    )


def _labellings(
    options: Mapping[int, Sequence[int]],
    linked: Mapping[int, int],
    fold: int,
    spend: Spend | None,
    seen_as: Callable[[int], int] = int,
) -> Iterator[dict[int, int]]:
    """Yield the choices in which each label, as `seen_as`, meets its linked ones in `fold` bits."""
    if not options:
        yield {}
        return
    node = min(options, key=lambda v: len(options[v]))
    rest = {v: labels for v, labels in options.items() if v != node}
    affected = [v for v in members(linked[node]) if v in rest]
    work = 1 + sum(len(rest[v]) for v in affected) // _LABELS_A_STEP
    for label in options[node]:
        if spend:
            spend(work)
        seen = seen_as(label)
        narrowed = {v: [x for x in rest[v] if (x & seen).bit_count() >= fold] for v in affected}
        if all(narrowed.values()):
            for labelling in _labellings(rest | narrowed, linked, fold, spend, seen_as):
                yield labelling | {node: label}


def _options(
    coefficients: Sequence[int], linked: Mapping[int, int], fold: int, spend: Spend | None
) -> dict[int, Sequence[int]]:
    """Return the labels that each node may take."""
    shares = tuple(share for share in coefficients if share > 0)
    roots = [v for v, share in enumerate(coefficients) if share > 0]
    own = {
        v: (1 << coefficients[v]) - 1 << at
        for v, at in zip(roots, accumulate((0, *shares)), strict=False)
    }
    options: dict[int, Sequence[int]] = {}
    for node, others in linked.items():
        # A root that owns `fold` tokens has no others, so the nodes linked to it need them all.
        full = sum([own[v] for v in roots if others >> v & 1 and coefficients[v] == fold])
        forced = own.get(node, 0) | full
        left = tuple([0 if own[v] & forced else coefficients[v] for v in roots])
        size = fold - min(coefficients[node], 0) - forced.bit_count()
        if spend:
            spend(comb(sum(left), max(size, 0)) // _LABELS_A_STEP)
        options[node] = [forced | label for label in _labels(shares, left, size)]
    return options


def covers_with(
    coefficients: Sequence[int], linked: Mapping[int, int], fold: int, spend: Spend | None = None
) -> Iterator[list[Region]]:
    """Yield every cover of the nodes in `linked` that has these coefficients."""
    owners = [node for node, share in enumerate(coefficients) for _ in range(share)]
    options = _options(coefficients, linked, fold, spend)
    for labelling in _labellings(options, linked, fold, spend):
        yield [
            (root, mask_of(node for node, label in labelling.items() if label >> token & 1))
            for token, root in enumerate(owners)
        ]


def classes_with(
    adjacency: Sequence[int], coefficients: Sequence[int], spend: Spend
) -> Iterator[dict[int, tuple[int, int]]]:
    """Yield the 1-fold covers in which, moreover, each node has one *own* token in its label.

    The own token of one end of each edge must be in the other's label, where an uncovered node has
    just its own. A cover is given as each node's own token and its label.
    """
    width = sum(a > 0 for a in coefficients)
    covered = mask_of(v for v, a in enumerate(coefficients) if a)
    labels = _options(coefficients, links(adjacency, covered), 1, spend)
    # All nodes of an uncovered component have one token, so its least node stands for them.
    gaps = {members(gap)[0]: gap for gap in components(adjacency, ~covered)}
    linked = {v: adjacency[v] & covered for v in labels}
    for least, gap in gaps.items():
        labels[least], linked[least] = [1 << t for t in range(width)], neighbourhood(adjacency, gap)
        for v in members(linked[least]):
            linked[v] |= 1 << least
    options = {v: [x << width | 1 << t for x in labels[v] for t in members(x)] for v in labels}
    low = (1 << width) - 1
    for found in _labellings(options, linked, 1, spend, lambda x: x >> width | (x & low) << width):
        yield {
            v: (members(both)[0], both >> width)
            for least, both in found.items()
            for v in members(gaps.get(least, 1 << least))
        }
