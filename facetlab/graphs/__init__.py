"""Plain graph theory: bit masks, cuts and flows, separators, covers and isomorphism classes."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
