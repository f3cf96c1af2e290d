"""The node-weighted dominating Steiner polytope (Bley, Ljubić, Maurer)."""

from .model import MODEL

__all__ = ["MODEL"]
