"""The connected subgraph polytope (Wang, Buchanan, Butenko), by nodes and by edges."""

from .model import EDGE_MODEL, MODEL

__all__ = ["EDGE_MODEL", "MODEL"]
