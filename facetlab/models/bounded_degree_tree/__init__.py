"""The bounded-degree rooted tree polytope (Kerivin, Zhao)."""

from .model import MODEL

__all__ = ["MODEL"]
