"""What requests and replies hold. The OpenAPI description is made from these types."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any, Literal, NotRequired, get_args

from pydantic import BaseModel, ConfigDict, Field, WrapValidator, with_config
from typing_extensions import TypedDict

from railcrane.pipeline.replan.reports import TaggedEvent
from railcrane.pipeline.report.json_files import WITH_DOCSTRINGS, ResultFile, ScheduledLift
from railcrane.pipeline.report.outcome import Standing
from railcrane.pipeline.run.folder import DOCUMENTS
from railcrane.pipeline.schemas import RowType, SettingsType, row_type
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.store.runs import PLAN_ID
from railcrane.solvers.model.revision.events import Event

LONGEST_WAIT_S = 30
MOST_LISTED = 100
KEY_HEADER = "Idempotency-Key"
KEY_MEANING = "A request that is repeated with the same key makes one plan"
EVENT_KINDS = tuple(kind.kind for kind in get_args(Event))
MADE_COLUMNS = (
    *("container", "move", "start_s", "end_s"),
    *("wagon", "train", "offset_ft", "tier", "crane", "stack", "to_stack"),
)
_EXAMPLE_ROWS: list[Any] = [
    {"move": "unload", "container": "A", "tenant": "Aram", "wagon": 1},
    {"move": "load", "container": "B", "tenant": "Bada"},
]


def _any_object(value: object, _: object) -> object:
    """Accept any object. The reader judges its content, and says more than a schema could."""
    if not isinstance(value, dict):
        raise ValueError("it must be an object")
    return value


if TYPE_CHECKING:
    Row = dict[str, Any]
    Step = Row
    MadeLift = Row
    Settings = Row
else:
    _STEP = "A lift of an order. A row of a schedule will do."
    _MADE = "A lift that has been made. What is left out is as the plan has it."
    Row, Step, MadeLift, Settings = (
        Annotated[kind, WrapValidator(_any_object)]
        for kind in (
            RowType,
            row_type("Step", _STEP, (*MADE_COLUMNS, "step")),
            row_type("MadeLift", _MADE, MADE_COLUMNS),
            SettingsType,
        )
    )


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True)


class PlanRequest(_Request):
    """A list, as rows or as a composition or both, and its settings."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"rows": _EXAMPLE_ROWS}]})

    rows: Annotated[list[Row], Field(max_length=limits.ROWS)] | None = None
    """The manifest. Beside a composition, what that lacks."""
    composition: dict[str, Any] | None = None
    """Portbase's message, with its trainComposition."""
    settings: Settings | None = None
    order: Annotated[list[Step], Field(max_length=limits.LIFTS)] | None = None
    """An order of one's own, to check and to compare with. The setting keep_plan keeps it."""


class RevisionRequest(PlanRequest):
    """What has happened since a plan. Rows, a composition and settings default to that plan's."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"done": [{"container": "A"}]}]})

    done: Annotated[list[MadeLift], Field(max_length=limits.LIFTS)] = Field(default_factory=list)
    """The lifts made. Those that the plan knows of already need not be given again."""
    events: Annotated[list[TaggedEvent], Field(max_length=limits.ROWS)] = Field(
        default_factory=list
    )
    """What else has happened, in its order. These come after the rows and the lifts made."""


class ShiftRequest(PlanRequest):
    """A day's list and its settings."""

    dispatch: Literal["live", "paper"] = "live"
    """With paper, each crane's next lift is that of the issued plan."""


class EventRequest(BaseModel):
    """One event. It may have any other field of its kind, as in a revision's events."""

    model_config = ConfigDict(
        extra="allow",
        use_attribute_docstrings=True,
        json_schema_extra={
            "examples": [{"kind": "truck_arrived", "container": "A", "at": "06:05"}]
        },
    )

    kind: Annotated[str, Field(json_schema_extra={"enum": list(EVENT_KINDS)})]
    at: str | float | None = None
    """When it happened: a clock time, or seconds from the start. By default now."""
    container: str | None = None
    truck: str | None = None
    """For truck_arrived, in place of a container."""
    crane: int | None = None
    """For lift_made, it may stand alone: that crane has made the lift that it was given."""
    train: str | None = None


class Paging(_Request):
    limit: Annotated[int, Field(ge=1, le=MOST_LISTED)] = 20
    before: Annotated[str, Field(pattern=f"^{PLAN_ID.pattern}$", default_factory=str)]
    """The last id of the page before."""


class Waiting(_Request):
    wait: Annotated[float, Field(ge=0, le=LONGEST_WAIT_S)] = 0
    """Seconds for which the answer may be held back, until there is something to tell."""


class PlanPath(BaseModel):
    plan_id: str


class ShiftPath(BaseModel):
    shift_id: str


class CranePath(ShiftPath):
    crane: int


class DocumentPath(PlanPath):
    name: Annotated[str, Field(json_schema_extra={"enum": list(DOCUMENTS)})]


class Idempotency(BaseModel):
    key: Annotated[
        str,
        Field(
            alias=KEY_HEADER,
            pattern=r"^[ -~]{1,255}$",
            default_factory=str,
            description=KEY_MEANING,
        ),
    ]


class State(StrEnum):
    """A plan is done also when there is none: the status of its result then says so."""

    QUEUED = "queued"
    SOLVING = "solving"
    DONE = "done"
    FAILED = "failed"


@with_config(WITH_DOCSTRINGS)
class Finding(TypedDict):
    """Something that was found about a request."""

    severity: Literal["error", "warning", "note"]
    """An error refuses the request, and a warning bears on safety."""
    code: str
    message: str
    row: int | None
    """Counted from 1."""
    column: str | None
    """The row's key."""
    pointer: str | None
    """Where in the request, as in RFC 6901."""
    answers: NotRequired[list[dict[str, Any]]]
    """For a question: the likely answers. Merge one into the request's settings, and ask again."""


@with_config(WITH_DOCSTRINGS)
class Problem(TypedDict):
    """Problem details, as in RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    code: str
    findings: list[Finding]


class PlanProgress(TypedDict):
    """The best plan's objective so far, and the bound."""

    elapsed_s: float
    objective: float | None
    lower_bound: float | None


@with_config(WITH_DOCSTRINGS)
class PlanSummary(TypedDict):
    id: str
    url: str
    name: str
    state: State
    accepted: str
    """When, with the server's offset from UTC."""
    revises: str | None
    """The id of the plan before, for a revision."""
    standing: Standing
    """Whether the drivers are to work by it. Until it is issued, it is a draft."""


@with_config(WITH_DOCSTRINGS)
class Plan(PlanSummary):
    findings: list[Finding]
    progress: PlanProgress | None
    """While it is solving."""
    result: ResultFile | None
    """Once it is done."""
    schedule: list[ScheduledLift] | None
    """Once it is done. It is empty if there is no plan."""
    failure: str | None
    """Why it has failed."""


@with_config(WITH_DOCSTRINGS)
class PlanPage(TypedDict):
    plans: list[PlanSummary]
    next: str | None
    """The address of the older ones."""


class Document(TypedDict):
    name: str
    url: str


class Documents(TypedDict):
    documents: list[Document]


class BrokenRule(TypedDict):
    rule: str
    message: str


@with_config(WITH_DOCSTRINGS)
class OrderVerdict(TypedDict):
    valid: bool
    violations: list[BrokenRule]
    unsafe: list[str]
    """Why wagons must not leave, even though the order is valid."""
    objective: float | None
    makespan_s: float | None
    schedule: list[ScheduledLift] | None
    """The order with its times, if it is valid."""


@with_config(WITH_DOCSTRINGS)
class Check(TypedDict):
    """How a request is understood. The first three are counts."""

    lifts: int
    wagons: int
    tenants: int
    findings: list[Finding]
    order: OrderVerdict | None


@with_config(WITH_DOCSTRINGS)
class Health(TypedDict):
    status: Literal["ok"]
    version: str
    unfinished: int
    """The plans that are queued or solving."""
    compiling: bool
    """While it is, a plan may take a minute longer."""


@with_config(WITH_DOCSTRINGS)
class Shift(TypedDict):
    id: str
    url: str
    dispatch: Literal["live", "paper"]
    plan: str | None
    """The id of the plan in force. Null while the first is being made."""
    now_s: float
    lifts_made: int
    """With the digs."""
    waiting: list[str]
    """The containers whose trucks have come, and whose lifts are not made."""


@with_config(WITH_DOCSTRINGS)
class EventReceipt(TypedDict):
    is_new: bool
    """False if the shift had it already."""


@with_config(WITH_DOCSTRINGS)
class NextLift(TypedDict):
    lift: ScheduledLift | None
    """It stays the same until it is reported as made. Its times are only expected."""
    twin: ScheduledLift | None
    """The other half of a twin lift."""
    withdrawn: str | None
    """The container of a lift that has been taken back from this crane. Tell its driver."""


@with_config(WITH_DOCSTRINGS)
class CabCode(TypedDict):
    code: str | None
    """It opens that crane's screen, and is not shown again."""


REPLIES = (
    Problem,
    Plan,
    PlanPage,
    Documents,
    Check,
    Health,
    Shift,
    EventReceipt,
    NextLift,
    CabCode,
)
