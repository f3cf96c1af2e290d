"""The connected subgraph polytope (Wang, Buchanan, Butenko), by nodes and by edges."""

from facetlab.models.connected_subgraph.model import EDGE_MODEL, MODEL

__all__ = ["EDGE_MODEL", "MODEL"]
