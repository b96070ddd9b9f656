"""Words that the OpenSees 3.8.0 executable runs on from, and words that it reads otherwise than Kingpost."""

import pytest
from pytest import approx

# A cantilever whose tip has a stiffness of 3 EI / L³ = 3 across it, and EA / L = 4 along it.
PARTS = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 2 0; fix 1 1 1 1; geomTransf Linear 1; timeSeries Linear 1
section Elastic 1 8 1 1; uniaxialMaterial Elastic 1 5"""
CANTILEVER = f"{PARTS}; element elasticBeamColumn 1 1 2 1 8 1 1"
TIP = "analyze; lrange [nodeDisp 2] 0 1"
SQUARE = "model basic -ndm 2 -ndf 2; node 1 0 0; node 2 1 0; node 3 1 1; node 4 0 1; nDMaterial ElasticIsotropic 1 9 0"


@pytest.mark.parametrize("comment", ["# tip", "#tip", "# 7 of 9", "# -mass here", "# -temp -foo 2,5"])
@pytest.mark.parametrize(
    ("line", "query", "expected"),
    [
        ("node 3 4 5", "nodeCoord 3", [4, 5]),
        ("node 3 4 5 -mass 1 2 3", "nodeMass 3", [1, 2, 3]),
        ("mass 2 1 2 3", "nodeMass 2", [1, 2, 3]),
        ("fix 2 0 1 1", "getFixedDOFs 2", [2, 3]),
        ("load 2 4 6 0", TIP, [1, 2]),
        ("element forceBeamColumn 2 1 2 4 1 1", f"load 2 8 6 0; {TIP}", [1, 1]),
    ],
)
def test_a_comment_with_no_semicolon_is_passed_over_with_one_warning(run, line, query, expected, comment):
    assert run(CANTILEVER, f"{line} {comment}", query) == approx(expected)
    assert run.err.count("warning") == run.err.count("needs a semicolon") == 1


def test_a_whole_option_in_such_a_comment_is_obeyed_as_in_opensees(run):
    assert run(CANTILEVER, "node 3 4 5 # -mass 1 2 3", "nodeMass 3") == [1, 2, 3]
    assert "obeys -mass" in run.err


def test_a_body_may_start_with_a_comment(run):
    assert run(CANTILEVER, "pattern Plain 1 1 {# dead\n load 2 4 6 0}", TIP) == approx([1, 2])
    assert run.err == ""


@pytest.mark.parametrize("option", ["mass", "- mass", '"-mass "', '" -mass"'])
def test_an_option_with_no_dash_or_a_stray_space_is_ignored_with_its_values(run, option):
    assert run(CANTILEVER, f"node 3 4 5 {option} 1 2 3", "concat [nodeCoord 3] [nodeMass 3]") == [4, 5, 0, 0, 0]
    assert run.err.count("warning") == run.err.count("Did you mean -mass?") == 1


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("pattern Plain 1 1 {load 2 9 9 9} {load 2 4 6 0}", [1, 2]),
        ("pattern Plain 1 1 Linear {load 2 4 6 0}", [1, 2]),
        ("pattern Plain 1 1 fact 2 {load 2 4 6 0}", [1, 2]),
        ("pattern Plain 1 1 {load 2 4 6 0; load 2 9 9}", [1, 2]),
        ("timeSeries Linear 2 factor 2; pattern Plain 1 2 {load 2 4 6 0}", [2, 4]),
        ("fix 2 1; load 2 4 6 0", [0, 2]),
        ("node 3 5 0 m; fix 3 1 1 1; load 2 4 6 0", [1, 2]),
        ("fix 9 1 1 1; load 2 4 6 0", [1, 2]),
        ("node 3 2 0; fix 3 1 1 1; element zeroLength 2 3 2 -mat 1 -dir 2 1; load 2 4 8 0", [1, 1]),
        ("element twoNodeLink 2 1 2 -mat 1 -dir 1 2; load 2 9 6 0", [1, 2]),
        ("element nonlinearBeamColumn 2 1 2 4 1 1 0.0; load 2 8 6 0", [1, 1]),
        ("element forceBeamColumn 2 1 2 1 Lobatto 1 4 0; load 2 8 6 0", [1, 1]),
        ("element elasticBeamColumn 2 1 2 1 8 1 1 -mass; load 2 8 6 0", [1, 1]),
    ],
)
def test_the_script_runs_on_as_in_the_executable_with_one_warning(run, script, expected):
    assert run(CANTILEVER, script, TIP) == approx(expected)
    assert run.err.count("warning") == 1


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("eleLoad -ele 1 -type -beamUniform -1 -globl", "Did you mean -global?"),
        ("eleLoad -ele 1 -type -beamUniform -1 global", "Did you mean -global?"),
        ("analyze 1 -adaptiv", "Did you mean -adaptive?"),
        ("fix 2 0 1 0 -angel 30", "Did you mean -angle?"),
        ("element truss 2 1 2 1 1 -alfa 1e-5", "Did you mean -alpha?"),
        ("responseSpectrumAnalysis 1 1 -combin CQC", "Did you mean -combine?"),
        ("node 3 4 height", "write $height"),
        ("set m 1; node 3 4 5 -mass 1 m 0", "write $m"),
        ("uniaxialMaterial Steel02 2 1 1 0.1 sharpness", "write $sharpness"),
        ("element zeroLength 2 1 2 -mat 1 1 -dir 1", "one -dir"),
    ],
)
def test_a_near_miss_of_an_own_option_and_what_cannot_be_right_still_stop(run, script, message):
    assert message in run.error(CANTILEVER, script)


def test_the_response_of_a_missing_element_is_empty(run):
    assert run(CANTILEVER, "llength [eleResponse 9 force]") == 0
    assert "element 9, which does not exist" in run.err


def test_each_range_of_a_region_adds_to_it(run):
    run(PARTS, "foreach n {1 2 3} {element truss $n 1 2 1 1}; region 1 -eleRange 1 1 -eleRange 3 3")
    assert run.session.context.domain.regions[1].elements == (1, 3)


def test_after_a_second_model_a_tag_may_be_given_once_more_or_still_be_used(run):
    second = "model basic -ndm 2; element elasticBeamColumn 2 1 2 1 8 1 1; geomTransf PDelta 1"
    loads = "timeSeries Linear 1 -factor 2; pattern Plain 1 1 {load 2 8 6 0}"
    assert run(CANTILEVER, second, loads, TIP) == approx([2, 2])
    assert "already exists" in run.error("geomTransf Linear 1")
    assert "already exists" in run.error("uniaxialMaterial Elastic 1 7")


def test_an_exported_model_keeps_the_things_whose_tags_were_given_again(run):
    run(CANTILEVER, "model basic -ndm 2; geomTransf PDelta 1; pattern Plain 1 1 {load 2 -2 6 0}")
    run("timeSeries Linear 1 -factor 5; export again.tcl")
    assert run("wipe; source again.tcl", TIP) == approx([-0.5, 2])


def test_steel02_that_hardens_at_its_full_modulus_is_elastic(run):
    run("uniaxialMaterial Steel02 1 4 200 1.0; testUniaxialMaterial 1")
    strains = [0.01, 0.1, -0.07, 0.03]
    assert [run(f"setStrain {strain}; getStress") for strain in strains] == approx([200 * e for e in strains])


@pytest.mark.parametrize(
    ("model", "differing", "agreeing"),
    [
        (PARTS, "element elasticBeamColumn 1 1 2 1 8 1 1 -rho 2", "element elasticBeamColumn 2 1 2 1 8 1 1 -rho 0"),
        (PARTS, "element dispBeamColumn 1 1 2 3 1 1 -cMass 0", "element dispBeamColumn 2 1 2 3 1 1 -cMass 1"),
        (
            PARTS,
            "element twoNodeLink 99 1 2 -mat 1 -dir 1 -doRayleigh 0",
            "for {set n 1} {$n < 50} {incr n} {element twoNodeLink $n 1 2 -mat 1 -dir 1 -doRayleigh 1}",
        ),
        (
            f"{PARTS}; node 3 0 0",
            "element zeroLength 1 1 3 -mat 1 -dir 1 -orient 1 0 0 0 1 0 -doRayleigh 1",
            "element zeroLength 2 1 3 -mat 1 -dir 2 -doRayleigh 1 -orient 1 0 0 0 -1 0",
        ),
        (CANTILEVER, "load 2 1 0 0 0", "load 2 1 0 0"),
        (CANTILEVER, "setNodeCoord 2 1 3", "node 3 1 1; setNodeCoord 3 1 3"),
        (CANTILEVER, "region 1 -node {1 2}", "region 2 -node {*}{1 2}"),
        (CANTILEVER, "rayleigh 1 0 0 0; region 1 -ele 1 -rayleigh 0 0 0 0", "region 2 -ele 1 -rayleigh 0 0 0 0"),
        (CANTILEVER, "remove sp 1", "remove sp 1 1"),
        (CANTILEVER, "loadConst -time 0 # hold", "loadConst -time 0 ;# hold"),
        (CANTILEVER, "algorithm ModifiedNewton -factorOnce", "algorithm ModifiedNewton -FactorOnce"),
        (PARTS, "beamIntegration CompositeSimpson 1 1 5", "beamIntegration CompositeSimpson 2 1 3"),
        (SQUARE, "element quad 1 1 2 3 4 1 PlaneStress 1 3", "element quad 2 1 2 3 4 1 PlaneStress 1 3 0 0 0"),
        (SQUARE, "element tri31 1 1 2 3 1 PlaneStress 1 3 0 0 0 0", "element tri31 2 1 2 3 1 PlaneStress 1 0"),
        (SQUARE, "element quad 1 4 3 2 1 1 PlaneStress 1", "element quad 2 1 2 3 4 1 PlaneStress 1"),
        ("model basic -ndm 3", "section Fiber 1 {}", "section Fiber 2 -GJ 1 {}"),
    ],
)
def test_only_the_words_that_opensees_reads_otherwise_get_a_note(run, model, differing, agreeing):
    run(model, agreeing)
    assert run.err == ""
    run(differing)
    assert run.err.count("note: ") == run.err.count(": OpenSees ") == 1


def test_a_patch_of_no_cells_adds_nothing(run):
    section = "section Fiber 2 {patch rect 1 0 1 -1 -1 1 1; fiber 0 0 2 1}; element trussSection 2 1 2 2"
    assert run(CANTILEVER, section, "load 2 9 6 0", TIP) == approx([1, 2])
