"""Cells on this machine's cores. The processes load each collection themselves, and share the store."""

import multiprocessing.connection
import os
import signal
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from itertools import groupby
from typing import Any

from irgeo_core.corpus.loading import load
from irgeo_core.embeddings.models import is_registered
from irgeo_core.experiments.reports import records
from irgeo_core.experiments.running import Bench
from irgeo_core.experiments.sweeps.cells import Cell, Outcome, measure_cell, parcels_by_spec
from irgeo_core.plugins.shipping import Parcel
from irgeo_core.ranking.rankers.fusion.keys import models_in
from irgeo_core.support.errors import IrgeoError

_latest: dict[str, Bench] = {}


def cores() -> int:
    """Those that this process may use, within any container's limit."""
    from joblib import cpu_count

    return int(cpu_count())


def _start_worker(lifeline: Any) -> None:
    """A worker ends as soon as the sweep's end of the `lifeline` closes, as it does when the sweep is killed."""
    from threadpoolctl import threadpool_limits

    def watch() -> None:
        multiprocessing.connection.wait([lifeline])
        os._exit(1)

    threadpool_limits(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _measure(
    arguments: dict[str, Any], identity: records.Record, spec: str, measures: Sequence[str], parcels: Sequence[Parcel]
) -> Outcome:
    if (key := records.digest(identity)) not in _latest:
        _latest.clear()
        collection = load(**arguments)
        if records.digests(collection) != identity["digests"]:
            raise IrgeoError(f"{collection.name} changed during the sweep. Run the sweep again.")
        _latest[key] = Bench(collection)
    return measure_cell(_latest[key], spec, measures, parcels=parcels)


def run_locally(cells: Sequence[Cell], workers: int) -> Generator[tuple[Cell, Outcome]]:
    """Each cell as it finishes."""
    # A registered encoder stays in this process: it may be large, and it uses all the cores itself.
    stays_here = any(is_registered(name) for cell in cells for name in models_in(cell.spec))
    if (workers := min(workers, len(cells))) == 1 or stays_here:
        for data, own in groupby(cells, lambda cell: cell.data):
            bench = Bench(data.collection)
            yield from ((cell, measure_cell(bench, cell.spec, cell.measures)) for cell in own)
        return
    parcels = parcels_by_spec(cells)
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, context, _start_worker, (lifeline,))
    try:
        futures = {
            pool.submit(
                _measure, cell.data.arguments, cell.data.identity, cell.spec, cell.measures, parcels[cell.spec]
            ): cell
            for cell in cells
        }
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
        pool.shutdown()
    except BrokenProcessPool as error:
        raise IrgeoError(
            "A worker process died, perhaps for lack of memory. The finished cells are saved: "
            "run the sweep again, with fewer --workers."
        ) from error
    finally:
        held.close()
        pool.shutdown()
        lifeline.close()
