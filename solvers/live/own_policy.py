"""Lets a user's own policy choose among the lifts that a crane can make."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from railcrane.solvers.live.policy import Policy
from railcrane.solvers.live.worklist import Job
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Option, Schedule
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.own_code import blaming


class Chooser(Protocol):
    """What a user's own policy has. If it also has `begin(bookings)`, that starts each day."""

    def choose(self, crane: int, options: Sequence[Option], now_s: float) -> Option | None:
        """Return one of the options, or None to leave the crane idle until something happens."""


class OwnPolicy(Policy):
    """Shows a chooser its options, and takes nothing else for an answer."""

    def __init__(self, chooser: Chooser, name: str, bookings: Problem, plan: Schedule) -> None:
        super().__init__(bookings, plan)
        self.work.give_up_plan()
        self._chooser = chooser
        self._name = name
        if hasattr(chooser, "begin"):
            with blaming(f"policy={name}"):
                chooser.begin(bookings)

    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | None:
        """Ask the chooser, if there is anything to choose."""
        work = self.work
        since_s = work.wanted_since_s()
        offered = []
        for job in (job for job in ready if work.can_make(crane, job)):
            length_s = work.length_s(job)
            start_s = work.rail.start_s(crane, work.ends_for(crane, job), length_s, now_s)
            lift = replace(job.lift, crane=crane, start_s=start_s, end_s=start_s + length_s)
            offered.append((Option(lift, since_s.get(job.key), job.due_s), job))
        if not offered:
            return None
        with blaming(f"policy={self._name}"):
            chosen = self._chooser.choose(crane, [option for option, _ in offered], now_s)
        for option, job in offered:
            if option is chosen:
                return job
        if chosen is not None:
            raise InputError(
                phrase("policy={name} must return one of its options, or None", name=self._name)
            )
        return None
