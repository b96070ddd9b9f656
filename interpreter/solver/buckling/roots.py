"""The least positive roots λ of (K + λ G) x = 0, for sparse symmetric matrices with K positive definite.

Slender members in tension give tiny negative roots, which would swamp the wanted ones. So the problem is shifted to
half the first root of compression alone, which is below every positive root: K x = θ (K + shift G) x.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh, splu

from interpreter.arrays import Floats
from interpreter.errors import ModelError

_DENSE_LIMIT = 500
# θ = λ / (λ - shift), and is 1 for a shape that the axial forces do no work on.
_FINITE = 1e-10


def least_modes(stiffness: Any, geometric: Any, compressive: Any, count: int) -> Floats:
    """The vectors of up to `count` roots, as columns. `compressive` is G without the members in tension.

    Raises LinAlgError if K is not positive definite.
    """
    size, diagonal = stiffness.shape[0], stiffness.diagonal()
    if not (diagonal > 0).all():
        raise linalg.LinAlgError
    if not compressive.count_nonzero():
        return np.zeros((size, 0))
    scale = sparse.diags_array(diagonal**-0.5)
    K, G, compressive = (scale @ matrix @ scale for matrix in (stiffness, geometric, compressive))
    if size <= max(_DENSE_LIMIT, 5 * count):
        values, vectors = _dense(K.toarray(), G.toarray(), compressive.toarray())
    else:
        try:
            values, vectors = _sparse(K, G, compressive, count)
        except ArpackError:
            raise ModelError("the buckling factors did not converge", "Ask for fewer of them.") from None
    order = np.argsort(-values)[:count]
    order = order[values[order] > _FINITE]
    return np.asarray(scale @ vectors[:, order])


def _dense(K: Floats, G: Floats, compressive: Floats) -> tuple[Floats, Floats]:
    """Each θ - 1, and the vectors."""
    shift = 0.5 / linalg.eigvalsh(-compressive, K)[-1]
    values, vectors = linalg.eigh(-shift * G, K + shift * G)
    return values, vectors


def _inverse(matrix: Any) -> Any:
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except RuntimeError:
        raise linalg.LinAlgError from None
    if (factors.perm_r != factors.perm_c).any() or (factors.U.diagonal() <= 0).any():
        raise linalg.LinAlgError
    return LinearOperator(matrix.shape, factors.solve, dtype=float)


def _sparse(K: Any, G: Any, compressive: Any, count: int) -> tuple[Floats, Floats]:
    size, random = K.shape[0], np.random.default_rng(0)

    def greatest(matrix: Any, metric: Any, inverse: Any, wanted: int, tolerance: float) -> tuple[Floats, Floats]:
        options = {"v0": random.standard_normal(size), "ncv": max(2 * wanted + 1, 40), "maxiter": 1000}
        values, vectors = eigsh(matrix, wanted, metric, which="LA", Minv=inverse, tol=tolerance, **options)
        return values, vectors

    shift = 0.5 / float(greatest(-compressive, K, _inverse(K), 1, 1e-2)[0][0])
    metric = K + shift * G
    inverse = _inverse(metric)
    # θ itself is sought, since ARPACK cannot converge to a zero. Products with G keep more digits than those with K.
    work = -shift * G
    found, vectors = np.zeros(0), np.zeros((size, 0))

    def deflated(x: Floats) -> Floats:
        return np.asarray(work @ x + metric @ (x - vectors @ (found * (vectors.T @ (metric @ x)))))

    # Lanczos can miss copies of a repeated root, as of like columns. So look again, without those found.
    while True:
        values, more = greatest(LinearOperator(K.shape, deflated, dtype=float), metric, inverse, count, 1e-10)
        values = (more * (work @ more)).sum(axis=0) * (values - 1 > _FINITE)
        bar = max(np.sort(found)[-count] * (1 + 1e-7), _FINITE) if len(found) >= count else _FINITE
        new = values > bar
        if not new.any():
            return found, vectors
        found, vectors = np.concatenate([found, values[new]]), np.hstack([vectors, more[:, new]])
        if count == 1:
            return found, vectors
