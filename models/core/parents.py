"""Rewrites `super().method(...)` in a rule as a call of the parent's function, which numba can compile."""

import ast
import inspect
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from .compiler import NotCompiledError
from .fingerprint import logic


def without_super(method: FunctionType, kind: type, names: dict[str, Any]) -> CodeType:
    """The code of `method` for an agent of `kind`. The parents' functions are added to `names`."""
    code, owner = method.__code__, names["__class__"]
    try:
        lines, first = inspect.getsourcelines(code)
        enclosed = ", ".join(name for name in code.co_freevars if name != "__class__")
        body = ast.parse("if True:\n" + "".join(lines)).body[0].body  # type: ignore[attr-defined]
        tree = ast.parse(f"def outer({enclosed}):\n class {owner.__name__}: pass")
        tree.body[0].body[0].body = [ast.increment_lineno(body[0], first - 2)]  # type: ignore[attr-defined]
        unchanged = logic(_method_code(tree, code)).text == logic(code).text
    except (OSError, SyntaxError, StopIteration):
        unchanged = False
    if not unchanged:
        raise NotCompiledError(
            f"{Path(code.co_filename).name}, line {code.co_firstlineno}, in {code.co_name}: `super()` needs "
            f"the source, which has changed or is not saved. Name the parent instead, as in "
            f"`{owner.__mro__[1].__name__}.{code.co_name}(self, ...)`"
        )

    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Attribute(value=ast.Call(func=ast.Name(id="super")), attr=name)):
                if parent := getattr(super(owner, kind), name, None):  # type: ignore[arg-type]
                    names[f"super_{name}"] = parent
                    agent = ast.Name(code.co_varnames[0], ast.Load())
                    node.args.insert(0, ast.copy_location(agent, node))
                    node.func = ast.copy_location(ast.Name(f"super_{name}", ast.Load()), node)
    return _method_code(tree, code)


def _method_code(tree: ast.Module, original: CodeType) -> CodeType:
    code = compile(tree, original.co_filename, "exec", dont_inherit=True)
    for _ in ("outer", "class"):
        code = next(constant for constant in code.co_consts if isinstance(constant, CodeType))
    return next(c for c in code.co_consts if isinstance(c, CodeType) and c.co_name == original.co_name)
