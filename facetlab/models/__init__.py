"""The models, one package a paper. A model is imported only when it is asked for."""

import os
from functools import cache
from importlib import import_module

from facetlab import plugins
from facetlab.core.family import Family
from facetlab.core.model import Model
from facetlab.errors import InputError
from facetlab.wording import suggestion

# Each name maps to a model, or to the "module:attribute" that holds it.
_registry: dict[str, Model | str] = {
    "connected-subgraph": "facetlab.models.connected_subgraph:MODEL",
    "connected-edge-subgraph": "facetlab.models.connected_subgraph:EDGE_MODEL",
    "dominating-steiner": "facetlab.models.dominating_steiner:MODEL",
    "k-cardinality-tree": "facetlab.models.k_cardinality_tree:MODEL",
    "bounded-degree-tree": "facetlab.models.bounded_degree_tree:MODEL",
    "bisection": "facetlab.models.bisection:MODEL",
    "cluster-weight": "facetlab.models.bisection:CLUSTER_WEIGHT_MODEL",
    "knapsack": "facetlab.models.bisection:KNAPSACK_MODEL",
}
# The families that plugins attach to the instance of any file, by name.
_families: dict[str, Family] = {}


def plugin_families() -> list[Family]:
    """Return the families in the ``FAMILIES`` of the plugins that were loaded."""
    return list(_families.values())


def forget_plugin_families() -> None:
    """Attach no family to a file from now on."""
    _families.clear()


def register(model: Model) -> Model:
    """Make a model known in this process, in place of any that had its name before.

    >>> import copy
    >>> mine = copy.copy(get_model("bisection"))
    >>> register(mine) is get_model("bisection")
    True
    """
    if isinstance(model, type) and issubclass(model, Model):
        name = model.__name__
        raise InputError(f"Expected an instance of Model, as in {name}(); found the class {name}.")
    if not isinstance(model, Model):
        raise InputError(f"Expected an instance of Model; found {type(model).__name__}.")
    if not isinstance(getattr(model, "name", None), str):
        raise InputError(f'{type(model).__name__} has no name; set one, as in name = "my-model".')
    _registry[model.name] = model
    return model


def load_plugin(path: str | os.PathLike[str]) -> list[Model]:
    """Run a Python file, and register its list ``MODELS`` here and in every worker process.

    A file with a list ``FAMILIES`` instead attaches those to each file that is read as an instance.

    >>> [model.name for model in load_plugin("examples/stable_set.py")]
    ['stable-set']
    """
    from facetlab.runtime.pool import prepare_workers

    source = plugins.read_source(path)
    models = _register_source(str(path), source)
    prepare_workers(_register_source, str(path), source)
    return models


def _register_source(path: str, source: str) -> list[Model]:
    module = plugins.run_source(path, source)
    families = getattr(module, "FAMILIES", ())
    models = getattr(module, "MODELS", None)
    # Beside MODELS, a list called FAMILIES is most likely those models' own.
    if models is None and isinstance(families, list | tuple) and families:
        for family in families:
            if not isinstance(family, Family) or not hasattr(family, "name"):
                raise InputError(f"{path}: FAMILIES holds {family!r}; expected a named Family.")
            _families[family.name] = family
        return []
    if not isinstance(models, list | tuple):
        raise InputError(
            f"{path} has no list of models; end it with MODELS = [YourModel()], "
            "or for a file's instance with FAMILIES = [your_family]."
        )
    return [register(model) for model in models]


@cache
def _add_entry_points() -> None:
    from importlib.metadata import entry_points

    for entry in entry_points(group="facetlab.models"):
        _registry.setdefault(entry.name, entry.value)


def model_names() -> list[str]:
    """Return the names of the known models, those of installed packages included.

    >>> "connected-subgraph" in model_names()
    True
    """
    _add_entry_points()
    return list(_registry)


def get_model(name: str) -> Model:
    """Return the model of a name.

    >>> get_model("bisection").name
    'bisection'
    """
    if not isinstance(name, str) or (name not in _registry and name not in model_names()):
        raise InputError(
            f"There is no model {name!r} (one of your own needs its --plugin); "
            f"{suggestion(name, model_names())}"
        )
    entry = _registry[name]
    if not isinstance(entry, str):
        return entry
    module, _, attribute = entry.partition(":")
    try:
        model = getattr(import_module(module), attribute)
    except (ImportError, AttributeError) as error:
        raise InputError(f"The model {name} cannot be loaded from {entry}: {error}.") from error
    if register(model).name != name:
        raise InputError(f"The entry point {name} gives a model called {model.name}.")
    return model
