"""A script for either version: run a command after start-up, and print what it took.

``python timed.py ARGUMENT...`` first imports the command, and loads the kernels on a small job.
The last line of its output has the command's CPU and wall seconds.
"""

import gc
import json
import os
import sys
from contextlib import redirect_stdout
from io import StringIO
from itertools import combinations, product
from time import perf_counter

import facetlab
from facetlab.cli import run


def _start_up(command: str) -> None:
    with redirect_stdout(StringIO()):
        run([command, "--help"])  # A command's modules are imported when it is first named.
    sides = product((0, 1), repeat=5)
    cuts = facetlab.PointSet([u ^ v for u, v in combinations(side, 2)] for side in sides)
    for engine in ("kernel", "adjacency", "incidence"):
        facetlab.convex_hull(cuts, options=facetlab.HullOptions(engine, threads=1)).facets()
    facetlab.facets("connected-subgraph", "path:3")
    gc.collect()  # Or the job would pay for looking through what the imports made.


def _cpu_seconds() -> float:
    """Return the time of this process and of the workers that it has waited for."""
    return sum(os.times()[:4])


if __name__ == "__main__":
    _start_up(sys.argv[1])
    cpu, wall = _cpu_seconds(), perf_counter()
    status = run(sys.argv[1:])
    print("\n" + json.dumps([max(_cpu_seconds() - cpu, 0.01), perf_counter() - wall]))
    sys.exit(status)
