"""The types of a row and of the settings in JSON, made from their declarations, for schemas.

They only describe. A row is judged by the reader, and a setting by `read_settings`.
"""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field, TypeAdapter, with_config
from typing_extensions import TypedDict

from railcrane.pipeline.replan.reports import TaggedEvent
from railcrane.pipeline.report.json_files import ResultFile, ScheduledLift
from railcrane.pipeline.settings.catalogue import SETTINGS, Setting
from railcrane.pipeline.settings.terminal_file import nested
from railcrane.pipeline.tables.columns import COLUMNS, Column, Kind, Owner

DRAFT = "https://json-schema.org/draft/2020-12/schema"


def _typed_dict(name: str, meaning: str | None, types: Mapping[str, Any], is_open: bool) -> Any:
    kind = TypedDict(name, dict(types), total=False)  # type: ignore[misc]  # noqa: UP013
    kind.__doc__ = meaning
    return with_config(ConfigDict(extra="allow" if is_open else "forbid"))(kind)


def _cell_type(column: Column) -> Any:
    """Give the type of a column's cells.

    Any cell may be text, as on a sheet: 21,5 t and 14:30 are read too.
    """
    least, most = column.bounds
    within = Field(ge=0 if column.unit == "t" else least, le=most)
    besides_text: Any = float
    if column.kind in (Kind.NUMBER, Kind.DURATION, Kind.MOMENT):
        besides_text = Annotated[float, within]
    elif column.kind in (Kind.COUNT, Kind.TIER):
        besides_text = Annotated[int, within]
    elif column.kind is Kind.FLAG or column.name in ("hold", "cancelled", "done"):
        besides_text = bool
    elif column.kind in (Kind.HAZARD, Kind.CONTAINERS):
        besides_text = float | list[float | str]
    hint = column.hint.partition("\n")[0].removeprefix("Optional: ")
    return Annotated[str | besides_text | None, Field(description=hint or None)]


def row_type(name: str, meaning: str, columns: Iterable[str]) -> Any:
    """The type of a row with these columns. It may have others, as a sheet may."""
    return _typed_dict(name, meaning, {own: _cell_type(COLUMNS[own]) for own in columns}, True)


def _setting_type(own: Setting) -> Any:
    """Make the type in which a setting is written, with its range and its meaning."""
    declared = own.declared
    kind = declared.written or own.kind
    if declared.choices:
        kind = Literal[declared.choices]
    elif declared.between and not declared.written:
        least, most = declared.between
        kind = Annotated[int if own.holds(int) else float, Field(ge=least, le=most)]
    if own.default is None:
        kind = kind | None
    return Annotated[kind, Field(description=own.meaning)]


def _settings_type() -> Any:
    """Make the type of the settings that a request may give."""
    allowed = (own for own in SETTINGS.values() if own.declared.by_request)
    types = nested({own.name: _setting_type(own) for own in allowed})
    for name, members in types.items():
        if isinstance(members, dict):
            types[name] = _typed_dict(f"{name.title()}Settings", None, members, False)
    meaning = "As docs/settings.md explains them. One that is left out is the server's."
    return _typed_dict("Settings", meaning, types, False)


RowType = row_type(
    "Row",
    "A row of a manifest, as docs/manifest.md explains it. A key may be any heading that is known.",
    (name for name, column in COLUMNS.items() if column.owner is not Owner.ORDER),
)
SettingsType = _settings_type()
SCHEMAS: dict[str, Any] = {
    "rows": list[RowType],  # type: ignore[valid-type]
    "settings": SettingsType,
    "events": list[TaggedEvent],
    "result": ResultFile,
    "schedule": list[ScheduledLift],
}


def schema_of(name: str) -> dict[str, Any]:
    """The JSON Schema for one of `SCHEMAS`."""
    return {"$schema": DRAFT, **TypeAdapter(SCHEMAS[name]).json_schema()}
