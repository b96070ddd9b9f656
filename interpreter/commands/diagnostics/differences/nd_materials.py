"""The differences that multiaxial materials meet in an analysis. Each type declares its own."""

from __future__ import annotations

from collections.abc import Iterator

from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.materials.nd.base import Use
from interpreter.solver.integrators.transient import CentralDifference, GeneralizedAlpha


def met_by_nd_materials(survey: Survey) -> Iterator[Met]:
    domain, settings = survey.domain, survey.settings
    if survey.purpose == "modes" or all(material.is_linear for material in domain.solid_materials.values()):
        return
    in_motion, integrator = survey.purpose == "time history", settings.time_integrator
    damps = in_motion and any(rayleigh.factors[2] for rayleigh in domain.damping)
    trusts = not settings.algorithm.is_tested and settings.algorithm.tangent == "initial"
    is_alpha = isinstance(integrator, GeneralizedAlpha) and not integrator.is_newmark
    balances_early = in_motion and (is_alpha or isinstance(integrator, CentralDifference))
    used = dict.fromkeys(pair for element in domain.elements.values() for pair in element.nd_materials())
    for material, formulation in used:
        for difference in material.differences_in(Use(formulation, damps or trusts, balances_early)):
            yield Met(difference, f"nDMaterial {material.tag}", material.defined_at)
