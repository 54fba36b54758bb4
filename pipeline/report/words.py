"""The reports' words in the chosen language, and how they write times and places."""

import math
import unicodedata
from collections.abc import Iterable

from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.text.messages import in_words, label
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.check.result import Result, Status
from railcrane.solvers.model.cargo.geometry import FOOT_M, Place, deck_of, place_at
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Site
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.model.wording import capitalised
from railcrane.solvers.pareto.frontier import Curve


class Words:
    """Words in one language, and times on one clock."""

    def __init__(self, language: str = "en", timetable: Timetable | None = None) -> None:
        self.language = language
        self.timetable = timetable

    def __call__(self, key: str, /, **values: object) -> str:
        return label(key, **values).text(self.language)

    def said(self, text: object) -> str:
        """What the checker or a solver has said, as a sentence in this language."""
        return self.plainly(capitalised(in_words(text, self.language)))

    def plainly(self, text: str) -> str:
        """Return a finding as it is to be shown. A document leaves the settings' names in."""
        return text

    def verdict(self, result: Result) -> str:
        """Whether a plan is unsafe, optimal, or how far it may be from that."""
        if result.status is Status.UNSAFE:
            return self("unsafe")
        if result.is_best:
            return self("optimal")
        if not result.gap or not (plan := result.evaluation):
            return self("unbounded")
        compromised = plan.left_behind or plan.late_s or plan.called_early
        return self("within_aims" if compromised else "within", gap=at_most_percent(result.gap))

    def curve_verdict(self, curve: Curve) -> str:
        """How much of a trade-off curve is proved."""
        key = "curve_complete" if curve.complete else "curve_partial"
        return self(key, count=len(curve.points), proved=sum(p.proved for p in curve.points))

    def tenant(self, name: str) -> str:
        """A tenant's name, or the words for one that has none."""
        return name or self("unnamed")

    def visit(self, visit: Visit, problem: Problem) -> str:
        """A window's tenant, and what it is for if the tenant can have several."""
        tenant = self.tenant(visit.tenant)
        return f"{tenant} · {self.train(visit.train)}" if problem.windows.per_train else tenant

    def at_stacks(self, tenant: str) -> str:
        """A heading for a tenant's trucks at the stacks."""
        return f"{self.tenant(tenant)} · {self('the_stacks')}"

    def turn_times(self, plan: Evaluation) -> str:
        """A sentence on the turn times of a plan that has some."""
        figures = {"mean": plan.turn_mean_s, "p95": plan.turn_p95_s, "longest": plan.turn_max_s}
        minutes = {name: self.minutes(seconds or 0) for name, seconds in figures.items()}
        return self("turn_summary", count=len(plan.turns), **minutes)

    def ends(self, lift: Lift) -> tuple[str, str]:
        """Word from where to where a lift goes."""
        unit = lift.container
        if lift.unload and lift.unload.wagon and lift.wagon:
            return self.wagon(lift.unload.wagon), self.wagon(lift.wagon)
        on_land = (
            self("stack_at", place=lift.stack_name) if lift.stack_place else self("the_stacks")
        )
        on_land = on_land if unit.stack else self("truck")
        if lift.is_shift:
            place = unit.to_stack
            return on_land, self("stack_at", place=place) if place else self("the_stacks")
        other = self("wagon_named", position=lift.wagon.position) if lift.wagon else self("truck")
        return (on_land, other) if unit.move in (Move.LOAD, Move.COLLECT) else (other, on_land)

    def train(self, name: str | None) -> str:
        """A train by its name, or just as the train."""
        return self("train_named", name=name) if name else self("the_train")

    def wagon(self, wagon: Wagon) -> str:
        """A wagon by its position, with its number if it has one."""
        name = self("wagon_named", position=wagon.position)
        name += f" ({wagon.number})" if wagon.number else ""
        return self("wagon_of_train", wagon=name, train=wagon.train) if wagon.train else name

    def minutes(self, seconds: float) -> str:
        """A length of time in minutes."""
        return self("minutes", minutes=in_minutes(seconds))

    def length(self, seconds: float) -> str:
        """A length of time, rounded up to the second."""
        minutes, rest = divmod(math.ceil(seconds), 60)
        return self("length_of_time" if rest else "minutes", minutes=minutes, seconds=rest)

    def moment(self, seconds: float) -> str:
        """A time on the clock, or in seconds if there is no timetable."""
        if self.timetable is None:
            return f"{seconds:.10g} s"
        return self.timetable.clock(seconds, round(self.timetable.start_s + seconds) % 60 > 0)

    def interval(self, times: tuple[float, float] | None) -> str:
        """A start and an end, or the words for no lifts."""
        return " – ".join(map(self.moment, times)) if times else self("no_lifts")

    def window(self, times: tuple[float, float] | None) -> str:
        """A tenant's times, as they are compared with earlier ones."""
        return self.interval(times)

    def site(self, unit: Container, site: Site) -> str:
        """A wagon, and a unit's place on it."""
        if site.wagon is None:
            return self("the_stacks")
        place = place_at(site.wagon, unit, site.offset_ft or 0, site.tier or 1)
        on_wagon = None if site.offset_ft is None else self.place(site.wagon, place)
        train = site.wagon.train and self.train(site.wagon.train)
        wagon = self("at_wagon", number=site.wagon.position)
        return ", ".join(filter(None, (train, wagon, on_wagon)))

    def departures(self, problem: Problem) -> str:
        """A line on when each train leaves, and where it stands. Blank if nothing is known."""
        lines = []
        for train in dict.fromkeys(wagon.train for wagon in problem.wagons):
            wagons = [wagon for wagon in problem.wagons if wagon.train == train]
            due_s = problem.limits.departure_s(wagons)
            tracks: dict[str, list[int]] = {}
            for wagon in wagons:
                if (stand := problem.layout.stands.get(wagon.key)) and stand.track_name:
                    tracks.setdefault(stand.track_name, []).append(wagon.position)
            parts = [self("leaves_by", time=self.moment(due_s))] if due_s else []
            parts += [
                self("wagons_on_track", first=x[0], last=x[-1], track=name)
                for name, x in tracks.items()
            ]
            lines += [f"{self.train(train)}: {', '.join(parts)}."] if parts else []
        return " ".join(lines)

    def breaks(self, pauses: Iterable[tuple[float, float]]) -> str:
        """A line that lists the breaks."""
        return self("breaks", times=", ".join(map(self.interval, pauses)))

    def outage(self, outage: Outage) -> str:
        """A sentence on a crane that is out."""
        if outage.until_s is None:
            return self("crane_out", crane=outage.crane, at=outage.at)
        until = self.moment(outage.until_s)
        return self("crane_out_until", crane=outage.crane, at=outage.at, until=until)

    def place(self, wagon: Wagon, place: Place) -> str | None:
        """Word where on its wagon a unit stands, for a driver. None if it has no size."""
        if not place.length_ft:
            return None
        deck = deck_of(wagon, place)
        ahead = place.offset_ft - deck * wagon.deck_ft
        behind = max(wagon.deck_ft - ahead - place.length_ft, 0)
        if ahead == behind:
            along = self("middle" if ahead else "whole")
        elif ahead and behind:
            along = self("from_front", feet=ahead, metres=f"{ahead * FOOT_M:.1f}")
        else:
            along = self("rear" if ahead else "front")
        parts = []
        if wagon.tiers > 1:
            parts.append(self("top" if place.tier == 2 else "bottom"))
        if wagon.decks > 1:
            parts.append(self("rear_deck" if deck else "front_deck"))
        return ", ".join([*parts, along])


def width_of(text: str) -> int:
    """Measure a text in Latin letters. A Korean one takes the room of two."""
    return len(text) + sum(unicodedata.east_asian_width(letter) == "W" for letter in text)


def in_minutes(seconds: float) -> str:
    """Seconds as minutes, to one decimal."""
    return f"{seconds / 60:z.1f}"


def at_most_percent(share: float) -> str:
    """Show a share to one decimal, rounded up so that "at most" stays true."""
    return f"{math.ceil(1000 * share) / 10:.1f}"
