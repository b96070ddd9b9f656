"""Run one of the models on OpenSeesPy, through Python's own Tcl: `python opensees.py model.tcl`.

It knows only the Tcl forms that these models use.
"""

import sys
import tkinter
from functools import partial

import openseespy.opensees as ops

tcl = tkinter.Tcl().tk


def value(word: str) -> object:
    try:
        return int(word) if word.lstrip("-").isdigit() else float(word)
    except ValueError:
        return word


def forward(function: object, *words: str) -> object:
    result = function(*map(value, words))
    return "" if result is None else tuple(result) if isinstance(result, list) else result


def with_body(function: object, *words: str) -> object:
    if words[0] == "UniformExcitation":
        return forward(function, *words)
    forward(function, *words[:-1])
    return tcl.eval(words[-1])


def element(kind: str, *words: str) -> object:
    if kind != "nonlinearBeamColumn":
        return forward(ops.element, kind, *words)
    tag, i, j, stations, section, transformation = words
    forward(ops.beamIntegration, "Lobatto", tag, section, stations)
    return forward(ops.element, "forceBeamColumn", tag, i, j, transformation, tag)


def main(script: str) -> None:
    of_tcl = set(tcl.splitlist(tcl.eval("info commands"))) - {"load"}
    commands = {name: partial(forward, f) for name, f in vars(ops).items() if callable(f) and name not in of_tcl}
    commands |= {name: partial(with_body, getattr(ops, name)) for name in ("pattern", "section")}
    commands["element"] = element
    commands["timeSeries"] = lambda *words: forward(ops.timeSeries, *" ".join(words).split())
    for name, command in commands.items():
        tcl.createcommand(name, command)
    tcl.call("source", script)
    tcl.eval("flush stdout")
    ops.wipe()


if __name__ == "__main__":
    main(sys.argv[1])
