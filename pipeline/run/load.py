"""The load stage: from the user's files to a request."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from railcrane.pipeline.disk.files import read_json
from railcrane.pipeline.inputs import EarlierPlan, Inputs, PlanRequest
from railcrane.pipeline.manifest.portbase.writer import Composition
from railcrane.pipeline.manifest.reader import Reader, reader_for
from railcrane.pipeline.manifest.setting_checks import check_settings
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.replan.actual import read_actual
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.replan.reports import naming_rows, read_events
from railcrane.pipeline.replan.work_order import read_work_order
from railcrane.pipeline.run.stored_problem import read_request
from railcrane.pipeline.settings.catalogue import by_key
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import bundled_config, nested, overlaid
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Location, Severity
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source, joint_name
from railcrane.pipeline.text.messages import Message, message_of
from railcrane.solvers.generate.generator import generate
from railcrane.solvers.generate.terminal_day import DayRecipe, generate_day
from railcrane.solvers.generate.terminal_week import WeekRecipe, generate_week
from railcrane.solvers.model.errors import InputError, UnitError
from railcrane.solvers.model.problem import Problem, without_promises
from railcrane.solvers.model.revision.events import CranesSeen, Event, TenantsTold
from railcrane.solvers.model.revision.revise import revise
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.ordering import timed

ReadFile = Callable[[Path], Source]


def load(
    settings: Settings, read: ReadFile = Source.read, is_accepted: bool = False
) -> PlanRequest:
    """Read the list, and any earlier plan or own order, into one request.

    Args:
        settings: They name the files, and say how to read them.
        read: Gets a file's bytes.
        is_accepted: Whether the list has been planned before, so that nothing is asked about it.
    """
    reader = replace(reader_for(settings), is_accepted=is_accepted)
    sources = sources_of(settings, read)
    inputs = _stored(settings) if settings.problem else _listed(settings, reader, sources)
    if settings.replan.resume:
        inputs = _resumed(inputs, settings, reader)
    if settings.plan:
        order = read_order(sources["plan"], inputs.problem, reader)
        with naming_the_row(inputs.rows, inputs.name):
            inputs = replace(inputs, own_plan=timed(inputs.problem, order))
    if settings.actual:
        reader = replace(reader, stock=sources.get("stock"))
        inputs = replace(inputs, recorded=read_actual(sources["actual"], inputs.problem, reader))
    return request_for(settings, inputs)


@contextmanager
def naming_the_row(rows: Mapping[str, Location], file_name: str) -> Iterator[None]:
    """Turn an error about a unit, such as that it has no place, into one that names its row."""
    try:
        yield
    except UnitError as error:
        if error.container not in rows:
            raise
        findings = Findings(file_name)
        findings.fault(rows[error.container], message_of(error))
        findings.raise_errors()


def request_for(settings: Settings, inputs: Inputs, is_draft: bool = False) -> PlanRequest:
    """Make a request, with the warnings and the notes that its settings call for."""
    if settings.keep_plan and inputs.own_plan is None:
        raise InputError(phrase("keep_plan needs an order to keep, as in plan=mine.xlsx"))
    given = [Diagnostic(Severity.WARNING, Message("as_given", text=w)) for w in settings.warnings]
    found = [*given, *inputs.diagnostics, *check_settings(settings, inputs.problem)]
    # A stored problem has those of the run that stored it.
    unique = {diagnostic.text(): diagnostic for diagnostic in found}
    name = settings.name or inputs.name
    return PlanRequest(
        settings, replace(inputs, name=name, diagnostics=[*unique.values()]), is_draft
    )


def sources_of(settings: Settings, read: ReadFile = Source.read) -> dict[str, Source]:
    """Read each of the user's files that the settings name, by the name that a run gives it."""
    sources = {} if settings.problem else by_key("manifest", manifests_of(settings, read))
    sources |= by_key("next_days", _next_days_of(settings, read))
    replan = settings.replan
    paths = {
        "stock": settings.stock,
        "terminal": settings.terminal,
        "resume": _schedule_at(replan.resume),
    }
    paths |= {"events": replan.events, "plan": settings.plan, "actual": settings.actual}
    return sources | {name: read(path) for name, path in paths.items() if path}


def manifests_of(settings: Settings, read: ReadFile = Source.read) -> list[Source]:
    """Get the list's files: the user's, or else a generated or a bundled one."""
    if settings.manifest:
        return list(map(read, settings.manifest))
    if isinstance(recipe := settings.recipe, WeekRecipe):
        return _week_of(recipe, settings)[:1]
    if recipe:
        problem = generate_day(recipe) if isinstance(recipe, DayRecipe) else generate(recipe)
        return [Source(f"{settings.instance}-{recipe.seed}.csv", manifest_bytes(problem))]
    return [bundled_train(settings.instance)]


def _next_days_of(settings: Settings, read: ReadFile) -> list[Source]:
    if isinstance(settings.recipe, WeekRecipe) and settings.is_a_week and not settings.next_days:
        return _week_of(settings.recipe, settings)[1:]
    return list(map(read, settings.next_days))


def _week_of(recipe: WeekRecipe, settings: Settings) -> list[Source]:
    days = enumerate(generate_week(recipe, settings.stacks), 1)
    name = f"{settings.instance}-{recipe.seed}"
    return [Source(f"{name}-day-{number}.csv", manifest_bytes(day)) for number, day in days]


def generated(instance: str, given: Mapping[str, object]) -> Problem:
    """Make a generated instance, from some settings of its recipe and of its yard."""
    config = bundled_config("instance", f"{instance}.yaml")
    if "instance" not in config:  # it has no yard of its own
        config = {"instance": config}
    own = {f"instance.{x}" if x in config["instance"] else x: value for x, value in given.items()}
    return load(read_settings(overlaid(config, nested(own), ()), for_solving=False)).inputs.problem


def bundled_train(name: str) -> Source:
    """Get the manifest of a train that comes with Railcrane."""
    return Source.read(Path(str(files("railcrane.conf"))) / "instance" / "trains" / f"{name}.csv")


def _listed(settings: Settings, reader: Reader, sources: dict[str, Source]) -> Inputs:
    manifests = [source for key, source in sources.items() if key.startswith("manifest")]
    reader = replace(reader, stock=sources.get("stock"))
    reading = reader.inspect(*manifests, may_be_empty=bool(settings.recipe))
    return Inputs(
        joint_name(manifests) if settings.manifest else Path(manifests[0].name).stem,
        settings.applied_to(reading.accepted()),
        reading.diagnostics,
        sources,
        revision=settings.replan.revision or 0,
        composition=Composition.of(reading.composition) if reading.composition else None,
        rows=reading.rows,
    )


def _stored(settings: Settings) -> Inputs:
    """Take a stored run's list, past and pins, and give them these settings."""
    assert settings.problem is not None
    if settings.manifest:
        raise InputError(phrase("manifest and problem both give the list; give one of them"))
    inputs = read_request(settings.problem).inputs
    problem = settings.applied_to(inputs.problem)
    if settings.replan.promises == "free":
        problem = without_promises(problem)
    own_plan = inputs.own_plan
    if own_plan is not None and problem != inputs.problem:
        own_plan = timed(problem, list(own_plan))
    revision = settings.replan.revision or inputs.revision
    sources = sources_of(settings)
    return replace(inputs, problem=problem, sources=sources, own_plan=own_plan, revision=revision)


def _resumed(inputs: Inputs, settings: Settings, reader: Reader) -> Inputs:
    """Revise a problem by the work order that `resume` names, and by any file of events."""
    replan = settings.replan
    source = inputs.sources["resume"]
    order = read_work_order(source, replan, inputs.problem, reader)
    openings_s = tuple((visit, span[0]) for visit, span in order.windows.items())
    events: list[Event] = [TenantsTold(openings_s), *(report for _, report in order.made)]
    if replan.events:
        events += read_events(inputs.sources["events"])
    if settings.crane.at:
        events.append(CranesSeen(settings.crane.at))
    with naming_rows(order.made, source.name):
        made_by_now = replan.made_by_now or not order.has_times
        problem = revise(inputs.problem, order.plan, events, made_by_now=made_by_now)
    dropped = dict.fromkeys([*order.dropped, *no_longer_lifted(order.plan, problem)])
    last_revision = max(order.revision, _revision_beside(_schedule_at(replan.resume)))
    return replace(
        inputs,
        problem=without_promises(problem) if replan.promises == "free" else problem,
        diagnostics=[*inputs.diagnostics, *order.findings.diagnostics],
        earlier=EarlierPlan(order.windows, tuple(dropped)),
        revision=replan.revision or last_revision + 1,
    )


def no_longer_lifted(plan: Schedule, problem: Problem) -> tuple[str, ...]:
    """Name the containers of a plan's lifts that a revised problem does not have."""
    listed = {unit.key for unit in problem.to_lift}
    units = (lift.container for lift in plan if not lift.is_shift)
    return tuple(unit.name for unit in units if unit.key not in listed)


def _schedule_at(path: Path | None) -> Path | None:
    """Find the file that `resume` means: a run's folder stands for its schedule."""
    return path / "schedule.csv" if path and path.is_dir() else path


def _revision_beside(schedule: Path | None) -> int:
    """Read a schedule's revision from its run's result, since the file itself does not say."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        if schedule:
            return int(read_json(schedule.with_name("result.json"))["revision"])
    return 0
