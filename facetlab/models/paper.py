"""What the models of the papers share."""

from collections.abc import Iterable
from importlib import import_module

from facetlab.bibliography import BIBLIOGRAPHY, TEXTS
from facetlab.claims import Claim
from facetlab.core import Instance, Model
from facetlab.errors import InputError
from facetlab.geometry import Inequality


class PaperModel(Model):
    """A model of a paper. The one that gives the paper its name gets its source and its claims.

    The claims are built on the model and are slow to import, so that waits until they are wanted.
    """

    claims_module: str | None = None

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if text := TEXTS.get(vars(cls).get("name", "")):
            cls.source = BIBLIOGRAPHY[text].text
            cls.claims_module = f"{__package__}.{cls.name.replace('-', '_')}.claims"

    def normal_form(self, instance: Instance, inequality: Inequality) -> Inequality:
        """Keep the sparse row: the papers write theirs with both signs."""
        return inequality

    def check_instance(self, instance: Instance) -> None:
        """Refuse anything but an instance of this model."""
        if not isinstance(getattr(instance, "model", None), type(self)):
            raise InputError(f"Found {instance!r} where a {self.name} instance was expected.")

    def claims(self) -> Iterable[Claim]:
        return () if self.claims_module is None else import_module(self.claims_module).CLAIMS
