"""scipy's BLAS and LAPACK without the rest of scipy.linalg, which takes as long to load as a large model to factor."""

import sys
from contextlib import suppress
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

import scipy


def _compiled_module(name: str) -> Any:
    """The module behind scipy.linalg.blas or .lapack. It is private to scipy, so it may move or need its package."""
    spec = PathFinder.find_spec(f"scipy.linalg._f{name}", [str(Path(scipy.__file__).with_name("linalg"))])
    if spec is None or spec.loader is None:
        raise ImportError(f"scipy.linalg has no _f{name}")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _library(name: str, routine: str) -> Any:
    """The private module if it loads and has that routine, and otherwise the public one."""
    if "scipy.linalg" not in sys.modules:
        with suppress(ImportError):
            if hasattr(module := _compiled_module(name), routine):
                return module
    return import_module(f"scipy.linalg.{name}")


blas, lapack = _library("blas", "dgemm"), _library("lapack", "dpotrf")
