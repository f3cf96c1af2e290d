"""What a structure, an instance, a model, a family and a polytope are."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
