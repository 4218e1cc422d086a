"""Reading files that are only in memory, which is quicker than storing their index."""

from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.sources.uploads import load_upload, open_upload
from tests.corpus.forms import as_bytes

DOCS = {"docs.tsv": "1\tthe river floods a town\n2\ta bank lends money\n3\theat in a wing\n4\tfish in a river\n"}


def read(files, roles=None, columns=None, query_field="auto", **options):
    opened = open_upload({name: as_bytes(content) for name, content in files.items()})
    return load_upload(opened, roles or {}, Analyser(), query_field, columns or {}, **options)


def texts(collection):
    return {document.docno: " ".join(document.text.split()) for document in collection.documents}


def said(collection):
    return "\n".join(collection.warnings)
