"""Worker pools: processes of low priority for slow work, which would hold up all sliders."""

import multiprocessing
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from typing import Any, TypeVar

from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import has_scipy
from fdtwr_core.processes import follow_parent
from fdtwr_core.server.machine import lower_priority
from fdtwr_core.server.settings import THREADS

from ..panel import Cost, release
from ..workplace import Busy, Workplace

Value = TypeVar("Value")
# Prefetching may use the time that is left when the server process's own work is counted this many
# times, and never less than this share of the time. It can save up this many seconds.
_OWN_WORK_WEIGHT, _LEAST_SHARE, _MOST_SAVED_S = 4, 0.1, 2.0


class Pools(Workplace):
    """Slow work has one pool and long work another, so that no drag waits behind a long job."""

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__()
        self._pools = {
            Cost.SLOW: Pool(catalogue, for_drags=True),
            Cost.LONG: Pool(catalogue, for_drags=False),
        }

    def prepare(self, cost: Cost) -> None:
        if cost in self._pools:
            self._pools[cost].start()

    def run(self, cost: Cost, job: Callable[..., Value], *arguments: Any) -> Value:
        if cost in self._pools:
            return self._pools[cost].run(job, *arguments)
        return super().run(cost, job, *arguments)

    def run_if_there_is_time(self, job: Callable[..., Value], *arguments: Any) -> Value:
        return self._pools[Cost.SLOW].run_unless_crowded(job, *arguments)


class Pool:
    """One process, whose jobs, running or waiting, may hold a third of the worker's threads."""

    def __init__(self, catalogue: Catalogue, *, for_drags: bool) -> None:
        self._catalogue, self._for_drags = catalogue, for_drags
        self._places = threading.BoundedSemaphore(THREADS // 3)
        self._lock = threading.Lock()
        self._process: tuple[ProcessPoolExecutor, Future[None]] | None = None
        self._saved_s, self._clocks = _MOST_SAVED_S, _clocks()

    def start(self) -> tuple[ProcessPoolExecutor, Future[None]]:
        """The process, and a future that is done when it is ready.

        This must not be called before the server forks.
        """
        with self._lock:
            if self._process is None:
                spawn = multiprocessing.get_context("spawn")
                executor = ProcessPoolExecutor(1, spawn, _start_process, (self._for_drags,))
                ready = executor.submit(_load_code, self._catalogue, self._for_drags)
                self._process = executor, ready
            return self._process

    def run(self, job: Callable[..., Value], *arguments: Any) -> Value:
        if not self._places.acquire(blocking=False):
            raise Busy
        try:
            process = self.start()
            executor, ready = process
            # Starting takes seconds, and a drag cannot wait that long.
            if self._for_drags and not ready.done():
                return job(*arguments)
            return executor.submit(job, *arguments).result()
        except BrokenProcessPool:
            with self._lock:
                if self._process is process:  # no other thread has replaced it yet
                    self._process = None
            raise Busy from None
        finally:
            self._places.release()

    def run_unless_crowded(self, job: Callable[..., Value], *arguments: Any) -> Value:
        """Runs work that can be left undone, or raises `Busy` if there is no time for it.

        A low priority alone does not protect the server's other users, because cores share
        hardware: any work on one slows the others.
        """
        with self._lock:
            wall_before, cpu_before = self._clocks
            self._clocks = _clocks()
            wall_now, cpu_now = self._clocks
            passed_s, worked_s = wall_now - wall_before, cpu_now - cpu_before
            spare_s = max(passed_s - _OWN_WORK_WEIGHT * worked_s, passed_s * _LEAST_SHARE)
            self._saved_s = min(self._saved_s + spare_s, _MOST_SAVED_S)
            if self._saved_s <= 0:
                raise Busy
        value, cost_s = self.run(_timed, job, *arguments)
        with self._lock:
            self._saved_s -= cost_s
        return value


def _clocks() -> tuple[float, float]:
    return time.monotonic(), time.process_time()


def _timed(job: Callable[..., Value], *arguments: Any) -> tuple[Value, float]:
    """The job's value, and the processor time that it took in a pool."""
    began = time.process_time()
    value = job(*arguments)
    if multiprocessing.parent_process() is None:
        return value, 0  # in the server process, it counts as that one's own work
    return value, time.process_time() - began


def _start_process(for_drags: bool) -> None:
    """Lowers a pool's priority, and ties its life to its parent's.

    At the very lowest priority, a browser on the same computer would starve the work for its own
    drags.
    """
    lower_priority(os.getpid(), to_lowest=not for_drags)
    follow_parent()


def _load_code(catalogue: Catalogue, for_drags: bool) -> None:
    """Loads the code and the catalogue, so that the first job does not wait for them."""
    import_module("callbacks.delivery")
    if not for_drags and has_scipy():
        import_module("scipy.optimize")  # it fits a datasheet, and brings what fading needs
    release(catalogue)
