import math

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from interpreter.materials.nd.base import THREE_DIMENSIONAL
from interpreter.materials.nd.drucker_prager import DruckerPrager
from tests.interpreter.materials.nd.test_formulations import Points, path, seeds
from tests.interpreter.materials.nd.test_j2_plasticity import load, square

K, G, STRENGTH, RHO = 1000.0, 600.0, 3.0, 0.2
RADIUS = math.sqrt(2 / 3) * STRENGTH


def rock(rho=RHO, rhoBar=0.1, Kinf=0.0, delta2=0.0, H=0.0, theta=1.0):
    return Points(THREE_DIMENSIONAL, DruckerPrager(K, G, STRENGTH, rho, rhoBar, Kinf, 0.0, 40.0, delta2, H, theta))


def test_its_strength_in_shear_grows_with_pressure():
    stress = rock(rhoBar=0.0).stress_at([-0.01, -0.01, -0.01, 0.1, 0, 0])[0]
    assert stress == approx([-30, -30, -30, (RADIUS + RHO * 90) / math.sqrt(2), 0, 0])


@pytest.mark.parametrize("shear", [0, 0.002])
def test_a_long_step_of_tension_ends_at_the_apex(shear):
    assert rock().stress_at([0.01, 0.01, 0.01, shear, 0, 0])[0] == approx([RADIUS / RHO / 3] * 3 + [0] * 3)


@pytest.mark.parametrize("steps", [1, 20])
@pytest.mark.parametrize("theta", [0, 0.5, 1])
def test_a_first_loading_hardens_alike_for_any_theta(theta, steps):
    flow = (math.sqrt(2) * G * 0.02 - RADIUS) / (2 * G + 2 / 3 * 100)
    strains = np.linspace(0, [0, 0, 0, 0.02, 0, 0], steps + 1)
    stress = rock(0.0, 0.0, H=100.0, theta=theta).follow(strains)[0, 3]
    assert stress == approx((RADIUS + 2 / 3 * 100 * flow) / math.sqrt(2))


@given(seed=seeds)
def test_the_tangent_is_the_slope_of_the_stress_on_the_cone_and_the_cutoff(seed):
    points, step = rock(Kinf=2.0, delta2=20.0, H=100.0, theta=0.4), 1e-8
    *past, strain = path(seed, THREE_DIMENSIONAL)
    points.follow(past)
    slopes = [(points.stress_at(strain + d) - points.stress_at(strain - d))[0] / (2 * step) for d in step * np.eye(6)]
    points.stress_at(strain)
    assert points.batch.tangent[0] == approx(np.transpose(slopes), abs=1e-5 * K)


@pytest.mark.parametrize("pull, shear, i1, norm", [(1.01, 2e-4, 0.7575, 5.9394), (2.0, 1e-5, 0.9879, 0.2957)])
def test_a_short_step_past_the_cutoff_ends_where_opensees_does(pull, shear, i1, norm):
    """The values are the executable's, with I1 as a share of the cutoff."""
    cutoff = math.sqrt(2 / 3) * 30 / 0.12
    points = Points(THREE_DIMENSIONAL, DruckerPrager(45e3, 21e3, 30.0, 0.12, 0.04, 0.0, 0.0, 0.0, 0.0, 2500.0, 1.0))
    stress = points.stress_at([pull * cutoff / 9 / 45e3] * 3 + [shear, 0, 0])[0]
    assert (stress[:3].sum() / cutoff, math.sqrt(2) * stress[3]) == approx((i1, norm), abs=2e-3)


def test_friction_makes_the_tangent_unsymmetric():
    assert rock(0.0, 0.0).batch.symmetric and not rock().batch.symmetric and not rock(rhoBar=RHO).batch.symmetric


def test_it_says_where_opensees_differs(run):
    run(square("DruckerPrager 1 1000 600 3 0.2 0.1 0 0 0 0 100 0.5", "PlaneStrain"), load(0.1, 1))
    assert "passes its cutoff in tension" in run.err and "moves the yield surface away" in run.err


def test_a_load_past_its_strength_fails(run):
    assert run(square("DruckerPrager 1 1000 600 3 0.2 0.1 0 0 0 0 0 1", "PlaneStrain"), load(5, 1)) < 0


def test_theta_is_a_share(run):
    assert "theta must be from 0 to 1" in run.error("nDMaterial DruckerPrager 1 1000 600 3 0.2 0.1 0 0 0 0 0 2")
