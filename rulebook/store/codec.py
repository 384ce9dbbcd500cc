"""Values of the model to JSON and back. Field names are part of the stored format."""

import json
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

_T = TypeVar("_T")


def encode(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False, separators=(",", ":"))


def decode(kind: type[_T], text: str) -> _T:
    value: _T = _decoder(kind)(json.loads(text))  # type: ignore[arg-type]
    return value


def _plain(value: Any) -> object:
    if isinstance(value, date):
        return value.isoformat()
    return {field.name: getattr(value, field.name) for field in fields(value)}


@cache
def _decoder(kind: Any) -> Callable[[Any], Any]:
    if isinstance(kind, UnionType):
        inner = _decoder(get_args(kind)[0])
        return lambda value: None if value is None else inner(value)
    if get_origin(kind) is tuple:
        item = _decoder(get_args(kind)[0])
        return lambda values: tuple(map(item, values))
    if isinstance(kind, type) and is_dataclass(kind):
        members = {name: _decoder(hint) for name, hint in get_type_hints(kind).items()}
        return lambda values: kind(**{name: members[name](value) for name, value in values.items()})
    if kind is date:
        return date.fromisoformat
    return kind if issubclass(kind, Enum) else lambda value: value
