"""Curves of straight lines between points of strain and stress."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from dsl.errors import TclError


def check_increasing(tag: int, strains: Sequence[float], remedy: str) -> None:
    for before, after in pairwise(strains):
        if after <= before:
            raise TclError(
                f"uniaxialMaterial {tag}: the strains must increase, but {after:g} follows {before:g}", remedy
            )


def slopes_between(strains: Iterable[float], stresses: Iterable[float]) -> list[float]:
    return [(s1 - s0) / (e1 - e0) for (e0, s0), (e1, s1) in pairwise(zip(strains, stresses, strict=True))]
