"""The site's pages. Each is one file that needs no other, and links to the rest by their bare names."""

from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from irgeo_core.corpus.collection import Collection
from irgeo_core.support.arrays import Progress
from irgeo_core.support.escaping import shorten
from irgeo_core.teaching.lessons import LESSONS, PLACES, TITLES, Place
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.site.gallery import Shelf, gallery
from irgeo_core.teaching.slides import Slide
from irgeo_core.views import explorer, geodesic
from irgeo_core.views.files import POLICY

GALLERY = "gallery.html"
_HERE = Path(__file__).parent


def file_of(place: Place) -> str:
    return "index.html" if place == PLACES[0] else f"{place[0]}-{place[1]}.html"


def _contents(current: str) -> str:
    """The menu of lessons. `current` is the text on its button."""
    items = "".join(
        f'<li><a href="{file_of((name, 1))}" data-lesson="{name}" data-steps="{len(lesson.steps)}">{TITLES[name]}'
        f"<small>{'' if lesson.is_core else 'extra · '}{lesson.minutes} min</small></a></li>"
        for name, lesson in LESSONS.items()
    )
    core = sum(lesson.minutes for lesson in LESSONS.values() if lesson.is_core)
    return (
        f'<details class="contents"><summary>{current}</summary><div><ul>{items}'
        f'<li><a href="{GALLERY}">A gallery of real queries</a></li></ul>'
        f"<p>The core path, without the extras, takes about {core} minutes.</p></div></details>"
    )


def _arrows(back: str, onward: str) -> str:
    links = (("prev", back, "Back"), ("next", onward, "Next"))
    return "".join(f'<a class="button" rel="{rel}" href="{to}">{text}</a>' for rel, to, text in links if to)


def _page(title: str, bar: str, body: str, footer: str) -> str:
    style, script = ((_HERE / name).read_text("utf-8") for name in ("site.css", "site.js"))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n<link rel="icon" href="data:,">\n'
        f"<title>{escape(title)} · The geometry of search</title><style>{style}</style></head>\n"
        f'<body><nav aria-label="Lessons">{bar}</nav>\n<script type="module">{script}</script>\n'
        f"<main><h1>{escape(title)}</h1><noscript>The pictures need JavaScript.</noscript>\n{body}</main>\n"
        f"<footer>{escape(footer)}</footer></body></html>\n"
    )


def _step_page(material: Material, place: Place, offered: Sequence[str], footer: str) -> str:
    (name, number), at = place, PLACES.index(place)
    steps = "".join(
        f'<a href="{file_of((name, each))}" aria-label="Step {each}: {escape(step.heading)}"'
        f" aria-current={'step' if each == number else 'false'}>{each}</a>"
        for each, step in enumerate(LESSONS[name].steps.values(), 1)
    )
    files = ["", *map(file_of, PLACES), GALLERY]
    title = TITLES[name] if LESSONS[name].is_core else f"{TITLES[name]} (extra)"
    bar = f'{_contents(title)}<span class="steps">{steps}</span>{_arrows(files[at], files[at + 2])}'
    slide = Slide(material, place, offered)
    return _page(slide.title, bar, slide.html(), footer)


def _gallery_page(collection: Collection, shelves: Sequence[Shelf], files: dict[str, str], footer: str) -> str:
    def card(qid: str, figures: str) -> str:
        text = escape(shorten(collection.queries[qid], 140))
        return (
            f'<li><a href="{files[qid]}">{text}</a><small>{figures}</small>'
            f'<small><a href="{files[qid]}#terrain" aria-label="The terrain of {text}">Its terrain</a></small></li>'
        )

    sections = "".join(
        f'<section><h2>{shelf.title}</h2><p>{shelf.rule}</p><ul class="cards">'
        f"{''.join(card(*pick) for pick in shelf.picks.items())}</ul></section>"
        for shelf in shelves
    )
    opening = (
        "Each opens in the explorer and the terrain of lesson 4. These queries are extremes, not a fair sample. "
        "Average precision (AP) is 1 when all relevant documents come first."
    )
    body = f'<p>{opening}</p><div class="shelves">{sections}</div>'
    if not shelves:
        body = "<p>This collection has no queries that find anything, so its gallery is empty.</p>"
    return _page("A gallery of real queries", _contents("Gallery") + _arrows(file_of(PLACES[-1]), ""), body, footer)


def _query_page(material: Material, qid: str, reason: str, arrows: str, footer: str) -> str:
    collection, query = material.collection, material.collection.query(qid)
    globe, land = explorer(collection, query), geodesic(collection, query)
    code = f"import irgeo_core as irgeo\n\n{material.loading}\n{globe.python()}\n{land.python()}"
    body = (
        f'<p>{reason}</p>{globe.html()}<h2 id="terrain">Every point around the means, as feedback</h2>{land.html()}'
        f"<details><summary>Its Python</summary><pre>{escape(code)}</pre></details>"
    )
    bar = f'{_contents("Gallery")}<a class="button" href="{GALLERY}">All queries</a>{arrows}'
    return _page(f"“{shorten(query.text, 200)}”", bar, body, footer)


def pages(material: Material, footer: str, progress: Progress | None = None) -> Iterator[tuple[str, str]]:
    """Each file's name and text."""
    shelves = gallery(material.collection)
    reasons = {qid: f"{shelf.title}: {figures}." for shelf in shelves for qid, figures in shelf.picks.items()}
    # Numbered, because a query's id may be no fit name for a file.
    files = {qid: f"query-{number}.html" for number, qid in enumerate(reasons, 1)}
    offered = [qid for shelf in shelves for qid in list(shelf.picks)[:2]]
    order, total = ["", *files.values(), ""], len(PLACES) + len(files)
    yield GALLERY, _gallery_page(material.collection, shelves, files, footer)
    for done, place in enumerate(PLACES, 1):
        yield file_of(place), _step_page(material, place, offered, footer)
        if progress:
            progress(done, total)
    for at, qid in enumerate(files):
        yield files[qid], _query_page(material, qid, reasons[qid], _arrows(order[at], order[at + 2]), footer)
        if progress:
            progress(len(PLACES) + at + 1, total)
