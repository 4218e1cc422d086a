"""What a user does with each view, in any host, by mouse and by keyboard. The numbers shown must be the core's."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import irgeo_core as irgeo
from irgeo_core import geometry
from tests.browser.views.looking import centre, drag, drawn, faults

QID, SPEC = "4", "feedback:docs=5"


def place(locator):
    drawn(locator.page)
    return locator.get_attribute("transform")


def ap_of(collection, spec):
    run = irgeo.ranker(collection, spec).search(collection.query(QID), 1000)
    return f"{irgeo.evaluate(collection, run.assign(qid=QID)).loc[QID, 'AP']:.3f}", run


def added_words(collection, spec):
    terms = irgeo.ranker(collection, spec).query_terms(collection.query(QID)).query("not original")
    return terms["word"].iloc[0], f"{terms['weight'].iloc[0]:.2%}"


def shows_feedback(view, collection, spec, *, ranks=True):
    word, weight = added_words(collection, spec)
    expect(view.locator(f".words .bar[data-id='word:{word}'] .amount")).to_have_text(weight)
    if ranks:
        ap, run = ap_of(collection, spec)
        expect(view.locator(".score b")).to_have_text(ap)
        expect(view.locator(".ranking .title")).to_have_text(run["title"].head(20).tolist())


def turn_and_bend(view):
    page, sphere, mark = view.page, view.locator(".sphere .canvas"), view.locator(".sphere .dot").last
    x, y = centre(sphere)
    places = [place(mark)]
    drag(page, (x + 150, y), -40, 20)
    places.append(place(mark))
    sphere.press("ArrowLeft")
    places.append(place(mark))
    assert len(set(places)) == 3
    outline, bend = view.locator(".simplex .patch"), view.get_by_role("slider", name="Bend")
    flat = outline.get_attribute("d")
    drag(page, centre(bend), 10, 0)
    expect(outline).not_to_have_attribute("d", flat)
    bend.press("Home")
    expect(outline).to_have_attribute("d", flat)


def explore(view, collection, is_live):
    page, core = view.page, irgeo.feedback_geometry(collection, collection.query(QID), SPEC)
    ids = [f"[data-id='doc:{docno}']" for docno in core.documents["docno"]]
    shows_feedback(view, collection, SPEC)
    assert faults(view) == []
    turn_and_bend(view)

    view.locator(f".simplex {ids[0]} .body").hover()
    for part in (".sphere", ".documents", ".ranking"):
        expect(view.locator(f"{part} {ids[0]}")).to_contain_class("lit")
    view.locator(f".sphere {ids[0]} .body").click()
    expect(view.locator(".card .text")).to_contain_text(collection.documents[collection.position(ids[0][14:-2])].text)
    view.locator(f".documents {ids[1]} .open").press("Enter")
    expect(view.locator(".card .arc b")).to_have_text(f"{geometry.fisher_distance(*core.points[:2]):.3f}")
    whole = collection.index.counts[[collection.position(docno) for docno in core.documents["docno"][:2]]].toarray()
    whole = (whole + 200 * collection.index.background) / (whole.sum(axis=1, keepdims=True) + 200)
    expect(view.locator(".card .chord b")).to_have_text(f"{np.linalg.norm(whole[0] - whole[1]):.3f}")
    farthest = core.words[np.argmax((np.sqrt(core.points[0]) - np.sqrt(core.points[1]))[:-1])]
    expect(view.locator(".card .bar .word").first).to_have_text(farthest)
    for path in view.locator(".simplex, .sphere").locator("path.arc, path.chord").all():
        expect(path).to_have_attribute("d", re.compile("^M.*L"))
    view.locator(".means [data-id='mean:geometric']").click()
    to_mean = geometry.fisher_distance(core.points[0], core.means["geometric"])
    expect(view.locator(".card .arc b")).to_have_text(f"{to_mean:.3f}")
    page.keyboard.press("Escape")
    expect(view.locator(".card")).to_be_hidden()

    view.get_by_role("button", name="Corners…").press("Enter")
    word = core.words[7]
    view.get_by_label("Left corner").first.fill(f"{word} qwertyx")
    expect(view.locator(".sphere .label.corner").first).to_have_text(word)
    expect(view.locator(".corner-editor")).to_contain_text("None of these documents has “qwertyx”")
    view.get_by_role("button", name="The usual words").click()
    page.keyboard.press("Escape")

    view.get_by_role("button", name="Tangent").click()
    expect(view.locator(".fisher-plane .heading")).to_contain_text(f"keeps {core.projection('fisher').kept:.0%}")
    for tab, picture in (("Exact", ".simplex"), ("Forces", ".fisher-plane"), ("Kernels", ".fisher-kernel")):
        view.get_by_role("button", name=tab).press("Enter")
        view.locator(f".documents {ids[2]} .open").focus()
        expect(view.locator(f"{picture} {ids[2]}")).to_contain_class("lit")
    cells = view.locator(".euclidean-kernel .cells")
    side = cells.bounding_box()["width"] / 7
    cells.hover(position={"x": 1.5 * side, "y": 0.5 * side})
    diffusion = core.kernel("fisher", ["arithmetic", "geometric"])[0, 1]
    flat = core.kernel("euclidean", ["arithmetic", "geometric"])[0, 1]
    expect(view.locator(".tip")).to_contain_text(f"heat kernel {flat:.2f} · diffusion kernel {diffusion:.2f}")
    view.get_by_role("button", name="Themes").click()

    walk = view.get_by_role("slider", name="Walk")
    drag(page, centre(walk), 0, 0, lambda: shows_feedback(view, collection, f"{SPEC},mean=geodesic,alpha=0.5"))
    walk.press("End")
    shows_feedback(view, collection, f"{SPEC},mean=geometric")
    walk.press("Home")

    mean = view.locator(".sphere .mark[data-id='mean:arithmetic']")
    before = place(mean)
    drag(page, centre(view.get_by_role("slider", name="Weight of document 5")), 15, 0)
    assert place(mean) != before
    view.get_by_role("button", name="All alike").click()
    view.get_by_role("checkbox", name="Use document 5").press("Space")
    shows_feedback(view, collection, "feedback:docs=4,weighting=equal", ranks=is_live)
    if not is_live:
        expect(view.locator(".score")).to_have_text("a new ranking needs irgeo itself")
    view.locator(f".documents {ids[1]} .open").click()
    return core.documents["docno"].tolist()


def probe(view, collection, is_live):
    page, query, canvas = view.page, collection.query(QID), view.locator(".canvas")
    land, readout = irgeo.terrain(collection, query, SPEC), view.locator(".readout b")
    grid = land.table["ap"].to_numpy().reshape(25, 25)
    expect(readout).to_have_text(f"AP {grid.max():.3f}")
    assert faults(view) == []

    view.locator(".label[data-id='place:geometric']").click()
    ap, run = ap_of(collection, f"{SPEC},mean=geometric")
    expect(readout).to_have_text(f"AP {ap}")
    expect(view.locator(".probed .title")).to_have_text(run["title"].head(10).tolist())
    expect(view.locator(".probed .word").first).to_have_text(added_words(collection, f"{SPEC},mean=geometric")[0])

    start, box = centre(canvas), canvas.bounding_box()
    drag(page, start, 3 - box["width"] / 2, box["height"] / 2 - 3)
    expect(view.locator(".readout")).to_contain_text(f"AP {grid[0, 0]:.3f}")
    for key in ("Shift+ArrowUp", "ArrowRight"):
        canvas.press(key)
    expect(view.locator(".readout")).to_contain_text(f"Φ {land.table['phi'][4 * 25 + 1]:.3f}")
    view.locator(".probed .row").first.press("Enter")
    expect(view.locator(".reader .text")).to_be_visible()
    page.keyboard.press("Escape")

    view.get_by_role("button", name="The query").press("Enter")
    towards = irgeo.terrain(collection, query, SPEC, third="query", size=3).landmarks.loc["query", "ap"]
    expect(view.locator(".label[data-id='place:query']")).to_have_text(f"the query {towards:.2f}")
    view.get_by_role("combobox").select_option(index=2)
    if is_live:
        expect(view.locator(".mark[data-id^='place:document:']")).to_be_visible()
    else:
        expect(view.get_by_role("status").first).to_contain_text("needs irgeo itself")


def inspect(view, collection):
    (left_ap, left), (right_ap, _) = ap_of(collection, "ql"), ap_of(collection, "grm:docs=5")
    expect(view.locator(".rankings header b")).to_have_text([f"AP {left_ap}", f"AP {right_ap}"])
    for rank, act in ((2, lambda row: row.click()), (3, lambda row: row.press("Enter"))):
        docno = left["docno"][rank]
        act(view.locator(".left .open").nth(rank))
        expect(view.locator(".card h3")).to_have_text(left["title"][rank])
        expect(view.locator(f".threads [data-id='doc:{docno}']")).to_contain_class("lit")
        best = irgeo.ranker(collection, "ql").explain(collection.query(QID), docno).iloc[0]
        expect(view.locator(".card .bar").first).to_have_text(f"{best['word']}{best['share']:.0%}")
        expect(view.locator(".card h4").first).to_contain_text(f"score {left['score'][rank]:.3f}")
    view.get_by_role("button", name="Top 20").click()
    expect(view.locator(".left .open")).to_have_count(20)
    view.locator(".left .star").first.press("Enter")
    expect(view.locator(".left .star").first).to_have_text("★")
    return docno


def play(view):
    page, documents = view.page, view.locator(".simplex .dot")
    turn_and_bend(view)

    def shown(letter):
        drawn(page)
        label = view.locator(f".simplex [data-id='doc:{letter}']").get_attribute("aria-label")
        return np.array(re.findall(r"([\d.]+)%", label), float) / 100

    def mean(name):
        return [float(cell) for cell in view.locator(f"tr[data-id='mean:{name}'] td").all_inner_texts()[:3]]

    for row in irgeo.views.playground().table().itertuples():
        assert mean(row.Index) == pytest.approx(row[1:4], abs=6e-4)
    for picture, letter in ((".simplex", "A"), (".sphere", "B")):
        body = view.locator(f"{picture} [data-id='doc:{letter}'] .body")
        (x, y), before = centre(body), shown(letter)
        drag(page, (x, y), 0, -25)
        assert shown(letter)[2] > before[2] + 0.03 and centre(body) == pytest.approx((x, y - 25), abs=2)
    assert mean("arithmetic") == pytest.approx(np.mean([shown(letter) for letter in "ABC"], axis=0), abs=0.006)

    view.get_by_role("button", name="Add a document").press("Enter")
    expect(documents).to_have_count(4)
    before = shown("D")
    page.keyboard.press("Shift+ArrowUp")
    page.keyboard.press("+")
    assert shown("D")[2] > before[2] + 0.05
    expect(view.locator(".editing .amount")).to_have_text("× 1.25")
    page.keyboard.press("Delete")
    expect(documents).to_have_count(3)
    x, y = centre(view.locator(".simplex .patch"))
    page.mouse.click(x + 25, y - 30)
    expect(documents).to_have_count(4)
    for letter in "BC":
        view.locator(f".simplex [data-id='doc:{letter}']").press("Enter")
    expect(view.locator(".lengths")).to_contain_text("B to C")
    length = float(view.locator(".lengths .arc b").inner_text())
    assert length == pytest.approx(geometry.fisher_distance(*(p / p.sum() for p in map(shown, "BC"))), abs=0.03)
