"""Kernels are plain functions too, so these run them without compiling."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from interpreter.elements.frame.transformations.triads import midway, turned

vectors = st.tuples(*[st.floats(-1, 1)] * 3).map(np.array)


def triad(rotation):
    return Rotation.from_rotvec(rotation).as_matrix().T


@given(vectors, vectors, st.sampled_from([0, 1e-9, 1, 10]))
def test_triad_turns_by_any_rotation(start, axis, scale):
    expected = Rotation.from_rotvec(scale * axis).apply(triad(start))
    assert np.array(turned(triad(start), scale * axis)) == approx(expected, abs=1e-13)


@given(vectors, st.floats(-2, 2))
def test_midway_triad_is_turned_by_half_the_tangent_scaled_vector(start, angle):
    axis, first = np.array([2, -1, 2]) / 3, triad(start)
    second = Rotation.from_rotvec(angle * axis).apply(first)
    expected = Rotation.from_rotvec(2 * math.atan(math.tan(angle / 2) / 2) * axis).apply(first)
    assert np.array(midway(first, second)) == approx(expected, abs=1e-13)
