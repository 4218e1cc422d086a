"""Tables in xlsx and Parquet files."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from irgeo_core.corpus.files import Allowance, File
from irgeo_core.corpus.readers.reading import Reading
from irgeo_core.corpus.readers.tables import Table, filled_rows, from_batches
from irgeo_core.support.errors import IrgeoError


def workbook(reading: Reading) -> Table:
    """The first sheet that holds anything."""
    import openpyxl

    file = reading.file
    data = file.read()
    allowance = Allowance(file, len(data))

    def counted_rows(sheet: Any) -> Iterator[tuple[int, tuple[object, ...]]]:
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            allowance.spend(8 + sum(len(cell) if isinstance(cell, str) else 1 for cell in row))
            yield number, row

    try:
        Allowance(file, len(data)).spend(sum(info.file_size for info in zipfile.ZipFile(io.BytesIO(data)).infolist()))
        sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
        filled = {sheet.title: rows for sheet in sheets if (rows := filled_rows(counted_rows(sheet)))}
    except IrgeoError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise IrgeoError(f"{file}: the workbook is damaged ({error}). Save it again, or as CSV.") from error
    if len(filled) > 1:
        reading.leave_out(list(filled)[1:], "later sheet")
    rows = next(iter(filled.values()), [])
    width = max((len(row) for _, row in rows), default=0)
    padded = ((number, [cell or "" for cell in row] + [""] * (width - len(row))) for number, row in rows)
    return Table(file, filled_rows(padded), unit="row")


def _parquet_batches(file: File, rows: int | None) -> Iterator[list[tuple[int, object]]]:
    import pyarrow.parquet

    allowance, done = Allowance(file, file.size), 0
    records: list[tuple[int, object]] = []
    try:
        with file.open() as stream:
            source = pyarrow.parquet.ParquetFile(stream)
            sizes = (source.metadata.row_group(group).total_byte_size for group in range(source.num_row_groups))
            Allowance(file, file.size).spend(sum(sizes) + 64 * source.metadata.num_rows)
            for batch in source.iter_batches(batch_size=64):
                if rows and len(records) >= rows:
                    yield records
                    records = []
                allowance.spend(batch.nbytes)
                records += enumerate(batch.to_pylist(), done + 1)
                done += batch.num_rows
    except Exception as error:  # Arrow has many errors of its own
        if isinstance(error, IrgeoError) and not isinstance(error.__cause__, OSError):
            raise
        cause = error.__cause__ or error
        raise IrgeoError(f"{file}: the Parquet file is damaged ({cause}). Write it again.") from error
    yield records


def parquet(file: File, rows: int | None = None) -> Iterator[Table]:
    """A table for about each so many `rows`, or one for all."""
    return from_batches(file, _parquet_batches(file, rows), "row")
