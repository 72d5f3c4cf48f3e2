"""Runs `assess` inside the service, on a timer and soon after an upload, and sends the alerts."""

import logging
import threading
from datetime import UTC, datetime

import psycopg
from apscheduler.schedulers.background import BackgroundScheduler

from hullwatch.errors import HullwatchError
from hullwatch.service.alerts.delivery import deliver
from hullwatch.service.assess import assess
from hullwatch.service.database.session import Session
from hullwatch.service.store import Store

_DELIVER_EVERY = 3

log = logging.getLogger(__name__)


class Timers:
    """However many processes serve one database, only the holder of an advisory lock runs the timer."""

    def __init__(self, store: Store, assess_every: float) -> None:
        self._store, self._every = store, assess_every
        self._scheduler = BackgroundScheduler(timezone=UTC, job_defaults={"misfire_grace_time": None, "coalesce": True})
        self._holder: Session | None = None
        self._asked = threading.Event()
        self._running = threading.Lock()

    def start(self) -> None:
        if self._every:
            self._scheduler.add_job(self._tick, "interval", seconds=self._every, next_run_time=datetime.now(UTC))
        self._scheduler.add_job(self._deliver, "interval", seconds=_DELIVER_EVERY)
        self._scheduler.start()

    def stop(self) -> None:
        self._scheduler.shutdown()
        self._let_go()

    def assess_soon(self) -> None:
        """A burst of uploads leads to one more run, not one each."""
        if not self._asked.is_set():
            self._asked.set()
            self._scheduler.add_job(self._assess)

    def holds_lock(self) -> bool:
        try:
            self._holder = self._holder or Session(self._store.connect())
            return bool(self._holder.all("try_lock_for_session", name="timers")[0]["held"])
        except (psycopg.Error, HullwatchError) as error:
            log.warning("The timer cannot reach the database: %s", error)
            self._let_go()
            return False

    def _let_go(self) -> None:
        if self._holder:
            self._holder.connection.close()
        self._holder = None

    def _tick(self) -> None:
        if self.holds_lock():
            self._assess()

    def _deliver(self) -> None:
        """Needs no lock: each message is taken by one sender."""
        try:
            deliver(self._store)
        except HullwatchError as error:
            log.warning("Alerts cannot be sent: %s", error)

    def _assess(self) -> None:
        with self._running:
            self._asked.clear()
            try:
                failures = [
                    f"{each.vessel}: {each.error}"
                    for each in assess(self._store, as_of=datetime.now(UTC))
                    if each.error
                ]
            except HullwatchError as error:
                failures = [str(error)]
        for failure in failures:
            log.error("The assessment failed. %s", failure)
