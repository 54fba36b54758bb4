"""What a terminal's files take for granted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

from railcrane.pipeline.settings.dialect import Answers, ListLayout
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.tables.table import tidy
from railcrane.pipeline.tables.vocabulary import Vocabulary, heading_key


@dataclass(frozen=True)
class Conventions:
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    encoding: str | None = None
    timetable: Timetable | None = None
    weight_unit: str = "t"
    """For weights whose heading and cell name none."""
    sizes: Mapping[str, int] = field(default_factory=dict)
    """What the terminal's size codes mean, in feet."""
    sheets: tuple[str, ...] = ()
    """The only sheets to read."""
    answers: Answers = field(default_factory=Answers)
    layouts: tuple[ListLayout, ...] = ()

    def layouts_of(self, rows: Iterable[Sequence[str]]) -> list[ListLayout]:
        """Those whose headings are one of these rows."""
        headers = set(map(header_key, rows)) if self.layouts else set()
        return [layout for layout in self.layouts if header_key(layout.headings) in headers]

    def answers_under(self, header: Sequence[str]) -> Answers:
        """Gather the answers that hold for one table."""
        own = (layout.answers for layout in self.layouts_of([header]))
        return reduce(Answers.overlaid, own, self.answers)

    def weight_unit_under(self, header: Sequence[str]) -> str:
        """Find the unit of the weights in one table."""
        own = (layout.units.weight for layout in self.layouts_of([header]) if layout.units)
        return next(own, self.weight_unit)


def header_key(cells: Iterable[str]) -> frozenset[str]:
    """What tells layouts apart."""
    return frozenset(heading_key(text) for text in map(tidy, cells) if text)
