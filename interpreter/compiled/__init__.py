"""Compiled kernels, and programs of them that run on fixed arrays for the price of one call."""

from interpreter.compiled.kernels import kernel, scratch, variant_kernel
from interpreter.compiled.programs import Call, Operation, Pace, Program, cell, run_once

__all__ = ["Call", "Operation", "Pace", "Program", "cell", "kernel", "run_once", "scratch", "variant_kernel"]
