"""Flask-Caching backends for panels. Values are JSON text, so nothing is ever pickled."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Mapping
from typing import Any

from flask import Flask
from flask_caching import Cache
from flask_caching.backends.base import BaseCache

from fdtwr_core.server.settings import Settings

_REDIS_TIMEOUT_S = 0.1
_REDIS_RETRY_S = 2
_REDIS_KEEP_S = 24 * 3600
_ENTRY_CHARACTERS = 16_000  # a longer panel counts as several entries
_log = logging.getLogger(__name__)


def make_cache(server: Flask, settings: Settings) -> Cache:
    backend = SharedCache if settings.cache_url else EmbeddedCache
    return Cache(server, config={"CACHE_TYPE": f"{__name__}.{backend.__name__}", "FDTWR": settings})


class EmbeddedCache(BaseCache):
    """Drops the least recently used. `SimpleCache`, once full, sorts all its entries on every write."""

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._room = settings.cache_entries
        self._entries: OrderedDict[str, str] = OrderedDict()
        self._lock = threading.Lock()

    @classmethod
    def factory(cls, app: Flask, config: dict[str, Any], args: list[Any], kwargs: dict[str, Any]) -> Any:
        return cls(config["FDTWR"])

    def get(self, key: str) -> str | None:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
            return self._entries.get(key)

    def set(self, key: str, value: str, timeout: Any = None) -> bool:
        with self._lock:
            if key not in self._entries:  # a key names its content
                self._entries[key] = value
                self._room -= _weight(value)
            while self._room < 0:
                self._room += _weight(self._entries.popitem(last=False)[1])
        return True


def _weight(value: str) -> int:
    return 1 + len(value) // _ENTRY_CHARACTERS


class SharedCache(EmbeddedCache):
    """Redis. After one failure it is left alone, for the embedded cache, until it answers a ping again."""

    def __init__(self, settings: Settings) -> None:
        import redis
        from redis.backoff import NoBackoff
        from redis.retry import Retry

        super().__init__(settings)
        self._errors = (redis.RedisError, OSError)
        self._down = threading.Lock()  # held for as long as Redis is away
        self._redis: Any = redis.Redis.from_url(
            settings.cache_url,
            socket_timeout=_REDIS_TIMEOUT_S,
            socket_connect_timeout=_REDIS_TIMEOUT_S,
            retry=Retry(NoBackoff(), 0),
            decode_responses=True,
            encoding_errors="replace",
        )

    def get_many(self, *keys: str) -> list[str | None]:
        if not self._down.locked():
            try:
                return self._redis.mget([f"fdtwr:{key}" for key in keys])
            except self._errors as error:
                self._step_aside(error)
        return super().get_many(*keys)

    def set_many(self, mapping: Mapping[str, str], timeout: Any = None) -> list[Any]:
        if not self._down.locked():
            try:
                batch = self._redis.pipeline(transaction=False)
                for key, value in mapping.items():
                    batch.set(f"fdtwr:{key}", value, ex=_REDIS_KEEP_S)
                batch.execute()
                return list(mapping)
            except self._errors as error:
                self._step_aside(error)
        return super().set_many(dict(mapping))

    def _step_aside(self, error: Exception) -> None:
        if self._down.acquire(blocking=False):
            _log.warning("Redis is not answering, so the embedded cache stands in: %s", error)
            threading.Thread(target=self._await_return, daemon=True).start()

    def _await_return(self) -> None:
        while True:
            time.sleep(_REDIS_RETRY_S)
            try:
                self._redis.ping()
            except self._errors:
                continue
            _log.warning("Redis is back")
            self._down.release()
            return
