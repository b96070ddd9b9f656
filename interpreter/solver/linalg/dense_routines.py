"""scipy's BLAS and LAPACK without the rest of scipy.linalg, which takes as long to load as a large model to factor."""

import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from typing import Any

import scipy


def _library(name: str) -> Any:
    """The compiled module behind scipy.linalg.blas or .lapack; or that itself, if scipy is laid out otherwise."""
    private = f"scipy.linalg._f{name}"
    spec = PathFinder.find_spec(private, [str(Path(scipy.__file__).with_name("linalg"))])
    if "scipy.linalg" in sys.modules or spec is None or spec.loader is None:
        return import_module(f"scipy.linalg.{name}")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


blas, lapack = _library("blas"), _library("lapack")
