"""Frozen dataclasses that are quick to define.

The standard decorator compiles six methods for each class, which came to a third of a short run.
This one compiles only ``__init__``. Its classes are dataclasses, and behave as frozen ones do.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, NoReturn, TypeVar, dataclass_transform, overload

_Class = TypeVar("_Class", bound=type)


@overload
def frozen(cls: _Class, /) -> _Class: ...
@overload
def frozen(*, eq: bool = True, kw_only: bool = False) -> Callable[[_Class], _Class]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: Any = None, /, *, eq: bool = True, kw_only: bool = False) -> Any:
    """Stand for ``dataclass(frozen=True)``."""
    if cls is None:
        return lambda cls: _frozen(cls, eq, kw_only)
    return _frozen(cls, eq, kw_only)


def _frozen(cls: Any, eq: bool, kw_only: bool) -> Any:
    # Without a docstring, the decorator would spend more time on making one than on the fields.
    cls.__doc__ = cls.__doc__ or cls.__name__
    dataclass(cls, init=False, repr=False, eq=False, kw_only=kw_only)
    cls.__init__, cls.__setattr__, cls.__delattr__ = _init_of(cls), _refuse, _refuse
    if "__repr__" not in vars(cls):
        cls.__repr__ = _repr
    if eq:
        compared = [each.name for each in fields(cls) if each.compare]
        key = attrgetter(*compared) if compared else type
        cls.__hash__ = lambda self: hash(key(self))
        cls.__eq__ = lambda self, other: (
            (key(self),) == (key(other),) if type(other) is type(self) else NotImplemented
        )
    return cls


def _init_of(cls: Any) -> Callable[..., None]:
    scope: dict[str, Any] = {"_set": object.__setattr__, "_MISSING": MISSING}
    positional, body = ["self"], []
    keywords: list[str] = []
    for each in fields(cls):
        parameter = value = name = each.name
        if each.default is not MISSING:
            scope[f"_{name}"], parameter = each.default, f"{name}=_{name}"
        elif each.default_factory is not MISSING:
            scope[f"_{name}"], parameter = each.default_factory, f"{name}=_MISSING"
            value = f"_{name}() if {name} is _MISSING else {name}"
        (keywords if each.kw_only else positional).append(parameter)
        body.append(f"_set(self, {name!r}, {value})")
    if hasattr(cls, "__post_init__"):
        body.append("self.__post_init__()")
    parameters = [*positional, "*", *keywords] if keywords else positional
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(body) or 'pass'}", scope)
    init = scope["__init__"]
    init.__qualname__ = f"{cls.__qualname__}.__init__"
    init.__annotations__ = {each.name: each.type for each in fields(cls)}
    return init


def _refuse(self: object, name: str, *_: object) -> NoReturn:
    raise FrozenInstanceError(f"cannot change field {name!r}")


def _repr(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
