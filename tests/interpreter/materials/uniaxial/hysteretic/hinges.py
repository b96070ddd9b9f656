"""What Bilin and IMKBilin have in common."""

import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import respond, start


class Hinge:
    """A test class derived from this one runs its tests on its `material`.

    That yields at (1, 10), has a cap at (5, 12) and a residual of 3 from 12.5, and breaks at 30.
    """

    material = ""

    @pytest.mark.parametrize("sign", [1, -1])
    def test_a_push_follows_the_envelope_to_fracture(self, run, sign):
        start(run, self.material)
        found = [sign * respond(run, sign * strain)[0] for strain in (0.5, 3, 5, 10, 20, 31)]
        assert found == approx([5, 11, 12, 6, 3, 0])

    def test_a_spring_is_pushed_past_its_cap(self, run):
        start(run, self.material)
        run("""
            node 1 0; node 2 0; fix 1 1; element zeroLength 1 1 2 -mat 1 -dir 1
            pattern Plain 1 Linear {load 2 1}
            test NormUnbalance 1e-9 20; algorithm Newton; integrator DisplacementControl 2 1 0.3; analysis Static
        """)
        assert run("list [analyze 30] [getTime]") == approx([0, 12 - 1.2 * (9 - 5)])
