"""The load stage: everything that a run reads."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from importlib.resources import files
from pathlib import Path

from railcrane.pipeline.disk.files import read_json
from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.manifest.setting_checks import check_settings
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.replan.earlier_plan import EarlierPlan, read_earlier_plan
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.replan.own_plan import timed
from railcrane.pipeline.settings.groups import Settings, by_key
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Severity
from railcrane.pipeline.sheets.source import Source, joint_name
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.generate.generator import generate
from railcrane.solvers.generate.terminal_day import DayRecipe, generate_day
from railcrane.solvers.model.visits import Visit

ReadFile = Callable[[Path], Source]


def bundled_train(name: str) -> Source:
    """The manifest of a train that comes with Railcrane."""
    return Source.read(Path(str(files("railcrane.conf"))) / "instance" / "trains" / f"{name}.csv")


def load(settings: Settings, read: ReadFile = Source.read) -> Inputs:
    """Read the manifest, and any earlier or own plan, into one problem."""
    reader = reader_for(settings)
    manifests = manifests_of(settings, read)
    sources = by_key("manifest", manifests)
    reading = reader.inspect(*manifests, may_be_empty=bool(settings.recipe))
    problem = settings.applied_to(reading.accepted())
    diagnostics = reading.diagnostics
    if settings.terminal:
        sources["terminal"] = read(settings.terminal)
    earlier = own_plan = None
    replan = settings.replan
    revision = replan.revision or 0
    if replan.resume:
        path = replan.resume / "schedule.csv" if replan.resume.is_dir() else replan.resume
        sources["resume"] = read(path)
        earlier = read_earlier_plan(
            sources["resume"], replan.done, problem, reader, replan.made_by_now
        )
        told = _promises(earlier) if replan.promises == "keep" else {}
        past = replace(problem.replan, done=earlier.done, promises=told, resumed=earlier.rest)
        problem = replace(problem, replan=past)
        diagnostics += earlier.diagnostics
        revision = revision or 1 + max(earlier.revision, _revision_beside(path))
    given = [Diagnostic(Severity.WARNING, Message("as_given", text=w)) for w in settings.warnings]
    diagnostics = list(dict.fromkeys([*given, *diagnostics, *check_settings(settings, problem)]))
    if settings.plan:
        sources["plan"] = read(settings.plan)
        own_plan = timed(problem, read_order(sources["plan"], problem, reader))
    name = joint_name(manifests) if settings.manifest else Path(manifests[0].name).stem
    name = settings.name or name
    return Inputs(
        name,
        problem,
        sources,
        diagnostics,
        earlier,
        own_plan,
        revision,
        settings.language,
        reading.composition,
    )


def manifests_of(settings: Settings, read: ReadFile = Source.read) -> list[Source]:
    """The user's files, or else a generated or a bundled one."""
    if settings.manifest:
        return list(map(read, settings.manifest))
    if recipe := settings.recipe:
        problem = generate_day(recipe) if isinstance(recipe, DayRecipe) else generate(recipe)
        return [Source(f"{settings.instance}-{recipe.seed}.csv", manifest_bytes(problem))]
    return [bundled_train(settings.instance)]


def _promises(earlier: EarlierPlan) -> dict[Visit, float]:
    """Nobody was told anything on behalf of the lifts that have no tenant."""
    windows = earlier.windows.items()
    return {visit: opens_s for visit, (opens_s, _) in windows if visit.tenant and opens_s > 0}


def _revision_beside(schedule: Path) -> int:
    """A schedule.csv does not say which revision it is, but its run's result does."""
    with suppress(OSError, ValueError, TypeError, KeyError):
        return int(read_json(schedule.with_name("result.json"))["revision"])
    return 0
