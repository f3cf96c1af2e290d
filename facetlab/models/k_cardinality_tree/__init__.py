"""The k-cardinality tree polytope (Fischetti, Hamacher, Jörnsten, Maffioli)."""

from .model import MODEL

__all__ = ["MODEL"]
