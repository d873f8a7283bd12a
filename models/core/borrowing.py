"""`borrowed` in compiled code, where the world becomes one pointer.

As a tuple, its arrays would be a hundred arguments of every call, each with its reference count.
Writing that out, and then optimising it away again, would be most of the compiler's work.
"""

from typing import Any

from numba.core import cgutils, types
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import lower_builtin, lower_getattr_generic, models, register_model, type_callable

from .compiler import Rule, borrowed


class WorldPointer(types.Type):
    def __init__(self, parts: types.NamedTuple) -> None:
        self.parts = parts
        super().__init__("world")

    @property
    def key(self) -> types.NamedTuple:
        return self.parts

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return "world", (self._code,)


@register_model(WorldPointer)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, world: WorldPointer) -> None:
        super().__init__(manager, world, manager.lookup(world.parts).get_value_type().as_pointer())


@infer_getattr
class _Parts(AttributeTemplate):
    key = WorldPointer

    def generic_resolve(self, world: WorldPointer, name: str) -> Any:
        return dict(zip(world.parts.fields, world.parts, strict=True)).get(name)


@lower_getattr_generic(WorldPointer)
def _load_part(context: Any, builder: Any, world: WorldPointer, pointer: Any, name: str) -> Any:
    index = world.parts.fields.index(name)
    part = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
    return impl_ret_borrowed(context, builder, world.parts[index], part)


@type_callable(borrowed)
def _type_borrowed(_: Any) -> Rule:
    return lambda value: WorldPointer(value) if isinstance(value, types.NamedTuple) else value


@lower_builtin(borrowed, types.Any)
def _compile_borrowed(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    def strip(kind: Any, value: Any) -> Any:
        if isinstance(kind, types.BaseTuple):
            items = zip(kind, cgutils.unpack_tuple(builder, value), strict=True)
            return context.make_tuple(builder, kind, [strip(*item) for item in items])
        if isinstance(kind, types.Array | types.NumPyRandomGeneratorType):
            struct = context.make_helper(builder, kind, value)
            struct.meminfo = cgutils.get_null_value(struct.meminfo.type)
            return struct._getvalue()
        return value

    value = strip(signature.args[0], args[0])
    if isinstance(signature.return_type, WorldPointer):
        return cgutils.alloca_once_value(builder, value)
    return impl_ret_borrowed(context, builder, signature.return_type, value)
