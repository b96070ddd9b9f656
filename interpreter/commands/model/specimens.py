"""Testing a material on its own."""

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.materials import with_parts
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.materials.uniaxial.specimen import Specimen


def _specimen(context: Context) -> Specimen:
    specimen = context.kept.get("specimen")
    if not isinstance(specimen, Specimen):
        raise TclError("no material is under test", "Choose one with: testUniaxialMaterial tag")
    return specimen


def specimen_of(context: Context, material: Uniaxial) -> Specimen:
    for part in with_parts([material]):
        for difference in (*part.differences(), *part.differences_in_cycles()):
            context.differs(difference, f"material {part.tag}", part.defined_at)
    return Specimen(material)


@command("testUniaxialMaterial", example="testUniaxialMaterial 1")
def test_material(context: Context, material: Uniaxial) -> None:
    """Start a test of a material, on a new specimen with no strain. `setStrain` then strains the specimen."""
    context.kept["specimen"] = specimen_of(context, material)


@command("setStrain", example="testUniaxialMaterial 1; setStrain 0.001")
def set_strain(context: Context, strain: float, rate: float = 0.0) -> None:
    """Give a strain to the specimen of `testUniaxialMaterial`, and commit the new state."""
    _specimen(context).strain_to(strain, rate)


@command("setTrialStrain", example="testUniaxialMaterial 1; setTrialStrain 0.001")
def set_trial_strain(context: Context, strain: float, rate: float = 0.0) -> None:
    """Give a trial strain to the specimen of `testUniaxialMaterial`, as an iteration does.

    The state is not committed, so the next strain starts again from the last committed state.
    """
    _specimen(context).strain_to(strain, rate, commit=False)


@command("getStrain", example="testUniaxialMaterial 1; getStrain")
def get_strain(context: Context) -> float:
    """Return the strain of the specimen of `testUniaxialMaterial`."""
    return _specimen(context).strain


@command("getStress", example="testUniaxialMaterial 1; getStress")
def get_stress(context: Context) -> float:
    """Return the stress of the specimen of `testUniaxialMaterial`."""
    return float(_specimen(context).point.stress[0])


@command("getTangent", example="testUniaxialMaterial 1; getTangent")
def get_tangent(context: Context) -> float:
    """Return the tangent modulus of the specimen of `testUniaxialMaterial`."""
    return float(_specimen(context).point.tangent[0])


@command("getDampTangent", example="testUniaxialMaterial 1; getDampTangent")
def get_viscosity(context: Context) -> float:
    """Return the derivative of the specimen's stress with respect to its strain rate."""
    viscosity = _specimen(context).point.viscosity
    return 0.0 if viscosity is None else float(viscosity[0])
