"""Requests that arrive together share their solve, so the server gets more efficient as it gets busier."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Generic, TypeVar

Job = TypeVar("Job")
Answer = TypeVar("Answer")


class Batcher(Generic[Job, Answer]):
    """One thread at a time takes all the jobs that are waiting: `prepare` for all at once, then `finish` for each.

    Nobody waits for company. `prepare` only saves work: `finish` must manage without it.
    """

    def __init__(self, prepare: Callable[[Sequence[Job]], None], finish: Callable[[Job], Answer]) -> None:
        self._prepare, self._finish = prepare, finish
        self._changed = threading.Condition()
        self._waiting: list[tuple[Job, Future[Answer]]] = []
        self._running = False

    def __call__(self, job: Job) -> Answer:
        own: Future[Answer] = Future()
        with self._changed:
            self._waiting.append((job, own))
            self._changed.wait_for(lambda: own.done() or not self._running)
            if own.done():
                return own.result()
            batch, self._waiting, self._running = self._waiting, [], True
        try:
            with suppress(Exception):  # the job at fault fails again in `finish`, and fails alone
                self._prepare([each for each, _ in batch])
            for each, future in batch:
                try:
                    future.set_result(self._finish(each))
                except Exception as error:
                    future.set_exception(error)
        finally:
            with self._changed:
                self._running = False
                self._changed.notify_all()
        return own.result()
