"""Random space frames against the textbook's cubic elements, many to a member, which share no code with the product."""

from itertools import combinations

import numpy as np
import pytest
from scipy.sparse import csc_array
from scipy.sparse.linalg import eigsh, spsolve

E, G, A, J = 1000.0, 400.0, 50.0, 2.0


def cubic_element(h, iy, iz):
    """The local stiffness, and the geometric stiffness for a unit tension at each end."""
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / h**3
    at_i = np.array([[36, 0, -36, 6], [0, 6, 0, -1], [-36, 0, 36, -6], [6, -1, -6, 2]]) / (60 * h)
    at_j = np.array([[36, 6, -36, 0], [6, 2, -6, -1], [-36, -6, 36, 0], [0, -1, 0, 6]]) / (60 * h)
    matrices = np.zeros((3, 12, 12))
    for dofs, rigidity in (([0, 6], E * A), ([3, 9], G * J)):
        matrices[0][np.ix_(dofs, dofs)] = rigidity / h * np.array([[1, -1], [-1, 1]])
    for dofs, inertia, arm in (([1, 5, 7, 11], iz, h), ([2, 4, 8, 10], iy, -h)):
        for matrix, part in zip(matrices, (E * inertia * bending, at_i, at_j), strict=True):
            matrix[np.ix_(dofs, dofs)] = part * np.outer([1, arm, 1, arm], [1, arm, 1, arm])
    return matrices


def textbook_factors(points, members, forces, count, division):
    """The first two points are fixed. Each member is (i, j, Iy, Iz, load along it)."""
    size = 6 * (len(points) + len(members) * (division - 1))
    stiffness, geometric, loads, parts = np.zeros((size, size)), np.zeros((size, size)), np.zeros(size), []
    loads[: forces.size] = forces.ravel()
    for number, (i, j, iy, iz, along) in enumerate(members):
        h = np.linalg.norm(points[j] - points[i]) / division
        x = (points[j] - points[i]) / (h * division)
        y = np.cross([0, 0, 1], x) / np.hypot(x[0], x[1])
        turn = np.kron(np.eye(4), [x, y, np.cross(x, y)])
        matrices = turn.T @ cubic_element(h, iy, iz) @ turn
        chain = np.array([i, *(len(points) + number * (division - 1) + np.arange(division - 1)), j])
        for part in range(division):
            dofs = (6 * chain[part : part + 2, None] + np.arange(6)).ravel()
            stiffness[np.ix_(dofs, dofs)] += matrices[0]
            loads[dofs] += along * h / 2 * (turn[0] + turn[6])
            parts.append((dofs, E * A / h * (turn[6] - turn[0]), along * h / 2, matrices))
    free = csc_array(stiffness[12:, 12:])
    moved = np.r_[np.zeros(12), spsolve(free, loads[12:])]
    for dofs, stretching, change, (_, at_i, at_j) in parts:
        mean = stretching @ moved[dofs]
        geometric[np.ix_(dofs, dofs)] += (mean + change) * at_i + (mean - change) * at_j
    return np.sort(1 / eigsh(-csc_array(geometric[12:, 12:]), count, free, which="LA", v0=np.ones(size - 12))[0])


@pytest.mark.parametrize("seed", range(6))
def test_one_element_a_member_matches_a_fine_mesh(run, seed):
    random = np.random.default_rng(seed)
    points, forces = random.uniform(0, 10, (4, 3)), random.normal(size=(4, 6))
    members = [(i, j, *random.uniform(1, 4, 2), random.normal() / 3) for i, j in combinations(range(4), 2) if j > 1]
    script = ["model basic -ndm 3 -ndf 6"]
    for tag, (point, force) in enumerate(zip(points, forces, strict=True)):
        script.append(f"node {tag} {' '.join(map(str, point))}; load {tag} {' '.join(map(str, force))}")
    for tag, (i, j, iy, iz, along) in enumerate(members):
        script.append(f"element frame {tag} {i} {j} -E {E} -G {G} -A {A} -J {J} -Iy {iy} -Iz {iz}")
        script.append(f"eleLoad -ele {tag} -type -beamUniform 0 0 {along}")
    factors = run("\n".join(script), "fix 0 1 1 1 1 1 1; fix 1 1 1 1 1 1 1; buckling 2")
    # The error of cubic elements falls as the fourth power of their length.
    coarse, fine = (textbook_factors(points, members, forces, 2, division) for division in (32, 64))
    assert factors == pytest.approx(fine + (fine - coarse) / 15, rel=1e-5)
