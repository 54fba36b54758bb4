"""Random changes, undos and restarts lose no tick, no cancellation and no promise."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from tests.support.board import Planner

NAMES = st.sampled_from("ABCDEKLM")
AGES = st.integers(0, 5)
"""How many changes ago the tab was drawn that sends one."""


class ShiftMachine(RuleBasedStateMachine):
    """It keeps its own list of what was accepted, and works the state out from that."""

    counts = {"issue": 0, "undo": 0, "restart": 0, "promise": 0}  # noqa: RUF012

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.planner = Planner(Path(self.folder.name)).open()
        self.tabs = [self.planner.drawn()]
        self.said = {}
        """By the number of a change: its field, its container and its value."""
        self.issued = {0: self._told()}

    def teardown(self):
        self.planner.state.jobs.close()
        self.folder.cleanup()

    def _told(self):
        return {x.tenant: x.first_lift_s for x in self.planner.board.in_force.plan.windows}

    def _having(self, field):
        values = {
            name: value for _, (own, name, value) in sorted(self.said.items()) if own == field
        }
        return {name for name, value in values.items() if value}

    @rule(field=st.sampled_from(["done", "done", "cancel"]), name=NAMES, on=st.booleans(), age=AGES)
    def tick_or_cancel(self, field, name, on, age):
        self._set(field, name, "on" if on or name not in self._having(field) else "", age)

    @rule(name=NAMES, time=st.sampled_from(["14:20", "14:45", ""]), age=AGES)
    def truck(self, name, time, age):
        self._set("ready", name, time, age)

    def _set(self, field, name, value, age):
        planner = self.planner
        version = planner.shift.version
        errors = planner.set(field, value, name, tab=self.tabs[-1 - age % len(self.tabs)])
        if planner.shift.version > version:
            assert errors == []
            self.said[version + 1] = field, name, value
        else:
            assert errors or field == "ready" or (name in self._having(field)) == bool(value)

    @rule(name=st.sampled_from("KLM"), wagon=st.integers(0, 4))
    def drag(self, name, wagon):
        self.planner.press("place", self.planner.handle(name), site=f"{wagon} 20 1")

    @rule(issues=st.booleans())
    def replan(self, issues):
        assert self.planner.press("replan") == []
        if issues:
            self.issue()

    @precondition(lambda self: self.planner.shift.draft)
    @rule()
    def issue(self):
        if self.planner.issue():
            return
        self.counts["issue"] += 1
        outcome = self.planner.board.in_force
        made = self._having("done")
        planned = {lift.container.name for lift in outcome.plan.schedule}
        assert {lift.container.name for lift in outcome.problem.replan.done} <= made <= planned
        assert planned == set("ABCDEKLM") - self._having("cancel")
        begun = {lift.container.tenant for lift in outcome.problem.replan.done}
        told = self.issued[max(self.issued)]
        for tenant, opens_s in self._told().items():
            if tenant in told.keys() - begun:
                assert opens_s >= told[tenant]
                self.counts["promise"] += 1
        self.issued[self.planner.shift.version] = self._told()

    @precondition(lambda self: self.said or len(self.issued) > 1)
    @rule(choice=st.integers(0, 50))
    def undo(self, choice):
        numbers = [*self.said, *list(self.issued)[1:][-1:]]
        number = numbers[choice % len(numbers)]
        if not self.planner.press("undo", number):
            self.counts["undo"] += 1
            del (self.said if number in self.said else self.issued)[number]

    @rule()
    def restart(self):
        self.counts["restart"] += 1
        self.planner.restart()

    @invariant()
    def nothing_is_lost(self):
        planner = self.planner
        for field, keys in (
            ("done", planner.made),
            ("cancel", planner.cancelled),
            ("ready", planner.trucks),
        ):
            assert {key.split()[1] for key in keys} == self._having(field)
        assert self._told() == self.issued[max(self.issued)]
        self.tabs.append(self.planner.drawn())


@pytest.mark.slow
def test_nothing_is_lost(without_documents):
    run_state_machine_as_test(
        ShiftMachine, settings=settings(max_examples=14, stateful_step_count=25)
    )
    assert min(ShiftMachine.counts.values()) >= 5, ShiftMachine.counts
