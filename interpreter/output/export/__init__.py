"""A model and its loads as a flat OpenSees script, in Tcl or for OpenSeesPy.

A thing is written with standard commands only if they give the same displacements, reactions and end forces.
Anything else is a gap, and a script with a gap stops in OpenSees before it builds anything.
"""
