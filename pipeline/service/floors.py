"""Keeps the floors of the shifts that are being worked, and lets screens wait for their news."""

import hashlib
import hmac
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from railcrane.pipeline.service.floor import Floor
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.shift.changes import CabCodeSet
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.text.messages import label
from railcrane.solvers.model.errors import InputError

Answer = TypeVar("Answer")

MOST_KEPT = 8
MOST_WAITING = 24
"""Each request that waits holds one of the server's threads."""
CLOCK_S = 1.0
"""How often a request that waits looks again, since time alone can make a lift ready."""
CODE_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"
CODE_LENGTH = 12
"""That is 59 bits, which nobody guesses over a network."""


class NoFloorError(InputError):
    """There is no such shift, or it has no plan in force yet."""


class Floors:
    def __init__(self, service: Service) -> None:
        self._service = service
        self._kept: dict[str, Floor] = {}
        self._waiting = threading.BoundedSemaphore(MOST_WAITING)

    @contextmanager
    def working(self, shift_id: str) -> Iterator[Floor]:
        """Get a shift's floor, up to date. Nobody else changes any shift meanwhile."""
        with self.reporting(shift_id) as floor:
            snapshot = floor.snapshot()
        if snapshot:
            snapshot.dispatcher()  # slow, so it is made while others can report
        with self.reporting(shift_id) as floor:
            floor.take_up_hoists()
            yield floor

    @contextmanager
    def reporting(self, shift_id: str) -> Iterator[Floor]:
        """Get a floor only to report to it, without waiting for its dispatcher to catch up."""
        service = self._service
        with service.changing:
            floor = self._kept.pop(shift_id, None)
            if floor is None or floor.shift.version != service.shifts.version_of(shift_id):
                board = service.board(shift_id)
                if board is None or not board.shift.in_force:
                    raise NoFloorError(label("nothing_in_force"))
                floor = Floor(service, board)
            self._kept = dict([*self._kept.items(), (shift_id, floor)][-MOST_KEPT:])
            yield floor

    def awaited(
        self, shift_id: str, look: Callable[[Floor], Answer | None], most_s: float
    ) -> Answer | None:
        """Look at a floor after each change, until there is an answer or the time is up."""
        shifts = self._service.shifts
        may_wait = self._waiting.acquire(blocking=False)
        until = time.monotonic() + most_s * may_wait
        try:
            while True:
                with self.working(shift_id) as floor:
                    answer, seen = look(floor), shifts.saves
                if answer is not None or (left_s := until - time.monotonic()) <= 0:
                    return answer
                shifts.wait_for_change(seen, min(left_s, CLOCK_S))
        finally:
            if may_wait:
                self._waiting.release()

    def crane_of(self, code: str) -> tuple[str, int] | None:
        """Find the shift and the crane whose screen a code opens, unless it has been withdrawn."""
        checksum = _checksum_of(code)
        if (shift_id := self._service.shifts.with_cab_code(checksum)) is None:
            return None
        shift = self._service.shifts.shift(shift_id)
        return next(((shift_id, x) for x in shift.cabs.codes if opens(shift, x, code)), None)


def new_code(floor: Floor, crane: int) -> str:
    """Issue a code for a crane's screen, in place of any earlier one. Only its checksum is kept."""
    code = "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))
    floor.save(CabCodeSet(crane, token=_checksum_of(code)))
    return "-".join(code[at : at + 4] for at in range(0, CODE_LENGTH, 4))


def opens(shift: Shift, crane: int, code: str) -> bool:
    """Say whether a code is that of a crane's screen."""
    return hmac.compare_digest(shift.cabs.codes.get(crane) or "", _checksum_of(code))


def _checksum_of(code: str) -> str:
    plain = "".join(filter(str.isalnum, code)).upper()
    return hashlib.sha256(plain.encode(errors="replace")).hexdigest()
