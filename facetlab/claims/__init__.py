"""What a claim is, the ranges that it is swept over, and its smallest counterexample."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
