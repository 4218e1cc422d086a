"""Carry plugins to a sweep's workers, which have none of the user's files. Nothing here is ever stored."""

import io
import pickle
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import cloudpickle

from irgeo_core.plugins.registering import install
from irgeo_core.ranking.digests import own_modules
from irgeo_core.ranking.plugin import PLUGINS, Kind, Plugin
from irgeo_core.support.errors import IrgeoError

_CACHED_FUNCTION: Any = type(lru_cache(len))
_unpacked: dict[tuple[Kind, str], tuple[str, Plugin]] = {}


@dataclass(frozen=True)
class Parcel:
    """One plugin on its way."""

    key: tuple[Kind, str]
    digest: str
    code: bytes

    def unpack(self) -> Plugin:
        """Register it here. A worker that is a thread of the user's own process keeps the original."""
        present = PLUGINS.get(self.key)
        if present and (_unpacked.get(self.key) == (self.digest, present) or present.digest == self.digest):
            return present
        try:
            plugin: Plugin = pickle.loads(self.code)
        except Exception as error:
            raise IrgeoError(
                f"A worker cannot load the {' '.join(self.key)}: {error}. Give it the client's Python and packages."
            ) from error
        install(plugin)
        _unpacked[self.key] = self.digest, plugin
        return plugin


def _cached_function(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)


def _cached_property(function: Any, name: str) -> Any:
    made = cached_property(function)
    made.__set_name__(object, name)
    return made


class _Pickler(cloudpickle.Pickler):
    """The caches of `functools` cannot be pickled by value, so they are made afresh on the worker."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, cached_property):
            return _cached_property, (value.func, value.attrname)
        if isinstance(value, _CACHED_FUNCTION):
            return _cached_function, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _pickled(plugin: Plugin) -> bytes:
    """With the code of the user's own modules, where pickle would send only their names."""
    already = cloudpickle.list_registry_pickle_by_value()
    modules = [module for module in own_modules(plugin.function) if module.__name__ not in already]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(packed := io.BytesIO()).dump(plugin)
        return packed.getvalue()
    except Exception as error:
        raise plugin.error(f"cannot be sent to workers: {error}. Run the sweep with one local worker.") from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def pack(plugin: Plugin) -> Parcel:
    return Parcel((plugin.kind, plugin.name), plugin.digest, _pickled(plugin))
