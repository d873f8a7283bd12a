"""Parameters, each declared once. Sliders, validation, `describe` and the docs tables derive from here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from .. import typed
from ..errors import InputError, quote, unknown

Kind = Literal["int", "float", "bool", "choice", "vector", "matrix", "names"]
Vector = tuple[float, ...]
Matrix = tuple[tuple[float, ...], ...]
Names = tuple[str, ...]

_KINDS: dict[Any, Kind] = {
    int: "int",
    float: "float",
    bool: "bool",
    Vector: "vector",
    Matrix: "matrix",
    Names: "names",
}
_SWITCH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)
_ELEMENT = re.compile(r"(\w+)\[(\d{1,6})\]")


class Source(StrEnum):
    """Where a default comes from."""

    PAPER = "paper"
    OTHER = "other source"
    ASSUMED = "assumed"
    FITTED = "fitted"
    ADDITION = "our addition"


@dataclass(frozen=True)
class Spec:
    """Everything known about one parameter. `param` explains the attributes."""

    default: Any
    label: str
    help: str
    symbol: str = ""
    valid: tuple[float, float] | None = None
    slider: tuple[float, float, float] | None = None
    stops: tuple[float, ...] = ()
    options: Mapping[str, str] | None = None
    source: Source = Source.PAPER
    note: str = ""
    printed: Any = None
    live: bool = True
    main: bool = False
    group: str = "Other"
    name: str = ""
    kind: Kind = "float"
    formerly: str = ""

    @property
    def expected(self) -> str:
        """What a valid value looks like, as the end of the sentence "It must be ..."."""
        if self.options:
            return "one of " + ", ".join(self.options)
        noun = {
            "int": "a whole number",
            "float": "a number",
            "bool": "true or false",
            "vector": "a list of numbers",
            "matrix": "a list of rows of numbers",
            "names": "a list of names",
        }[self.kind]
        return typed.expected(noun, self.valid)

    def refusal(self, value: object) -> InputError:
        return InputError(f"{self.name} cannot be {quote(value)}: it must be {self.expected}.")

    def read(self, text: str, *, from_box: bool = False) -> Any:
        """The one value that `text` spells (for a list, one element), or an `InputError`."""
        if self.kind == "int":
            return typed.read_whole(text, self.name, self.valid)
        if self.kind in ("float", "vector", "matrix"):
            return typed.read_number(text, self.name, self.valid, from_box=from_box)
        if self.kind == "bool" and text.strip().lower() in _SWITCH:
            return _SWITCH[text.strip().lower()]
        if self.kind == "names" or text.strip() in (self.options or ()):
            return text.strip()
        raise self.refusal(text)

    def read_list(self, text: str, *, from_box: bool = False) -> list[Any]:
        """The values that `text` lists, each as `read` gives it."""
        if self.kind == "names":
            return [name.strip() for name in text.strip().strip("[]").split(",")]
        if self.kind in ("bool", "choice"):
            return [self.read(word) for word in typed.read_words(text) or [text]]
        return typed.read_numbers(text, self.name, self.valid, whole=self.kind == "int", from_box=from_box)

    def as_typed(self, value: Any) -> Any:
        """Reads whatever is text in `value`, ready for conversion to the declared type."""
        if hasattr(value, "tolist"):  # a NumPy number or array
            value = value.tolist()
        if isinstance(value, bool) and self.kind != "bool":
            raise self.refusal(value)
        if self.kind == "matrix":
            rows = value.split(";") if isinstance(value, str) else value
            return [self._as_list(row) for row in rows] if isinstance(rows, list | tuple) else rows
        if self.kind in ("vector", "names"):
            return self._as_list(value)
        if not isinstance(value, str):
            return value
        return value.strip() if self.kind == "bool" else self.read(value)

    def _as_list(self, value: Any) -> Any:
        if isinstance(value, str):
            return self.read_list(value)
        if self.kind == "names" or not isinstance(value, list | tuple):
            return value
        return [self.read(item) if isinstance(item, str) else item for item in value]

    def within_range(self, value: Any) -> Any:
        if self.valid:
            low, high = self.valid
            for row in value if self.kind == "matrix" else [value if self.kind == "vector" else [value]]:
                for number in row:
                    if not low <= number <= high:  # NaN fails this too
                        raise self.refusal(number)
        return value


def param(default: Any, label: str, help: str, **details: Any) -> Any:
    """Declare a parameter with a plain name and a sentence of help.

    symbol:  the paper's symbol.
    valid:   (lowest, highest) value accepted, for each element of a list. Every number needs one.
    slider:  (lowest, highest, step) offered in the dashboard; or `stops`, the values to offer.
             A number with neither gets a box to type in.
    options: for a `Literal`, each value's plain name.
    source:  where the default comes from; `note` gives the detail.
    printed: the value that gives the paper's printed form, where ours can differ from it.
    live:    whether it may change during a run.
    main:    whether it is one of the few shown first; the others are listed under `group`.
    formerly: a name that it once had, which is still accepted wherever the present one is.
    """
    field = Field(default=default, description=help)
    field.metadata.append(Spec(default, label, help, **details))
    return field


class ByName(dict[str, Any]):
    """Something for each of a model's parameters, which a former name finds too."""

    def __init__(self, items: Mapping[str, Any], renamed: Mapping[str, str] | None = None) -> None:
        super().__init__(items)
        self.renamed = renamed or {}

    def __missing__(self, name: str) -> Any:
        if name not in self.renamed:
            raise KeyError(name)
        return self[self.renamed[name]]


class BaseParams(BaseModel):
    """A model's parameters: frozen, and valid once they exist.

    Rules receive them as `p`. Compiled rules see the numbers and switches, and every property
    annotated `float`, `int` or `bool`: that is how a choice or a derived value reaches a rule.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    periods: int

    def __setattr__(self, name: str, value: Any) -> None:
        raise InputError(f"Params cannot be edited: write model.{name} = ..., or pass it to the constructor.")

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        """Makes each former name a property, which compiled rules see as they see any other."""
        for former, name in cls.renamed().items():

            def present(self: BaseParams, name: str = name) -> Any:
                return getattr(self, name)

            present.__annotations__ = {"return": cls.model_fields[name].annotation}
            setattr(cls, former, property(present))

    @classmethod
    @cache
    def renamed(cls) -> dict[str, str]:
        """The present name for each former one."""
        return {
            item.formerly: name
            for name, field in cls.model_fields.items()
            for item in field.metadata
            if isinstance(item, Spec) and item.formerly
        }

    @classmethod
    def present_name(cls, name: str) -> str:
        """`name`, or what it is called now if it is a former name; likewise for `name[3]`."""
        whole, bracket, rest = name.partition("[")
        return cls.renamed().get(whole, whole) + bracket + rest

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        """The declarations, by name."""
        specs = {}
        for name, field in cls.model_fields.items():
            spec = next(item for item in field.metadata if isinstance(item, Spec))
            if get_origin(field.annotation) is Literal:
                options = spec.options or {value: value for value in get_args(field.annotation)}
                specs[name] = replace(spec, name=name, kind="choice", options=options)
            else:
                specs[name] = replace(spec, name=name, kind=_KINDS[field.annotation])
        return ByName(specs, cls.renamed())

    @classmethod
    def spec(cls, name: str) -> Spec:
        """The declaration of `name`, or of the list that `name[3]` is an element of."""
        name = cls.present_name(name)
        element = _ELEMENT.fullmatch(name)
        spec = cls.specs().get(element[1] if element else name)
        if spec is None:
            raise unknown("parameter", element[1] if element else name, cls.specs())
        if element and spec.kind != "vector":
            raise InputError(f"{spec.name} is not a list of numbers: leave out the [{element[2]}].")
        return spec

    @classmethod
    def of(cls, values: Mapping[str, Any], *, checked: Self | None = None) -> Self:
        """The defaults with `values` put in, or an `InputError`.

        Values may be text, as typed: "0.3", "inf", "true", "1,2,3". `name[3]` sets the third
        element of a list.
        """
        values = cls._under_present_names(values)
        whole = {name: value for name, value in values.items() if cls.spec(name).name == name}
        try:
            params = cls.model_validate(whole, context=checked)
        except ValidationError as error:
            first = error.errors()[0]
            if cause := first.get("ctx", {}).get("error"):
                raise InputError(str(cause)) from None
            raise cls.spec(str(first["loc"][0])).refusal(first["input"]) from None
        elements = {name: value for name, value in values.items() if name not in whole}
        return params._with_elements(elements) if elements else params

    def updated(self, values: Mapping[str, Any]) -> Self:
        """A copy with `values` put in, checked as in `of`."""
        return self.of({**self.values(), **values}, checked=self)

    def values(self) -> dict[str, Any]:
        return ByName({name: getattr(self, name) for name in self.specs()}, self.renamed())

    def value(self, name: str) -> Any:
        """The value of `name`, which may be an element such as `name[3]`."""
        whole = getattr(self, self.spec(name).name)
        return whole[self._position(name)] if name.endswith("]") else whole

    def changed(self) -> dict[str, Any]:
        """The values that differ from the defaults."""
        specs = self.specs()
        changed = {name: value for name, value in self.values().items() if value != specs[name].default}
        return ByName(changed, self.renamed())

    def members(self) -> Names:
        """What the elements of list parameters and of per-member series stand for, such as industries."""
        return ()

    def unused(self) -> set[str]:
        """The parameters that have no effect under these settings."""
        return set()

    def departures(self) -> list[Spec]:
        """The fitted values and additions that act on a run with these settings."""
        unused = self.unused()
        return [
            spec
            for name, spec in self.specs().items()
            if spec.source in (Source.FITTED, Source.ADDITION)
            and name not in unused
            and getattr(self, name) != spec.printed
        ]

    def _position(self, element: str) -> int:
        name, number = element[:-1].split("[")
        count = len(getattr(self, name))
        if not 1 <= int(number) <= count:
            raise InputError(f"{element} does not exist: the elements of {name} are numbered 1 to {count}.")
        return int(number) - 1

    def _with_elements(self, elements: Mapping[str, Any]) -> Self:
        lists: dict[str, list[Any]] = {}
        for element, value in elements.items():
            name = self.spec(element).name
            lists.setdefault(name, list(getattr(self, name)))[self._position(element)] = value
        return self.updated(lists)

    @model_validator(mode="before")
    @classmethod
    def _rename(cls, values: Any) -> Any:
        return cls._under_present_names(values) if isinstance(values, Mapping) else values

    @classmethod
    def _under_present_names(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """As in any merge of settings, the last word on a parameter counts."""
        return {cls.present_name(str(name)): value for name, value in values.items()}

    @field_validator("*", mode="wrap")
    @classmethod
    def _check(cls, value: Any, convert: Callable[[Any], Any], info: ValidationInfo) -> Any:
        name = str(info.field_name)
        if info.context is not None and value is getattr(info.context, name):
            return value  # carried over from valid parameters: a large table is checked once
        spec = cls.specs()[name]
        return spec.within_range(convert(spec.as_typed(value)))


@dataclass(frozen=True)
class Change:
    """New values for live parameters, made at the end of `period`: they act from the next one."""

    period: int
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Preset:
    """Named settings, such as one of the paper's experiments.

    One that is not `listed` still opens by name, but menus leave it out: a reading has taken its place.
    """

    name: str
    title: str
    about: str
    values: Mapping[str, Any]
    changes: tuple[Change, ...] = ()
    listed: bool = True
