"""The models that `kingpost warm` runs. Between them they have every type, and the usual shapes of members."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from dsl.evaluation.closures import LONG_LISTING
from interpreter.commands.help.specimens import YIELDING, specimens

_STEPS = "analysis Static; analyze 1", "rayleigh 0.1 0.01 0.01 0.01; analysis Transient; analyze 1 0.01"
_METHODS = [
    "recorder Node -file rows -node 2 -dof 1 reaction; analysis Static; analyze 3",
    "algorithm Linear; analyze 3",
    "integrator LoadControl 0; analyze 90000; integrator LoadControl 1",
    "algorithm NewtonLineSearch; analyze 3",
    "algorithm KrylovNewton; integrator DisplacementControl 2 1 1e-4; analyze 3",
    "pattern UniformExcitation 2 1 -accel {Path -dt 0.1 -values {0 1 0}}",
    "pattern Plain 3 {Path -time {0 1} -values {0 1}} {}; pattern Plain 4 {Trig 0 1 1} {}",
    "setTime 0; eigen 1; modalDamping 0.05; algorithm Newton",
    *(f"integrator {rule}; {_STEPS[1]}" for rule in ("HHT 0.9", "CentralDifference", "ExplicitDifference")),
    "integrator NewmarkExplicit 0.5; analyze 1 1e-5",
]
_SECTION = """uniaxialMaterial Steel02 1 355e3 200e6 0.01; uniaxialMaterial Elastic 2 1e6
    section Fiber 1 -GJ 1e4 {patch rect 1 4 2 -0.1 -0.1 0.1 0.1}; section Aggregator 2 2 Vy %s -section 1"""
_COLUMNS = {
    2: f"""model basic -ndm 2; node 1 0 0; node 2 0 3 -mass 1 1 1; fix 1 1 1 1; geomTransf {{kind}} 1
    {_SECTION % ""}""",
    3: f"""model basic -ndm 3; node 1 0 0 0; node 2 0 3 0 -mass 1 1 1 0 0 0; fix 1 1 1 1 1 1 1
    geomTransf {{kind}} 1 0 0 1; {_SECTION % "2 Vz"}""",
}
_LOADS = {
    2: "load 2 1 0 0; eleLoad -ele 1 -type -beamUniform 1",
    3: "load 2 1 0 0 0 0 0; eleLoad -ele 1 -type -beamUniform 1 1",
}
# Too wide for a skyline.
_BLOCK = """model basic -ndm 3 -ndf 3; nDMaterial ElasticIsotropic 1 1 0.3 1
    block3D 15 15 15 1 1 stdBrick 1 {1 0 0 0 2 1 0 0 3 1 1 0 4 0 1 0 5 0 0 1 6 1 0 1 7 1 1 1 8 0 1 1}; fixZ 0 1 1 1"""


def _column(ndm: int, kind: str, element: str) -> str:
    return f"{_COLUMNS[ndm].replace('{kind}', kind)}\nelement {element}; pattern Plain 1 Linear {{{_LOADS[ndm]}}}"


def models() -> Iterator[tuple[str, list[str]]]:
    """Each with the analyses to run on it."""
    yield _column(2, "PDelta", "forceBeamColumn 1 1 2 5 1 1"), _METHODS
    for script in specimens().values():
        yield script.replace("{materials}", YIELDING), [*_STEPS]
    for ndm, kind in product(_COLUMNS, ("Linear", "PDelta", "Corotational")):
        for element in ("elasticBeamColumn 1 1 2 1 1 1" + " 1 1 1" * (ndm == 3) + " 1", "forceBeamColumn 1 1 2 5 1 1"):
            yield _column(ndm, kind, element), [*_STEPS]
    for ndm, name, section, stations in product(_COLUMNS, ("force", "disp"), (1, 2), range(2, 11)):
        yield _column(ndm, "Linear", f"{name}BeamColumn 1 1 2 {stations} {section} 1"), [_STEPS[0]]
    for (ndm, ndf), name in product(((1, 1), (2, 2), (2, 3), (3, 3), (3, 6)), ("truss", "corotTruss", "zeroLength")):
        words = "-mat 1 -dir 1" if name == "zeroLength" else "1 1"
        nodes = f"node 1{' 0' * ndm}; node 2 {int(name != 'zeroLength')}{' 0' * (ndm - 1)} -mass{' 1' * ndf}"
        yield f"model basic -ndm {ndm} -ndf {ndf}; {nodes}; {YIELDING}\nelement {name} 1 1 2 {words}", [*_STEPS]
    yield _BLOCK, [_STEPS[0], "eigen 4"]
    nodes = "".join(f"node {n} {n}.0 0.0\n" for n in range(1, LONG_LISTING // 15))
    yield f"{nodes}element truss 1 1 2 -E 1 -A 1", []
