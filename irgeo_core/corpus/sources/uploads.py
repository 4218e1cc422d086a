"""A collection from files that exist only in memory. Nothing here reads or writes a path."""

from collections.abc import Mapping, Sequence

from irgeo_core.corpus import limits
from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.files import Allowance, File, unpacked
from irgeo_core.corpus.intake.assembly import assemble
from irgeo_core.corpus.intake.discovery import Inputs, require_meant, sort_files, with_format
from irgeo_core.corpus.intake.notes import keeping
from irgeo_core.corpus.loading import named_runs, run_name
from irgeo_core.corpus.readers.columns import check_roles
from irgeo_core.corpus.readers.reading import Named
from irgeo_core.support.errors import IrgeoError

UPLOAD = "upload"


def open_upload(contents: Mapping[str, bytes], encoding: str | None = None) -> list[File]:
    """Uploaded files by name, with their archives opened."""
    size = sum(map(len, contents.values()))
    if size > limits.UPLOAD_BYTES:
        megabytes = limits.UPLOAD_BYTES // limits.MEGABYTE
        raise IrgeoError(f"The upload is over the limit of {megabytes} MB. Open it with `irgeo app FOLDER` instead.")
    files = [File(name, data) for name, data in contents.items()]
    return unpacked(files, encoding, Allowance(File("The upload", b""), size))


def load_upload(
    files: Sequence[File],
    roles: Mapping[str, str],
    analyser: Analyser,
    query_field: str,
    columns: Named,
    *,
    formats: Mapping[str, str] | None = None,
    split: str | None = None,
    exclude_self: bool = False,
    notes: Sequence[str] = (),
) -> Collection:
    """`roles` and `formats` overrule the guess for the files that they name. `notes` go before the warnings."""
    gathered = list(notes)
    with keeping(gathered):
        check_roles(columns)
        require_meant(files, {**roles, **(formats or {})})
        inputs = sort_files(
            [with_format(file, formats or {}) for file in files], Inputs(), roles, columns, gathered, split
        )
        return assemble(
            UPLOAD,
            inputs,
            named_runs((run_name(run), run) for run in inputs.runs),
            analyser=analyser,
            query_field=query_field,
            columns=columns,
            private=True,
            notes=gathered,
            exclude_self=exclude_self,
        )
