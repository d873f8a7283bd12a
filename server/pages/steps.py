"""The steps of a model's period, each with the rules that it calls, read from their real source."""

import ast
import inspect
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import FunctionType
from typing import Any

from ...assets import PAPERS
from ...models import REGISTRY
from ...models.errors import is_library_file
from ...models.registry import ModelClass


@dataclass(frozen=True)
class Listing:
    """A rule's source. `latex` is the equation that it implements, and `source` its place in the paper."""

    name: str
    file: str
    code: str
    source: str = ""
    latex: tuple[str, ...] = ()


@dataclass(frozen=True)
class Step:
    title: str
    code: str
    listings: list[Listing]


def paper_of(kind: ModelClass) -> str:
    """The id of the paper's model that this is, or is a variant of; empty if there is none."""
    ids = (base.about.id for base in kind.__mro__ if hasattr(base, "about"))
    return next((each for each in ids if each in REGISTRY), "")


def equations_of(kind: ModelClass) -> dict[str, Any]:
    """By a rule's qualified name, from assets/papers/<model>/equations.toml."""
    path = PAPERS / paper_of(kind) / "equations.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.is_file() else {}


def steps_of(kind: ModelClass) -> list[Step]:
    """A step for each statement of `period` that calls a rule, with the statements up to the next."""
    period, equations = kind.rules.period, equations_of(kind)
    code = _code(period)
    if not code:
        return []
    function = ast.parse(code).body[0]
    assert isinstance(function, ast.FunctionDef)
    names = {function.args.args[0].arg: kind(rng=1, compiled=False).world}
    lines, steps = code.splitlines(), list[Step]()
    start = function.body[0].lineno - 1
    for statement in function.body:
        rules = list(_reached(statement, period, names, set()))
        text = textwrap.dedent("\n".join(lines[start : statement.end_lineno]))
        if "NEEDS_ROOM" in text:
            pass  # making arrays larger is no step of the economy
        elif rules:
            title = rules[0].__name__.strip("_").replace("_", " ").capitalize()
            steps.append(Step(title, text, [_listing(rule, equations) for rule in rules]))
        elif statement is not function.body[-1]:
            continue
        elif steps:
            last = steps.pop()
            steps.append(Step(last.title, f"{last.code}\n{text}", last.listings))
        else:
            steps.append(Step("The period", text, []))
        start = statement.end_lineno or start
    return steps


def _listing(rule: FunctionType, equations: Mapping[str, Any]) -> Listing:
    equation = equations.get(rule.__qualname__, {})
    file = rule.__code__.co_filename.replace("\\", "/").rpartition("/")[2]
    place = f"{file}, line {rule.__code__.co_firstlineno}"
    return Listing(
        rule.__qualname__, place, _code(rule), equation.get("source", ""), tuple(equation.get("latex", ()))
    )


def _code(function: Any) -> str:
    try:
        return textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError):  # typed at a prompt
        return ""


def _reached(node: ast.AST, caller: Any, names: dict[str, Any], seen: set[Any]) -> Iterator[FunctionType]:
    """The rules that `node` calls, at any depth. `names` holds a sample of what each variable can be."""
    if isinstance(node, ast.For) and isinstance(node.target, ast.Name):
        names[node.target.id] = _first(_sample(node.iter, caller, names))
    if isinstance(node, ast.Assign):
        target, value = node.targets[0], node.value
        paired = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
        for name, part in zip(target.elts, value.elts, strict=False) if paired else [(target, value)]:  # type: ignore[attr-defined]
            if isinstance(name, ast.Name):
                names[name.id] = _sample(part, caller, names)
    if isinstance(node, ast.Call):
        called = _sample(node.func, caller, names)
        rule = inspect.unwrap(getattr(called, "__func__", called))
        if isinstance(rule, FunctionType) and rule not in seen and _is_economics(rule) and _code(rule):
            seen.add(rule)
            yield rule
            given = [called.__self__] if inspect.ismethod(called) else []
            given += [_sample(argument, caller, names) for argument in node.args]
            inner = dict(zip(rule.__code__.co_varnames, given, strict=False))
            yield from _reached(ast.parse(_code(rule)), rule, inner, seen)
    for child in ast.iter_child_nodes(node):
        yield from _reached(child, caller, names, seen)


def _sample(node: ast.AST, caller: Any, names: dict[str, Any]) -> Any:
    match node:
        case ast.Name(name):
            return names.get(name, caller.__globals__.get(name))
        case ast.Attribute(owner, name):
            return getattr(_sample(owner, caller, names), name, None)
        case ast.Subscript(items):
            return _first(_sample(items, caller, names))
        case ast.Call(ast.Name("super")) if caller.__closure__:
            return super(inspect.getclosurevars(caller).nonlocals["__class__"], names.get("self"))
    return None


def _first(items: Any) -> Any:
    return items[0] if hasattr(items, "rows") and len(items) else None


def _is_economics(rule: FunctionType) -> bool:
    """Rules lie in a paper's folder or in the user's own files, and not in a library or in the core.

    A module of mere machinery, such as an index of neighbours, keeps out with `BOOKKEEPING = True`.
    """
    if rule.__globals__.get("BOOKKEEPING"):
        return False
    in_a_paper = any(f".models.{paper}." in rule.__module__ for paper in REGISTRY)
    return in_a_paper or not is_library_file(rule.__code__.co_filename)
