"""Long jobs run in a second, low-priority process, so that they cannot hold up anyone's sliders."""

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
    """One for each server process. Waiting jobs may take half of its threads, and no more."""

    def __init__(self, prepare: Callable[[], object]) -> None:
        """`prepare` runs in the new process, so that its first job need not wait for imports."""
        self._prepare = prepare
        self._places = threading.BoundedSemaphore(THREADS // 2)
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
                self._pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_process)
            return self._pool


def _start_process() -> None:
    psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS if psutil.WINDOWS else 19)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A server process that is killed cannot end its pool."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
