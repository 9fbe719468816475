"""Jobs that run in a low-priority process, so that they cannot hold up anyone's sliders."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from fdtwr_core.server.machine import lower_priority
from fdtwr_core.server.settings import THREADS

Value = TypeVar("Value")
# Optional jobs get the time that is left when the server process's own work counts this many times; but at least
# this share of it. They can save up this much.
_OWN_WORK_WEIGHT, _LEAST_SHARE, _MOST_SAVED_S = 4, 0.1, 2.0


class Busy(Exception):
    """The job cannot be taken now; it may be sent again."""


class Background:
    """A server process has one for long jobs and one for short. Each one's jobs may take a third of its threads."""

    def __init__(self, prepare: Callable[[], object], *, short_jobs: bool = False) -> None:
        """`prepare` runs in the new process, so that its first job need not wait for imports."""
        self._prepare, self._short_jobs = prepare, short_jobs
        self._places = threading.BoundedSemaphore(THREADS // 3)
        self._lock = threading.Lock()
        self._pool: ProcessPoolExecutor | None = None
        self._saved_s, self._clocks = _MOST_SAVED_S, _clocks()

    def run(self, job: Callable[..., Value], *arguments: Any) -> Value:
        if not self._places.acquire(blocking=False):
            raise Busy
        try:
            pool = self._running_pool()
            return pool.submit(job, *arguments).result()
        except BrokenProcessPool:
            with self._lock:
                self._pool = None if self._pool is pool else self._pool
            raise Busy from None
        finally:
            self._places.release()

    def run_optional(self, job: Callable[..., Value], *arguments: Any) -> Value:
        """Put off while the server is crowded. A low priority is not enough: a core that is busy at all slows the
        one that shares its hardware, and the system then crowds the server's processes onto the others."""
        with self._lock:
            before, self._clocks = self._clocks, _clocks()
            passed_s, worked_s = (now - then for now, then in zip(self._clocks, before, strict=True))
            spare_s = max(passed_s - _OWN_WORK_WEIGHT * worked_s, passed_s * _LEAST_SHARE)
            self._saved_s = min(self._saved_s + spare_s, _MOST_SAVED_S)
            if self._saved_s <= 0:
                raise Busy
        value, cost_s = self.run(_timed, job, *arguments)
        with self._lock:
            self._saved_s -= cost_s
        return value

    def warm_up(self) -> None:
        """Starts the process ahead of its first job. It must not be called before the server forks."""
        if self._pool is None:
            self._running_pool().submit(self._prepare)

    def _running_pool(self) -> ProcessPoolExecutor:
        with self._lock:
            if self._pool is None:
                context = multiprocessing.get_context("spawn")
                self._pool = ProcessPoolExecutor(1, context, _start_process, (self._short_jobs,))
            return self._pool


def _clocks() -> tuple[float, float]:
    return time.monotonic(), time.process_time()


def _timed(job: Callable[..., Value], *arguments: Any) -> tuple[Value, float]:
    began = time.process_time()
    return job(*arguments), time.process_time() - began


def _start_process(short_jobs: bool = False) -> None:
    """A hand waits for the short jobs, so a browser on the same computer must not starve them."""
    lower_priority(os.getpid(), to_lowest=not short_jobs)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A server process that is killed cannot end its pool."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
