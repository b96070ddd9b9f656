from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, recorded, refusal, respond, start


class TestRecorded(RecordedLaw):
    histories = recorded("Concrete02")


def test_concrete02_that_crushes_to_nothing_is_elastic_before_it_cracks(run):
    start(run, "Concrete02 1 -30 -0.002 0 -0.006 0 3 1500")
    assert respond(run, 5e-5) == approx([1.5, 30000])


def test_an_impossible_material_is_refused(run):
    assert "not 0" in refusal(run, "Concrete02 1 0 -0.002 -6 -0.006")
