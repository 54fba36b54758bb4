"""Writes a shift as the files and the settings that any re-plan reads."""

import json
import time
from collections.abc import Collection, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from railcrane.pipeline.disk.files import csv_bytes, write_file
from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.rows import SCHEDULE_COLUMNS, columns_in_use, wagon_cells
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.groups import read_settings
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.shift.changes import key_of
from railcrane.pipeline.shift.lists import ready_s
from railcrane.pipeline.shift.state import Shift
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Site

LONGEST_SHIFT_S = 12 * 3600
FILE_NAMES = {"manifest": "manifest.csv", "resume": "ticked.csv", "plan": "order.csv"}


@dataclass(frozen=True)
class Revision:
    """What a run is given. Its `files` are by the setting that names them."""

    config: Config
    files: dict[str, bytes]

    @classmethod
    def of(
        cls,
        shift: Shift,
        config: Config,
        listed: Problem,
        in_force: Outcome,
        seen: Mapping[str, Site],
    ) -> "Revision":
        """Write a shift as a run's input.

        Args:
            shift: Its ticks and its cranes.
            config: Its settings, with the time now.
            listed: The list as it stands.
            in_force: The plan whose promises count.
            seen: By each ticked load that stands elsewhere than that plan says, where it does.
        """
        config = deepcopy(config)
        settings = read_settings(config, for_solving=False)
        out = {
            each.crane: [each.crane, each.at, each.until_s] for each in settings.crane.out
        } | shift.outages
        config["crane"] |= {"at": shift.cranes_at, "out": list(out.values()) or None}
        config["made_by_now"] = True
        config["done"] = len(shift.ticks)  # so that none is not taken for a slip
        config |= {"revision": shift.next_revision, "encoding": None, "sheet": None}
        lifts = (
            replace(lift, **seen.get(key_of(lift.container), lift.site)._asdict())
            for lift in in_force.plan.schedule
        )
        ticked = _order_bytes(lifts, in_force.settings.timetable, shift.ticks)
        return cls(config, {"manifest": manifest_bytes(listed), "resume": ticked})

    def starting_from(self, order: Iterable[Lift], **settings: object) -> "Revision":
        """With an order of the lifts still to be made, and with other settings."""
        files = self.files | {"plan": _order_bytes(order, None, ())}
        return replace(self, config=self.config | settings, files=files)

    def inputs(self) -> Inputs:
        """What a run would read. Nothing is written."""
        paths = self._paths(Path())
        sources = tuple(Source(path, self.files[name]) for name, path in paths.items())
        return _loaded(json.dumps(self.config | paths), sources)

    def written_to(self, folder: Path) -> Config:
        """The config of a run that reads these files."""
        paths = self._paths(folder)
        for name, path in paths.items():
            write_file(Path(path), self.files[name])
        return self.config | paths

    def _paths(self, folder: Path) -> dict[str, str]:
        return {name: str(folder / FILE_NAMES[name]) for name in self.files}


@lru_cache(maxsize=4)
def _loaded(config: str, sources: tuple[Source, ...]) -> Inputs:
    """Drawing the board reads the same as the move or the re-plan that follows."""
    by_path = {Path(source.name): source for source in sources}
    settings = read_settings(json.loads(config), for_solving=False)
    return load(settings, lambda path: by_path.get(path) or Source.read(path))


def now_s(shift: Shift, timetable: Timetable) -> float | None:
    """The time that the planner gave, which runs on from then by whole minutes."""
    if shift.now is None:
        return None
    since_s = min(max(time.time() - shift.now.made_at, 0), LONGEST_SHIFT_S)
    return ready_s(shift.now.values["time"], timetable) + 60 * int(since_s // 60)


def _order_bytes(
    lifts: Iterable[Lift], timetable: Timetable | None, made: Collection[str]
) -> bytes:
    rows = []
    for step, lift in enumerate(lifts, 1):
        unit = lift.container
        row = {"step": step, "container": unit.name, "move": unit.move.value, "tenant": unit.tenant}
        row |= wagon_cells(lift.wagon) | {"stack": unit.stack}
        row |= {name: getattr(lift, name) for name in ("offset_ft", "tier", "crane")}
        for edge, seconds in (("start", lift.start_s), ("end", lift.end_s)):
            row |= {f"{edge}_s": seconds, f"{edge}_time": timetable and timetable.clock(seconds)}
        rows.append(row | {"done": "x" if key_of(unit) in made else None})
    extra = columns_in_use(rows, "train start_time end_time offset_ft tier crane stack")
    return csv_bytes([*SCHEDULE_COLUMNS, *extra, "done"], rows)
