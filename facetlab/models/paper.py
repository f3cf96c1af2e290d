"""What the models of the papers share."""

from collections.abc import Iterable
from importlib import import_module

from facetlab.claims import Claim
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.errors import InputError
from facetlab.geometry.rows import Inequality


class PaperModel(Model):
    """A model whose claims are a module's list ``CLAIMS``.

    The claims are built on the model and are slow to import, so the model only names them.
    """

    claims_module: str | None = None

    def normal_form(self, instance: Instance, inequality: Inequality) -> Inequality:
        """Keep the sparse row: the papers write theirs with both signs."""
        return inequality

    def check_instance(self, instance: Instance) -> None:
        """Refuse anything but an instance of this model."""
        if not isinstance(getattr(instance, "model", None), type(self)):
            raise InputError(f"Found {instance!r} where a {self.name} instance was expected.")

    def claims(self) -> Iterable[Claim]:
        return () if self.claims_module is None else import_module(self.claims_module).CLAIMS
