"""A table of keys: checked as a whole, with every error reported, and described for editors."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from pydantic_core import SchemaValidator, ValidationError, core_schema

from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.kinds import Kind
from solderrel.errors import InputError, Problem, suggest
from solderrel.frozen import frozen


@frozen
class Key:
    """One key of a file: the kind of value that it takes, and its line in the manual."""

    kind: Kind
    description: str
    required: bool = False

    def show(self, given: Input) -> ShownInput:
        """Return an input as results give it."""
        return ShownInput(self.kind.shown(given.value), self.kind.unit, given.origin, given.note)


@frozen(eq=False)
class Section:
    """The keys of one TOML table. A dotted key lies in an inner table."""

    keys: Mapping[str, Key]

    def read(self, table: object, place: str = "") -> dict[str, Input]:
        """Return a table's inputs by dotted key, or raise an error that lists all its faults."""
        try:
            return dict(flatten(self._validator.validate_python(table)))
        except ValidationError as error:
            problems = [found for fault in error.errors() for found in self._problems(fault, place)]
            raise InputError.of(problems) from None

    def write(self, inputs: Inputs) -> dict[str, Any]:
        """Return inputs as the table that `read` takes."""
        return _nest(
            {key: self.keys[key].kind.written(given.value) for key, given in inputs.items()}
        )

    def schema(self) -> dict[str, Any]:
        """Return the table's JSON Schema."""
        return _schema(_nest(self.keys))

    @cached_property
    def _validator(self) -> SchemaValidator:
        # pydantic's own models would add a fifth to the start of every command.
        return SchemaValidator(_checked_table(_nest(self.keys)))

    def _problems(self, fault: Any, place: str) -> Iterator[Problem]:
        key = ".".join(map(str, fault["loc"]))
        where = ", ".join(piece for piece in (place, key) if piece)
        match fault["type"]:
            case "value_error":
                for inner in fault["ctx"]["error"].problems:
                    yield Problem(inner.cause, inner.fix, place=f"{where} {inner.place}".strip())
            case "missing":
                yield Problem("is missing", f"Add it: {self.keys[key].description}", place=where)
            case "extra_forbidden":
                yield Problem("is not a key here", self._nearest_key(key), place=where)
            case _:
                inner_keys = (name for name in self.keys if name.startswith(f"{key}."))
                example = next(inner_keys, next(iter(self.keys)))
                yield Problem("is not a table", f"Give its keys, such as {example}.", place=where)

    def _nearest_key(self, key: str) -> str:
        leaf = key.rpartition(".")[2]
        misplaced = [name for name in self.keys if name != key and name.rpartition(".")[2] == leaf]
        if len(misplaced) == 1:
            return f'Did you mean "{misplaced[0]}"?'
        names = dict.fromkeys([*self.keys, *(name.partition(".")[0] for name in self.keys)])
        many = '"solderrel schema" lists the keys.' if len(names) > 15 else ""
        return suggest(key, names, otherwise=many)


@frozen
class InnerTables(Kind):
    """A list of tables. Each is held as a tuple of (key, input) pairs, so that it can be hashed."""

    section: Section
    most: int

    def read(self, raw: object) -> Input:
        if not isinstance(raw, list) or not raw:
            raise InputError("is not a list of tables", f"Give 1 to {self.most:,} tables.")
        if len(raw) > self.most:
            raise InputError(f"has more than {self.most:,} tables, the limit", "Merge some.")
        tables, problems = [], list[Problem]()
        for number, table in enumerate(raw, 1):
            try:
                tables.append(tuple(self.section.read(table, str(number)).items()))
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError.of(problems)
        return Input(tuple(tables))

    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.section.schema(), "maxItems": self.most}

    def shown(self, value: Any) -> Any:
        return [self.section.write(dict(table)) for table in value]


@frozen
class InnerTable(Kind):
    """One inner table whose keys stay together, held as (key, input) pairs."""

    section: Section

    def read(self, raw: object) -> Input:
        return Input(tuple(self.section.read(raw).items()))

    def schema(self) -> dict[str, Any]:
        return self.section.schema()

    def shown(self, value: Any) -> Any:
        return self.section.write(dict(value))


def flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield the leaves of nested tables under dotted keys."""
    for name, item in table.items():
        if isinstance(item, dict):
            yield from flatten(item, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", item


def _nest(flat: Mapping[str, Any]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for key, item in flat.items():
        *outer, leaf = key.split(".")
        table = nested
        for name in outer:
            table = table.setdefault(name, {})
        table[leaf] = item
    return nested


def _checked_table(keys: Mapping[str, Any]) -> core_schema.TypedDictSchema:
    fields = {
        name: core_schema.typed_dict_field(
            core_schema.no_info_plain_validator_function(key.kind.read), required=key.required
        )
        if isinstance(key, Key)
        else core_schema.typed_dict_field(_checked_table(key), required=False)
        for name, key in keys.items()
    }
    return core_schema.typed_dict_schema(fields, extra_behavior="forbid")


def _schema(keys: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "type": "object",
        "properties": {
            name: {"description": key.description} | key.kind.schema()
            if isinstance(key, Key)
            else _schema(key)
            for name, key in keys.items()
        },
        "required": [name for name, key in keys.items() if isinstance(key, Key) and key.required],
        "additionalProperties": False,
    }
