"""The types of a row and of the settings in JSON, made from their declarations, for schemas.

They only describe. A row is judged by the reader, and a setting by `read_settings`.
"""

from collections.abc import Iterable, Mapping
from importlib.resources import files
from inspect import getdoc
from typing import Annotated, Any, Literal, get_type_hints

from pydantic import ConfigDict, Field, TypeAdapter, with_config
from typing_extensions import TypedDict

from railcrane.pipeline.report.json_files import ResultFile, ScheduledLift
from railcrane.pipeline.settings.groups import FILE_SETTINGS, Dialect, Resumption, Settings
from railcrane.pipeline.settings.terminal_file import bundled_config
from railcrane.pipeline.tables.columns import COLUMNS, Column, Kind, Owner
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.terminal import Limits

DRAFT = "https://json-schema.org/draft/2020-12/schema"
NOT_BY_REQUEST = (
    *FILE_SETTINGS,
    *("encoding", "sheet", "instance", "done", "revision", "study", "experiment", "tracking"),
    *("defaults", "hydra"),
)
"""They name a file, an address or a study, or follow from the request itself."""
SOLVER_CHOICES = tuple(
    sorted(
        path.name.removesuffix(".yaml") for path in (files("railcrane.conf") / "solver").iterdir()
    )
)
_Moment = Annotated[float | str | None, Field(description="Seconds, or a clock time as 14:30")]
_ClockTime = Annotated[str | None, Field(description="Such as 14:00 or 2026-03-02 14:00")]
_AS_WRITTEN: dict[str, Any] = {
    "start_time": _ClockTime,
    "departure": _ClockTime,
    "deadline_s": _Moment,
    "now": _Moment,
    "breaks": Annotated[list[str | list[float]], Field(examples=[["12:00-13:00"]])],
    "crane.out": Annotated[list[list[float | str]], Field(examples=[[[1, 12, "15:30"]]])],
    "separation": Annotated[list[list[float | str]], Field(examples=[[["3", "5.1", 1]]])],
    "dangerous_goods": Literal["rid", "none"],
    "synonyms": dict[str, str | list[str]],
    "language": Literal[LANGUAGES],
    "solver": Literal[SOLVER_CHOICES],
}
"""The settings that are written in another form than their fields have."""


def _typed_dict(name: str, meaning: str | None, types: Mapping[str, Any], is_open: bool) -> Any:
    kind = TypedDict(name, dict(types), total=False)  # type: ignore[misc]  # noqa: UP013
    kind.__doc__ = meaning
    return with_config(ConfigDict(extra="allow" if is_open else "forbid"))(kind)


def _cell_type(column: Column) -> Any:
    """Any cell may be text, as on a sheet: 21,5 t and 14:30 are read too."""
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


def _setting_type(name: str, default: object, declared: Any) -> Any:
    if not (isinstance(default, dict) and default):
        kind = _AS_WRITTEN.get(name, declared)
        return kind | None if default is None else kind
    # A field has an underscore after a word that Python keeps for itself.
    hints = {own.rstrip("_"): hint for own, hint in get_type_hints(declared).items()}
    types = {own: _setting_type(f"{name}.{own}", default[own], hints[own]) for own in default}
    return _typed_dict(f"{declared.__name__}Settings", getdoc(declared), types, False)


def _settings_type() -> Any:
    groups = Settings, Dialect, Limits, Resumption, Budget
    hints = {name: hint for group in groups for name, hint in get_type_hints(group).items()}
    defaults = bundled_config("config.yaml") | {"solver": Settings.solver}
    types = {
        name: _setting_type(name, default, hints.get(name))
        for name, default in defaults.items()
        if name not in NOT_BY_REQUEST
    }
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
    "result": ResultFile,
    "schedule": list[ScheduledLift],
}


def schema_of(name: str) -> dict[str, Any]:
    """The JSON Schema for one of `SCHEMAS`."""
    return {"$schema": DRAFT, **TypeAdapter(SCHEMAS[name]).json_schema()}
