"""Giving a Python script's global variables the values of `--set`, and seeing whether it reads them."""

from __future__ import annotations

import ast
from collections.abc import Mapping
from typing import Any

_HOOK = "__kingpost_overrides__"


class PythonOverrides(ast.NodeTransformer):
    """Each variable is defined from the start, and the script's first assignment to it gives it that value again.

    An assignment after the script has read the variable, as in `g = 9.81 * g`, is no default, and stands.
    `unused` has the names whose values have not been read, each with what is known of why.
    """

    def __init__(self, variables: dict[str, Any], settings: Mapping[str, str]) -> None:
        self.unused = dict.fromkeys(settings, "")
        self._variables, self._texts = variables, settings
        self._values = {name: _value_of(text) for name, text in settings.items()}
        self._awaiting = set(settings)
        # Those that are the function's own, in the function that is being rewritten.
        self._local: frozenset[str] = frozenset()
        variables.update(self._values, **{_HOOK: self})

    def read(self, name: str, value: object) -> object:
        if value is self._values[name]:
            self.unused.pop(name, None)
            self._awaiting.discard(name)
        elif name in self.unused:
            self.unused[name] = "It gives the variable another value before it reads this one."
        return value

    def assigned(self, name: str) -> None:
        if name in self._awaiting:
            self._awaiting.remove(name)
            default, value = self._variables[name], self._values[name]
            if isinstance(default, str) and not isinstance(value, str):
                value = self._texts[name]
            elif isinstance(default, float) and type(value) is int:
                value = float(value)
            self._variables[name] = self._values[name] = value

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if isinstance(node.ctx, ast.Load) and node.id in self._texts.keys() - self._local:
            return ast.copy_location(_call("read", node.id, node), node)
        return node

    def visit_Assign(self, node: ast.Assign | ast.AnnAssign) -> list[ast.stmt]:
        self.generic_visit(node)
        targets = node.targets if isinstance(node, ast.Assign) else [node.target] * bool(node.value)
        names = {name for target in targets for name in _stored(target)} & self._texts.keys() - self._local
        return [node, *(ast.copy_location(ast.Expr(_call("assigned", name)), node) for name in sorted(names))]

    visit_AnnAssign = visit_Assign

    def visit_AugAssign(self, node: ast.AugAssign) -> list[ast.stmt]:
        self.generic_visit(node)
        reads = [ast.Expr(self.visit_Name(ast.Name(name, ast.Load()))) for name in _stored(node.target)]
        return [*(ast.copy_location(read, node) for read in reads if isinstance(read.value, ast.Call)), node]

    def visit_FunctionDef(self, node: ast.FunctionDef | ast.ClassDef) -> ast.AST:
        """Defaults and decorators belong to the scope around it."""
        body, node.body = node.body, []
        self.generic_visit(node)
        inside = [part for statement in body for part in ast.walk(statement)]
        own = {name for statement in body for name in _stored(statement)}
        own |= {part.arg for part in ast.walk(node) if isinstance(part, ast.arg)}
        own -= {name for part in inside if isinstance(part, ast.Global) for name in part.names}
        for name in own & self.unused.keys():
            self.unused[name] = f"The {name} in {node.name} is its own: make it a global variable."
        before, self._local = self._local, self._local | own
        node.body = self.generic_visit(ast.Module(body, [])).body  # type: ignore[attr-defined]
        self._local = before
        return node

    visit_ClassDef = visit_FunctionDef


def _stored(node: ast.AST) -> list[str]:
    return [part.id for part in ast.walk(node) if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)]


def _call(method: str, name: str, *more: ast.expr) -> ast.Call:
    return ast.Call(ast.Attribute(ast.Name(_HOOK, ast.Load()), method, ast.Load()), [ast.Constant(name), *more], [])


def _value_of(text: str) -> object:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError):
        return text
