"""The census itself: the main job on every instance of a range, each isomorphism class once."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack

import networkx as nx

from facetlab.claims.space import Space, split_sizes
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.structure import EDGES, NODES
from facetlab.core.symmetry import distinct_instances
from facetlab.discovery.census.canonical import (
    canonical_edges,
    canonical_instance,
    canonical_structure,
)
from facetlab.discovery.census.database import Totals
from facetlab.discovery.census.dispatch import Job, surveyed
from facetlab.discovery.census.keys import MAX_NODES, Key, class_name, graph6
from facetlab.discovery.census.recorder import Recorder
from facetlab.discovery.census.task import Allowance, Summary, Surveyor, survey
from facetlab.errors import InputError, LimitError
from facetlab.graphs import classes
from facetlab.graphs.digraphs import digraph_class
from facetlab.models import get_model
from facetlab.runtime import progress
from facetlab.runtime.pool import Pool

# Past this, generating a class from all graphs would take years before any hull was computed.
_MAX_GENERATED_NODES = 12
_SPARSE_CLASSES = ("trees", "cycles", "cacti", "stars", "complete")
_MAX_ELEMENTS = 10_000


def _check_size(space: Space, size: int, most: int, source: str) -> None:
    if size < 1 and space.on_graph:
        raise InputError(f"A census needs graphs with at least 1 node, not {size}.")
    if size < 1 and space.main:
        raise InputError(f"A census needs at least 1 of the {space.main}, not {size}.")
    if size > most:
        raise LimitError(f"A census of {source} takes at most {most:,} {space.main}, not {size:,}.")


def _most_nodes(space: Space) -> int:
    if space.model.graph_kind == "digraph":
        return digraph_class(space.kind).most_nodes
    if space.model.graph_kind and space.kind not in _SPARSE_CLASSES:
        return _MAX_GENERATED_NODES
    return MAX_NODES if space.on_graph else _MAX_ELEMENTS


def _generated(space: Space, sizes: Sequence[int] | None) -> Iterator[nx.Graph]:
    """Return the graphs of a class. Whatever is wrong is refused now, before the file is made."""
    source = f"the class '{space.kind}'" if space.on_graph else space.model.name
    if not sizes:
        flag = "--nodes " if space.main == "nodes" else f"--param {space.main}="
        raise InputError(f"A census of {source} needs sizes, such as {flag}3..7.")
    for size in sizes:
        _check_size(space, size, _most_nodes(space), source)
    space.check_size(sizes[-1])
    if not space.model.graph_kind:
        return (nx.empty_graph(size) for size in sizes)
    return (graph for size in sizes for graph in space.graphs(size))


def _given(space: Space, graphs: Iterable[nx.Graph]) -> Iterator[nx.Graph]:
    """Yield a user's graphs, checked. For a model on a digraph, an edge is two arcs."""
    directed = space.model.graph_kind == "digraph"
    for graph in graphs:
        _check_size(space, len(graph), MAX_NODES, "given graphs")
        if graph.is_multigraph() or nx.number_of_selfloops(graph) or graph.is_directed() > directed:
            kind = "digraphs" if directed else "undirected graphs"
            raise InputError(f"A census of {space.model.name} needs simple {kind}.")
        yield nx.convert_node_labels_to_integers(graph.to_directed()) if directed else graph


def _jobs(space: Space, graphs: Iterable[nx.Graph]) -> Iterator[Job]:
    """Yield the instances on each graph, in a numbering that does not depend on its source."""
    model = space.model
    for given in graphs:
        size, name = len(given), None
        graph = given if model.graph_kind else nx.empty_graph(size)
        if model.graph_kind == "graph" and NODES in model.parts:
            numbers = {node: number for number, node in enumerate(given)}
            edges = canonical_edges(size, [(numbers[u], numbers[v]) for u, v in given.edges])
            name = None if space.has_open_relations else graph6(size, edges)
            if name and not model.parameters and model.parts == (NODES, EDGES):
                yield Job(Key(model.name, size, len(edges), name, "{}"), name)
                continue
            graph = classes.graph_on(size, edges)
        structure, own = None, ""
        for instance in distinct_instances(space.instances(graph)):
            if name is None and instance.structure != structure:
                structure = instance.structure
                own = class_name(canonical_structure(structure))
            yield Job(Key.of(canonical_instance(instance)), name or own)


def run_census(
    model: str | Model,
    path: str | os.PathLike[str],
    *,
    nodes: Iterable[int] | None = None,
    graphs: str | Iterable[nx.Graph] = "connected",
    source: str = "given graphs",
    ranges: Mapping[str, str] | None = None,
    allowance: Allowance | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Totals]:
    """Add a range of instances to a census file, skipping finished work, and return its totals.

    `graphs` names a class, or is any iterable of graphs, which `source` describes and `nodes`
    filters. `ranges` replaces the model's own choice of parameters, as in ``{"k": "2..n-2"}``,
    and gives the sizes of index sets and relations, as in ``{"periods": "4..8"}``.
    With ``workers=0`` the work stays in this process, where no time or memory limit applies.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     (row,) = run_census("connected-subgraph", f"{folder}/c.db", nodes=[5], workers=0)
    >>> row.graphs, row.facets, row.unexplained, row.incomplete
    (21, 325, 5, 4)
    """
    chosen = get_model(model) if isinstance(model, str) else model
    sizes, ranges = split_sizes(chosen, nodes, ranges or {})
    space = Space(chosen, graphs if isinstance(graphs, str) else "connected", ranges)
    if isinstance(graphs, str):
        source = "" if chosen.graph_kind else "node sets"
        graphs = _generated(space, sizes)
    elif not space.on_graph:
        raise InputError(f"The model {chosen.name} has no graph, so its census takes none.")
    else:
        graphs = _given(space, (g for g in graphs if sizes is None or len(g) in sizes))
    allowance = allowance or Allowance()
    covers = space.words(sizes, source=source)
    with ExitStack() as stack:
        alone = workers == 0 and scheduler is None
        pool = None if alone else stack.enter_context(Pool(workers=workers, scheduler=scheduler))
        recorder = stack.enter_context(Recorder(path, chosen, covers, allowance))
        due = _due(_jobs(space, graphs), recorder)
        if pool is None:
            results = _here(due, chosen, allowance)
        else:
            results = surveyed(due, Surveyor(chosen, allowance), pool)
        for done, (job, summary) in enumerate(results, 1):
            recorder.record(*job, summary)
            progress.report(f"instances computed (now at {job.key.nodes} {job.key.main})", done)
        return recorder.finish()


def _due(jobs: Iterable[Job], recorder: Recorder) -> Iterator[Job]:
    skipped = 0
    for job in jobs:
        if recorder.is_due(job.key):
            skipped = 0
            yield job
        elif (skipped := skipped + 1) % 1000 == 0:
            progress.report("skipping finished or repeated instances", skipped)


def _here(jobs: Iterable[Job], model: Model, allowance: Allowance) -> Iterator[tuple[Job, Summary]]:
    for job in jobs:
        instance = Instance.from_json(model, job.key.to_json())
        with progress.listening(None):
            summary = survey(instance, allowance)
        yield job, summary
