"""Materials to wrap, and a model to try the wrappers in."""

PARTS = """
model basic -ndm 1 -ndf 1
uniaxialMaterial Steel01 1 10 10 0.1
uniaxialMaterial Elastic 2 5
uniaxialMaterial ElasticPP 3 10 0.8
"""
# Springs added between these nodes all follow the time.
RIG = """
node 1 0; node 2 0; fix 1 1
uniaxialMaterial Elastic 99 1; element zeroLength 99 1 2 -mat 99 -dir 1
timeSeries Linear 1; pattern Plain 1 1 {sp 2 1 1}
constraints Transformation; algorithm Newton; test NormDispIncr 1e-12 20; analysis Static
proc move {step} {integrator LoadControl $step; analyze 1}
proc spring {tag material} {element zeroLength $tag 1 2 -mat $material -dir 1}
"""


def stresses_at(run, strains):
    run("testUniaxialMaterial 9")
    return [run(f"setStrain {strain}", "getStress") for strain in strains]
