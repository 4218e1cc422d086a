"""How much memory a result holds."""

import gc
import sys
from types import FunctionType, ModuleType

import numpy as np

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.index import Index

_SAMPLE = 400  # items, above which a container is measured by a sample
_OBJECT = 64  # bytes
_SHARED = (type, ModuleType, FunctionType, Collection, Index)


def size_of(result: object, collection: Collection) -> int:
    """About the bytes that dropping `result` would free. What belongs to the collection is not counted."""
    seen = {id(part) for whole in (collection, collection.index) for part in list(vars(whole).values())}
    waiting, total = [(result, 1.0)], 0.0
    while waiting:
        thing, copies = waiting.pop()
        if id(thing) in seen or isinstance(thing, _SHARED):
            continue
        seen.add(id(thing))
        if isinstance(thing, np.ndarray):
            total += copies * sys.getsizeof(thing)  # which includes the data, unless that is its base's
            parts = list(thing.flat) if thing.dtype == object else [thing.base]
        else:
            # A DataFrame's own size includes its arrays, which are met in their turn.
            total += copies * (_OBJECT if hasattr(thing, "__dict__") else sys.getsizeof(thing))
            parts = gc.get_referents(thing)
        step = 1 + 2 * (len(parts) // _SAMPLE)  # odd, so that it meets both the keys and the values of a dict
        waiting += [(part, copies * step) for part in parts[::step]]
    return int(total)
