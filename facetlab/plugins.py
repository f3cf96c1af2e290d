"""Users' Python files: running them, and pointing at their lines when they fail."""

import linecache
import os
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from hashlib import sha256
from types import ModuleType

from facetlab.errors import FacetlabError, InputError
from facetlab.files import read_text

_files: set[str] = set()


def watch_file(path: str) -> None:
    """Count a file as a user's, so that an error is blamed on its lines."""
    _files.add(path)


@cache
def run_source(path: str, source: str) -> ModuleType:
    """Run Python source that came from a user's file, once, and return it as a module."""
    module = ModuleType("facetlab_plugin_" + sha256((path + source).encode()).hexdigest()[:16])
    module.__file__ = path
    sys.modules[module.__name__] = module
    linecache.cache[path] = (len(source), None, source.splitlines(keepends=True), path)
    watch_file(path)
    try:
        exec(compile(source, path, "exec"), vars(module))
    except FacetlabError:
        raise
    except (Exception, SystemExit) as error:
        raise InputError(blame(error) or f"{path}: {error}.") from error
    return module


@contextmanager
def neighbours(path: str) -> Iterator[None]:
    """Let the code in a block import the modules that lie beside a user's file.

    They never hide an installed module. They are forgotten afterwards, since another folder may
    have modules of the same names.
    """
    folder, before = os.path.dirname(os.path.abspath(path)), set(sys.modules)
    if folder in map(os.path.abspath, sys.path):
        yield
        return
    sys.path.append(folder)
    try:
        yield
    finally:
        sys.path.remove(folder)
        # A package goes after its modules, which find their paths through it.
        for name in sorted(set(sys.modules) - before, reverse=True):
            own, stem = sys.modules[name], os.path.join(folder, *name.split("."))
            file = getattr(own, "__file__", None)
            if file == f"{stem}.py" or stem in getattr(own, "__path__", ()):
                del sys.modules[name]
                watch_file(file or stem)


def file_of(defined: object) -> str | None:
    """Return the user's file in which an object's class is defined, if it is in one."""
    path = getattr(sys.modules.get(type(defined).__module__), "__file__", None)
    return os.path.abspath(path) if path in _files else None


def read_source(path: str | os.PathLike[str]) -> str:
    """Return the text of a Python file. No other file is ever run."""
    if not str(path).lower().endswith(".py"):
        raise InputError(f"{path} would be run as Python, so its name must end in .py.")
    return read_text(path)


def _place(text: str) -> str | None:
    places = [p for p in re.findall(r'File "(.+?)", line (\d+)', text) if p[0] in _files]
    return f"{places[-1][0]}, line {places[-1][1]}" if places else None


def blame(error: BaseException) -> str | None:
    """Return a sentence with the last line of a user's file that an error passed through."""
    # The text also holds the traceback of an error that was raised in a worker process.
    text = "".join(traceback.format_exception(error)).rstrip()
    if (place := _place(text)) is None:
        return None
    # The error's own words follow the last indented line, and may take several lines.
    last = text[text.rfind('\n  File "') :]
    words = next(line for line in last.splitlines() if line[:1].strip())
    return f"{place}: {words.rstrip('.')}."


def located(error: InputError) -> str:
    """Return an error's sentence, after the line of a user's file that caused it, if one did."""
    place = _place("".join(traceback.format_tb(error.__traceback__)))
    is_placed = any(str(error).startswith(f"{file}, line") for file in _files)
    return str(error) if place is None or is_placed else f"{place}: {error}"
