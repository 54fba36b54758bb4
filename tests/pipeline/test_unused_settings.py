"""No setting is ignored in silence: it takes effect, or is refused or warned of by name."""

import pytest

import railcrane
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import flattened
from railcrane.pipeline.sheets.diagnostics import warnings_in
from railcrane.pipeline.web.forms import with_form
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.errors import InputError
from tests.support.running import DATA, config_of
from tests.support.running import railcrane as command
from tests.support.short_names import with_values

MEASURED, FAST = f"manifest={DATA}/days/gap.csv", f"manifest={DATA}/days/fast.csv"
RESUMED = f"{FAST} resume={DATA}/days/fast-done.csv"
METRES = f"{MEASURED} crane.speed_m_min=50"

# By setting: overrides under which it can have no effect. The setting itself comes last.
REFUSED = {
    "crane.gap_m": "crane.count=2 crane.gap_m=60",
    "crane.start": "crane.count=2 crane.start=[1]",
    "crane.at": "crane.count=2 crane.at=[1]",
    "crane.out": "crane.out=[2,5]",
    "crane.reach": "crane.count=2 crane.reach=[[1,9]]",
    "departure": "start_time=14:00 deadline_s=900 departure=18:00",
    "deadline_s": "deadline_s=18:00",
    "now": "now=14:40",
    "breaks": "breaks=[12:00-13:00]",
    "done": "done=3",
    "actual": "actual=today.csv",
    "next_days": "next_days=[tue.csv]",
    "stock": "problem=problem.json stock=stock.csv",
    "policy": "study=pareto policy=live",
    "events": "events=today.json",
    "problem": f"{FAST} problem=problem.json",
    "keep_plan": "keep_plan=true",
}
WARNED_OF = {
    "reliability": f"{RESUMED} reliability=0.9",
    "crane.speed_m_min": "crane.speed_m_min=50",
    "crane.max_lift_t": "crane.max_lift_t=30",
    "tracks": "+tracks.A.start_m=30",
    "max_axle_t": "max_axle_t=20",
    "max_bogie_ratio": "max_bogie_ratio=2",
    "max_train_t": "max_train_t=900",
    "separation": "separation=[[3,51,1]]",
    "now": f"{RESUMED} now=100",
    "crane.at": f"{RESUMED} now=100 crane.at=[3]",
    "study": f"instance=data01 resume={DATA}/format-1/0/schedule.csv done=0 study=pareto",
}
NOTED = {
    "days": "days=3",
    "noise.name": "noise=bad",
    **{
        f"noise.{name}": f"noise.{name}=0.5" for name in ("unbooked", "no_show", "handling", "pace")
    },
    **{
        f"noise.{name}": f"noise.{name}=5"
        for name in ("truck_sd_s", "train_late_s", "outages", "outage_s")
    },
    "crane.travel_s": f"{METRES} crane.travel_s=9",
    "crane.handling_s": f"manifest={DATA}/days/cap.csv crane.handling_s=90",
    "crane.gap": "crane.gap=3",
    "crane.gap_m": "crane.gap_m=60",
    "crane.start": "crane.at=[4] crane.start=[1]",
    "crane.twin_lift": "crane.twin_lift=true",
    "crane.dig_s": "crane.dig_s=60",
    "crane.trolley_m_min": "crane.trolley_m_min=60",
    "stacks.bay_m": "stacks.bay_m=7",
    "stacks.start_m": "stacks.start_m=7",
    "stacks.row_m": "stacks.row_m=7",
    "stacks.across_m": "stacks.across_m=7",
    "stacks.bays": "stacks.bays=7",
    "stacks.rows": "stacks.rows=7",
    "stacks.tiers": "stacks.tiers=7",
    "stacks.zones": "stacks.zones=[{use:tanks,rows:[9,17]}]",
    "stacks.places": "stacks.places=nearest",
    "stacks.work_ahead": "stacks.work_ahead=false",
    "split_after": "split_after=90",
    "windows.per_train": "windows.per_train=true",
    "windows.from": f"manifest={DATA}/days/no-trucks.csv windows.from=ready",
    "separation": "separation=[[3,5.1,1]]",
    "dangerous_goods": "dangerous_goods=none",
    "allow.late": "allow.late=true",
    "allow.left_behind": f"{FAST} allow.left_behind=true",
    "max_tenants": f"{FAST} max_tenants=2",
    "promises": "promises=free",
    "change_s": "change_s=30",
    "made_by_now": "made_by_now=true",
    "ring_s": "ring_s=30",
    "time_limit": "work_limit=1 time_limit=5",
    "workers": "work_limit=1 workers=2",
    "seed": "solver=sweep seed=3",
    "timezone": "timezone=Europe/Berlin",
    "sheet": "sheet=Monday",
    "line_tenants": "line_tenants.BLUE=Aram",
    "encoding": f"manifest={DATA}/two-sheets.xlsx encoding=cp949",
    "tracking.uri": "tracking.uri=sqlite:///x.db",
    "tracking.experiment": "tracking.experiment=mine",
}
# The note on one of these names its whole group.
NOTED_AS = {name: "stacks" for name in NOTED if name.startswith("stacks.")}
NOTED_AS |= {name: "noise" for name in NOTED if name.startswith("noise.")}
NOTED_AS["windows.from"] = "windows"
# These have an effect, or say how to read what a file may hold, whatever else is set.
INDEPENDENT = {
    *(
        "alpha",
        "crane.count",
        "start_time",
        "work_limit",
        "memory_mb",
        "solver.name",
        "tracking.name",
    ),
    *("manifest", "terminal", "plan", "resume", "name", "language", "warnings", "revision"),
    "metrics",
    *(
        "synonyms",
        "statuses",
        "answers",
        "layouts",
        "sizes",
        "wagon_types",
        "fleet",
        "units.weight",
        "crane.start_stop_s",
    ),
}


def diagnostics_for(overrides):
    return load(read_settings(config_of(*overrides.split()))).inputs.diagnostics


def notes_for(overrides):
    return [diagnostic.text() for diagnostic in diagnostics_for(overrides)]


def test_every_setting_is_accounted_for():
    settings = {name for name, _ in flattened(config_of())}
    assert settings == {*REFUSED, *WARNED_OF, *NOTED, *INDEPENDENT, "instance.name"}


@pytest.mark.parametrize("name", REFUSED)
def test_refused_by_name(name):
    with pytest.raises(InputError, match=name):
        notes_for(REFUSED[name])


@pytest.mark.parametrize("name", WARNED_OF)
def test_warned_of_by_name(name):
    assert any(name in warning for warning in warnings_in(diagnostics_for(WARNED_OF[name])))
    assert not any(name in note for note in notes_for(WARNED_OF[name].rpartition(" ")[0]))


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTED)
def test_noted_by_name(name):
    said = f"{NOTED_AS.get(name, name)} has no effect"
    assert any(note.startswith(said) for note in notes_for(NOTED[name]))
    assert not any(note.startswith(said) for note in notes_for(NOTED[name].rpartition(" ")[0]))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "names"),
    [
        (
            f"{FAST} instance=data02 study=paper hydra.sweep.dir=s tracking=none",
            "instance study hydra.sweep.dir",
        ),
        ("-m solver=sweep hydra.run.dir=r tracking=none", "hydra.run.dir"),
        (f"check {DATA}/days/fast.csv solver=ga resume=x.csv", "solver resume"),
    ],
)
def test_a_command_names_the_overrides_that_it_does_not_use(tmp_path, arguments, names):
    warnings = command(tmp_path, *arguments.split()).stderr.splitlines()
    warned = {line.split()[1].partition("=")[0] for line in warnings if line.startswith("Warning")}
    assert warned == set(names.split())


def test_the_api_names_the_settings_that_it_does_not_use():
    with pytest.warns(UserWarning, match="resume is not used by read_manifest"):
        problem = railcrane.read_manifest(DATA / "days/fast.csv", resume="x", crane={"at": [4]})
    assert problem == with_values(problem, crane_at=(4,))


def test_the_page_says_when_it_drops_the_cranes_of_another_count():
    settings = read_settings(config_of("crane.count=2", "crane.reach=[[1,9],[5,20]]"))
    assert with_form(settings, {"crane_count": "2"}, PageWords()).warnings == ()
    assert with_form(settings, {"crane_count": "1"}, PageWords()).warnings == (
        "crane.reach is for 2 cranes, so it is not used.",
    )
