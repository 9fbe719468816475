"""Jobs that run in a low-priority process, so that they cannot hold up anyone's sliders."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

import psutil

from fdtwr_core.server.settings import THREADS

Value = TypeVar("Value")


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


def _start_process(short_jobs: bool = False) -> None:
    """A hand waits for the short jobs, so a browser on the same computer must not starve them."""
    if psutil.WINDOWS:
        psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS if short_jobs else psutil.IDLE_PRIORITY_CLASS)
    else:
        psutil.Process().nice(max(10, psutil.Process().nice()) if short_jobs else 19)  # none may raise its own
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A server process that is killed cannot end its pool."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
