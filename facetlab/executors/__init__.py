"""Running tasks in other processes, on this machine or on a Dask cluster, under limits."""

from facetlab.executors.pool import Pool, prepare_workers
from facetlab.executors.worker import Finished
from facetlab.machine import core_count

__all__ = ["Finished", "Pool", "core_count", "prepare_workers"]
