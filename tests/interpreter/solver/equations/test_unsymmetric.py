"""Chains of an element that resists the difference d of its nodes' displacements with k d, for any 2 × 2 matrix k."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import interpreter
from interpreter.compiled.operations import product
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch

TRIANGULAR = np.array([[2.0, 1], [0, 2]])
NEARLY_SYMMETRIC = np.array([[2.0, 1.02], [0.98, 3]])
# As that of sliding friction, its symmetric part is indefinite, though both eigenvalues are positive.
SLIDING = np.array([[1.0, 9], [0, 4]])
LOAD, MASS = np.array([3.0, 4]), np.diag([1.0, 2])
# The number of nodes, whether a hub makes the band wide, and the storage that this calls for.
SMALL = [(1, False, "dense"), (251, False, "skyline"), (400, True, "sparse")]
LARGE = [(10_000, False, "skyline"), (10_000, True, "sparse")]
each_storage = pytest.mark.parametrize(("count", "hub", "storage"), SMALL)
each_size = pytest.mark.parametrize(("count", "hub", "storage"), SMALL + LARGE)


@dataclass(slots=True, eq=False)
class Coupler(Element):
    k: np.ndarray
    linear: bool

    type_name = "coupler"

    def batch_type(self):
        return CouplerBatch


class CouplerBatch(Batch):
    symmetric = False

    @property
    def linear(self):
        return self.elements[0].linear

    def initial_stiffness(self):
        return np.kron([[1.0, -1], [-1, 1]], np.array([each.k for each in self.elements]))

    def update_operations(self, dt):
        return [product(self.forces, self.initial_stiffness(), self.displacements)]

    def deformation_modes(self):
        return np.tile(np.kron([-1.0, 1], np.eye(2)), (len(self.elements), 1, 1))


def couple(run, first, second, k, linear=True):
    domain = run.session.context.domain
    nodes = domain.nodes[first], domain.nodes[second]
    domain.add_element(Coupler(len(domain.elements) + 1, nodes, nodes[0].directions, np.array(k, dtype=float), linear))


def build(run, k, count, hub, linear=True):
    """Node `count` has the stiffness k to the ground, through a chain of all the nodes or through their hub."""
    run(f"wipe; model basic -ndm 2 -ndf 2; for {{set n 0}} {{$n <= {count}}} {{incr n}} {{node $n $n 0}}; fix 0 1 1")
    for n in range(1, count + 1):
        couple(run, min(n - 1, 1) if hub else n - 1, n, k * (2 if hub else count), linear)
    run(f"mass {count} 1 2; pattern Plain 1 Linear {{load {count} 3 4}}; test NormUnbalance 1e-5 2")


def storage_of(run):
    return run.session.context.state.system.storage.name


def in_time(run, steps, dt):
    assert run(f"integrator Newmark 0.5 0.25; analysis Transient; analyze {steps} {dt}") == 0


def by_newmark(k, damping, steps, dt):
    u, v, a = np.zeros((3, 2))
    for step in range(1, steps + 1):
        u, v = u + dt * v + dt**2 / 4 * a, v + dt / 2 * a
        a = np.linalg.solve(MASS + dt / 2 * damping + dt**2 / 4 * k, step * dt * LOAD - damping @ v - k @ u)
        u, v = u + dt**2 / 4 * a, v + dt / 2 * a
    return u


@each_size
@pytest.mark.parametrize("linear", [True, False])
def test_one_solution_gives_the_closed_form(run, count, hub, storage, linear):
    build(run, TRIANGULAR, count, hub, linear)
    run("algorithm Linear; integrator LoadControl 0.5; analysis Static; analyze 2")
    assert run(f"nodeDisp {count}") == approx([0.5, 2], rel=1e-7)
    assert storage_of(run) == storage and "warning" not in run.err


@each_size
def test_a_growing_load_gives_the_closed_form_of_the_trapezoidal_rule(run, count, hub, storage):
    build(run, TRIANGULAR, count, hub)
    in_time(run, 8, 0.25)
    squares, modes = np.linalg.eig(np.linalg.solve(MASS, TRIANGULAR))
    growth = 2 - np.sin(16 * np.arctan(np.sqrt(squares) / 8)) / np.sqrt(squares)
    assert run(f"nodeDisp {count}") == approx(modes @ (growth * np.linalg.solve(modes, [0.5, 2])), rel=1e-7)


@each_size
@pytest.mark.parametrize("tie", ["equalDOF {0} 20001 1 2", "equationConstraint 20001 1 1 {0} 1 -1 {0} 2 -2"])
def test_ties_keep_the_matrix_the_right_way_round(run, count, hub, storage, tie):
    build(run, TRIANGULAR, count, hub)
    is_equal = tie.startswith("equalDOF")
    run(f"node 20001 {count} 0; fix 20001 0 {int(not is_equal)}", tie.format(count))
    couple(run, 0, 20001, SLIDING)
    follows = np.eye(2) if is_equal else np.array([[1, 2], [0, 0]])
    k = TRIANGULAR + follows.T @ SLIDING @ follows
    run("constraints Transformation; algorithm Linear")
    in_time(run, 3, 0.25)
    assert run(f"nodeDisp {count}") == approx(by_newmark(k, 0 * k, 3, 0.25), rel=1e-7)
    run("reset; wipeAnalysis; algorithm Linear; integrator LoadControl 1; analysis Static; analyze 1")
    assert run(f"nodeDisp {count}") == approx(np.linalg.solve(k, LOAD), rel=1e-7)


@each_storage
@pytest.mark.parametrize("factors", ["0.1 0 0", "0 0.1 0", "0 0 0.1"])
@pytest.mark.parametrize("k", [NEARLY_SYMMETRIC, SLIDING])
def test_rayleigh_damping_takes_the_whole_stiffness(run, count, hub, storage, factors, k):
    build(run, k, count, hub, linear=False)
    run(f"rayleigh 0.3 {factors}; algorithm Linear")
    in_time(run, 5, 0.25)
    assert run(f"nodeDisp {count}") == approx(by_newmark(k, 0.3 * MASS + 0.1 * k, 5, 0.25), rel=1e-9)


def test_modal_damping_needs_no_iteration(run):
    build(run, TRIANGULAR, 1, False)
    squares = np.array(run("eigen 2"))
    momenta = np.array([run(f"nodeEigenvector 1 {mode}") for mode in (1, 2)]) @ MASS
    run("modalDamping 0.3 0.3; algorithm Linear")
    in_time(run, 5, 0.25)
    damping = momenta.T * 0.6 * np.sqrt(squares) @ momenta
    assert run("nodeDisp 1") == approx(by_newmark(TRIANGULAR, damping, 5, 0.25), rel=1e-10)


@given(seed=st.integers(0, 10**6), skew=st.sampled_from([0, 0.01, 0.3, 30]), sign=st.sampled_from([1, -1]))
def test_every_storage_solves_a_random_network_as_lapack_does(run, seed, skew, sign):
    random, count = np.random.default_rng(seed), 12
    pairs = [*((n - 1, n) for n in range(1, count + 1)), *(random.choice(count, 2, replace=False) for _ in range(9))]
    matrices = np.eye(2) + skew * random.standard_normal((len(pairs), 2, 2))
    matrices[-1] *= sign
    whole = np.zeros((count + 1, 2, count + 1, 2))
    for (i, j), k in zip(pairs, matrices, strict=True):
        whole[[i, j, i, j], :, [i, j, j, i]] += [k, k, -k, -k]
    loads = np.append(np.zeros(2 * count - 2), LOAD)
    expected = np.linalg.solve(whole[1:, :, 1:].reshape(2 * count, -1), loads)
    with pytest.MonkeyPatch.context() as patch:
        for storage, limit in (
            ("dense", None),
            ("skyline", "equations.system.NUMPY_LIMIT"),
            ("sparse", "linalg.skyline._MOST_HEIGHT"),
            ("sparse", "linalg.pivoting.NUMPY_LIMIT"),
        ):
            if limit:
                patch.setattr(f"interpreter.solver.{limit}", 0)
            run(f"wipe; model basic -ndm 2 -ndf 2; for {{set n 0}} {{$n <= {count}}} {{incr n}} {{node $n $n 0}}")
            for (i, j), k in zip(pairs, matrices, strict=True):
                couple(run, int(i), int(j), k)
            run(f"fix 0 1 1; pattern Plain 1 Linear {{load {count} 3 4}}; algorithm Linear; analysis Static; analyze 1")
            assert run("concat {*}[lmap n [getNodeTags] {nodeDisp $n}]")[2:] == approx(expected, rel=1e-8, abs=1e-9)
            assert storage_of(run) == storage


@each_storage
@pytest.mark.parametrize("k", [[[0, 2], [-1, 0]], [[1e-14, 1], [-1, 1]]])
def test_a_zero_or_tiny_diagonal_is_pivoted_past(run, count, hub, storage, k):
    build(run, TRIANGULAR, count, hub)
    run("node 20001 0 1; load 20001 3 4")
    couple(run, 0, 20001, k)
    assert run("algorithm Linear; analysis Static; analyze 1; nodeDisp 20001") == approx(np.linalg.solve(k, LOAD))


@pytest.mark.parametrize("algorithm", ["KrylovNewton", "Broyden", "BFGS", "SecantNewton", "NewtonLineSearch"])
@pytest.mark.parametrize(("count", "hub", "storage"), SMALL[:2])
def test_other_algorithms_reach_the_load_factor_of_a_displacement(run, count, hub, storage, algorithm):
    build(run, SLIDING, count, hub, linear=False)
    run(f"algorithm {algorithm}; integrator DisplacementControl {count} 1 -1.5; analysis Static")
    assert run("analyze 2; getTime") == approx(0.5)


TURN = np.array([[0.8, -0.6], [0.6, 0.8]]) @ [[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]]


@each_storage
@pytest.mark.parametrize(
    "matrices",
    [
        [[[0, 0.3], [0, 1]]],
        [TURN @ [[0, 0.3], [0, 1]] @ TURN.T],
        # Both strain as the node moves, and neither can push in the first direction.
        [TURN @ [[0, 0], [0.3, 1]] @ TURN.T, TURN @ [[0, 0], [0, 0.7]] @ TURN.T],
    ],
    ids=["sliding", "sliding askew", "no force askew"],
)
def test_a_mechanism_is_named(run, count, hub, storage, matrices):
    build(run, TRIANGULAR, count, hub)
    run("node 20001 0 1; node 20002 0 2")
    couple(run, 0, 20002, [[0, 2], [-1, 0]])
    for k in matrices:
        couple(run, 0, 20001, k)
    report = run.error("analyze")
    assert "mechanism" in report and "node 20001" in report and "node 20002" not in report


@each_storage
@pytest.mark.parametrize(
    ("k", "is_stable"),
    [(SLIDING, True), ([[1, 2e3], [-2e3, 1]], True), ([[1, 9], [1, 4]], False), ([[-1, 0.1], [0, -1]], False)],
)
def test_only_an_unstable_equilibrium_is_called_so(run, count, hub, storage, k, is_stable):
    build(run, np.array(k, dtype=float), count, hub, linear=False)
    assert run("test NormUnbalance 1e-4 9; analysis Static; analyze 2") == 0
    assert ("unstable" not in run.err) == is_stable


def test_matrices_are_shown_the_right_way_round(run):
    build(run, TRIANGULAR, 1, False)
    assert run("stiffness") == approx(TRIANGULAR)
    assert run("printA -ret") == approx([2, 0, 1, 2])
    assert run("flexibility") == approx(np.array([[0.5, -0.25], [0, 0.5]]))
    build(run, TRIANGULAR, 3, False)
    assert run("condense {3 1} {3 2}") == approx(TRIANGULAR)


@each_storage
def test_modes_are_those_of_the_whole_matrix(run, count, hub, storage):
    build(run, SLIDING, count, hub)
    assert run("eigen 2") == approx([1, 2])
    assert run(f"nodeEigenvector {count} 2") == approx(np.array([9, 1]) / 83**0.5)
    assert "modes 1 and 2 are not orthogonal" in run.err


def test_modes_of_many_masses_are_those_of_the_whole_matrix(run):
    build(run, TRIANGULAR, 200, False)
    run("for {set n 1} {$n <= 200} {incr n} {mass $n 1 2}")
    chain = 200 * 4 * np.sin(np.array([1, 3]) * np.pi / 802) ** 2
    assert run("eigen 4") == approx(np.outer(chain, [1, 2]).ravel())
    assert run("nodeEigenvector 200 2 2") == approx(0, abs=1e-9)


def test_modes_of_the_stiffness_alone(run):
    build(run, SLIDING, 1, False)
    assert run("eigen -standard 2") == approx([1, 4])


def test_a_complex_pair_gives_its_real_part_and_a_warning(run):
    build(run, MASS @ [[3, 4], [-4, 3]], 1, False)
    assert run("eigen 2") == approx([3, 3])
    assert "eigenvalue 1 is complex, 3 ± 4i" in run.err


def test_a_repeated_eigenvalue_with_one_shape_gets_a_warning(run):
    build(run, MASS @ TRIANGULAR, 1, False)
    assert run("eigen 2") == approx([2, 2]) and "not orthogonal" in run.err


@pytest.mark.parametrize("gap", [0, 1e-5, 4e-5, 1e-4])
def test_a_slight_skew_leaves_close_modes_orthogonal(run, gap):
    build(run, MASS @ [[1, 1e-5], [-1e-5, 1 + gap]], 1, False)
    assert run("eigen 2") == approx(np.sort(np.roots([1, -2 - gap, 1 + gap + 1e-10]).real), rel=1e-9)
    shapes = np.array([run(f"nodeEigenvector 1 {mode}") for mode in (1, 2)])
    assert shapes @ MASS @ shapes.T == approx(np.eye(2), abs=1e-9) and "warning" not in run.err


def test_small_unsymmetric_model_loads_no_scipy():
    program = """
import sys
from interpreter import Session
Session().run('''model basic -ndm 2; node 1 0 0; node 2 2 0 -mass 1 1 1; fix 1 1 1 1; uniaxialMaterial Elastic 1 99
element twoNodeLink 1 1 2 -mat 1 1 1 -dir 1 2 3 -pDelta 0.2 0.5; load 2 -4 1 0; analyze; eigen 2''')
print("scipy" in sys.modules)
"""
    root = Path(interpreter.__file__).parents[1]
    done = subprocess.run([sys.executable, "-c", program], cwd=root, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "False"
