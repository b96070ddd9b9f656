"""Notes for the queries that OpenSees would answer otherwise."""

import os

import numpy as np

from interpreter.commands.diagnostics.differences.results import STALE_REACTION
from interpreter.commands.diagnostics.differences.survey import Survey
from interpreter.commands.framework.context import Context
from interpreter.elements.nodes import Node


def suits_opensees(context: Context) -> bool:
    settings = context.analysis.settings
    return bool(settings.kind) and Survey(context.state, settings, "statics").suits_opensees


def note_reactions(context: Context) -> None:
    context.kept["step of reactions"] = context.analysis.steps_taken


def check_reactions(context: Context, node: Node) -> None:
    """OpenSees finds reactions at `reactions`, and for a recorder of them. This is said once for a model."""
    kept = context.kept
    if kept.get("step of reactions", 0) == context.analysis.steps_taken or "stale reactions" in kept:
        return
    for recorder in context.recorders.values():
        if recorder.probe.reads_reactions and recorder.rows:
            return
    forces = context.state.reactions
    if np.abs(forces[context.state.structure.dofs.of_node(node)]).max() > 1e-9 * np.abs(forces).max():
        kept["stale reactions"] = True
        if suits_opensees(context):
            context.differs(STALE_REACTION, f"node {node.tag}")


def is_asked_by_library(context: Context) -> bool:
    """Libraries try each response on each element to learn which it has, and their users can change nothing there."""
    return context.program == "OpenSeesPy" and "-packages" + os.sep in context.tcl.site.source.name
