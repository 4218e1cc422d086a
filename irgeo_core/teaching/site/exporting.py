"""`irgeo export seminar`."""

from dataclasses import replace
from pathlib import Path

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.loading import TEACHING
from irgeo_core.corpus.sources.catalogue import catalogue
from irgeo_core.embeddings.models import DEFAULT
from irgeo_core.ranking.registry import ranker
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.notes import warn
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.site.folder import earlier_files, write_site
from irgeo_core.teaching.site.pages import pages

_OPEN_TERMS = ("Apache 2.0",)


def _terms(collection: Collection) -> str:
    """The sentence for the footer. It warns unless the text is known to be free to publish."""
    if collection.name == TEACHING and collection.credit:
        return ""
    known = (entry.terms for entry in catalogue().values() if collection.credit == f"Credit: {entry.credit}.")
    terms = next(known, "None are stated")
    if terms not in _OPEN_TERMS:
        warn([f"The site will hold text of {collection.name}. Its terms: “{terms}”. Check that you may publish it."])
    return f"Its terms: “{terms}”."


def _with_encoder(material: Material, progress: Progress | None) -> Material:
    """The usual encoder may be missing, and the seminar does without it."""
    try:
        ranker(material.collection, "dense").prepare(progress)
    except IrgeoError as error:
        warn([f"The last lesson fuses two word-based rankers, since there is no encoder. {error}"])
        return material
    return replace(material, encoder=DEFAULT)


def export_seminar(
    collection: Collection, folder: Path, loading: str, model: str | None = None, progress: Progress | None = None
) -> None:
    """`loading` is the Python that gives the collection. `model` is an encoder, `none`, or by default the usual one."""
    earlier_files(folder)  # so that a folder is refused before the slow work
    footer = f"Made with irgeo; the lessons are model-written. Real text is from “{collection.name}”."
    footer = " ".join(filter(None, [footer, collection.credit, _terms(collection)]))
    material = Material(collection, loading)
    if model is None:
        material = _with_encoder(material, progress)
    elif model != "none":
        ranker(collection, "dense", model=model).prepare(progress)
        material = replace(material, encoder=model)
    write_site(folder, pages(material, footer, progress))
