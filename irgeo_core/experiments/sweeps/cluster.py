"""Cells on a Dask cluster. Collections and plugins travel through the scheduler, so the workers need no files."""

import pickle
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from irgeo_core.experiments.running import Bench
from irgeo_core.experiments.sweeps.cells import Cell, Outcome, measure_cell, parcels_by_spec
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.version import __version__

_RESUME = "The finished cells are saved: run the sweep again."


def connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise IrgeoError('Dask is an extra: pip install ".[dask]" in irgeo\'s folder.') from error
    try:
        if not address.strip():  # Dask would start a cluster of its own
            raise ValueError("the address is empty")
        return Client(address, set_as_default=False, direct_to_workers=False)
    except (OSError, ValueError, TypeError) as error:
        raise IrgeoError(
            f"Cannot reach the Dask scheduler {address!r}: {error}. Give --scheduler as tcp://HOST:PORT."
        ) from error


def run_on_cluster(cells: Sequence[Cell], client: Any, tell: Callable[[str], None]) -> Generator[tuple[Cell, Outcome]]:
    """Each cell as it finishes. Dask runs a lost worker's cells on the others."""
    from distributed import KilledWorker, as_completed

    benches, futures, parcels = {}, {}, parcels_by_spec(cells)
    try:
        if not client.nthreads():
            tell("The cluster has no workers yet. Waiting for one.")
        for place, cell in enumerate(cells):
            if cell.data not in benches:
                # The collection is sent as a task and not scattered, so the scheduler can resend it if a worker dies.
                with warnings.catch_warnings():
                    warnings.filterwarnings("ignore", "Sending large graph")
                    packed = pickle.dumps(Bench(cell.data.collection))
                    benches[cell.data] = client.submit(pickle.loads, packed, pure=False)
            task = (measure_cell, benches[cell.data], cell.spec, cell.measures, __version__, parcels[cell.spec])
            futures[client.submit(*task, pure=False, priority=-place)] = cell
        benches.clear()  # without these references, the workers free a collection after its last cell
        for future in as_completed(futures, loop=client.loop):
            yield futures.pop(future), future.result()
    except KilledWorker as error:
        raise IrgeoError(f"Several workers died on one cell, perhaps for lack of memory. {_RESUME}") from error
    except ImportError as error:
        raise IrgeoError(f"The cluster lacks a package: {error}. Install irgeo on all its machines.") from error
    except (CancelledError, OSError) as error:
        raise IrgeoError(f"The connection to the cluster was lost. {_RESUME}") from error
