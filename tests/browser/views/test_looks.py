"""Views in files, on real and odd collections: nothing is clipped, overlaps or is NaN."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import irgeo_core as irgeo
from irgeo_core.views.exporting import query_page
from tests.browser.views.looking import centre, drawn, faults
from tests.helpers import write_collection

TABS = ["Exact", "Tangent", "Forces", "Kernels", "Themes"]
SIZES = [{"width": 940, "height": 720}, {"width": 390, "height": 800}]
ODD = {
    "one document": {"a": "wing lift drag flap"},
    "identical documents": dict.fromkeys("abcd", "wing lift drag") | {"e": "river bank"},
    "one word": {"a": "wing", "b": "wing wing"},
    "two words": {"a": "wing lift", "b": "wing wing lift"},
    "long titles": {str(n): ("W" * 900 + str(n), f"wing {'m' * 60}{n} {'w' * 50}{n % 2}") for n in range(6)},
}


def all_faults(page, html, tabs=TABS):
    page.set_content(html)
    views, found = page.locator(".view"), []
    expect(views).to_have_count(3)
    for size in SIZES:
        page.set_viewport_size(size)
        for tab in tabs:
            views.first.get_by_role("button", name=tab, exact=True).dispatch_event("click")
            found += [(size["width"], tab, fault) for fault in faults(views.first)]
        found += [(size["width"], fault) for view in views.all()[1:] for fault in faults(view)]
    return found


@pytest.mark.parametrize(
    ("name", "qid", "spec"),
    [("cranfield", "23", "rm3:docs=100"), ("medline", "3", "grm+:docs=20"), ("capretrieval-zh", None, "rm3")],
)
def test_real_queries(page, public, name, qid, spec):
    collection = public(name)
    states = {"explorer": {"means": ["arithmetic", "geometric", "frechet", "jeffreys", "power", "geodesic"]}}
    assert all_faults(page, query_page(collection, collection.query(qid or collection.judged[0]), spec, states)) == []


@pytest.mark.parametrize("case", ODD)
def test_odd_collections_give_a_picture_or_a_sentence(page, tmp_path, case):
    first = next(iter(ODD[case]))
    collection = irgeo.load(write_collection(tmp_path, ODD[case], {"1": "wing"}, [("1", first, 0)]))
    assert all_faults(page, query_page(collection, collection.query("1"))) == []
    explorer, terrain, _ = page.locator(".view").all()
    expect(explorer.locator(".score")).to_have_text("none is judged relevant")
    if "word" in case:
        expect(explorer).to_contain_text("fewer than three words")
        expect(terrain).to_contain_text("no terrain")
    else:
        expect(explorer.locator(".sphere .dot").first).to_be_visible()


def test_a_thousand_long_documents_are_cut_to_a_hundred_and_the_file_stays_small(page, public, tmp_path):
    collection = public("time")
    file = irgeo.views.explorer(collection, collection.query("1"), "rm3:docs=1000,terms=100000").save(
        tmp_path / "q.html"
    )
    assert file.stat().st_size < 700_000  # a third of a query's file
    page.goto(file.as_uri())
    expect(page.locator(".view")).to_contain_text("first 100 feedback documents of 423")
    expect(page.locator(".sphere .dot")).to_have_count(100)


def test_the_check_finds_a_clipped_label_and_an_overlap(page):
    page.set_content(irgeo.views.playground().html())
    view = page.locator(".view")
    assert faults(view) == []
    labels = view.locator(".simplex .label.corner")
    labels.evaluate_all("(labels) => labels.forEach((label) => label.setAttribute('transform', 'translate(5 50)'))")
    assert {"virus is clipped", "vaccine lies on virus"} <= set(faults(view))


def test_a_picture_is_saved_with_its_look(page):
    page.set_content(irgeo.views.playground().html())
    saved = {}
    for form in ("SVG", "PNG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=f"Save the sphere as {form}").press("Enter")
        saved[form] = download.value.path().read_bytes()
    assert "mosquito" in ElementTree.fromstring(saved["SVG"]).itertext()
    assert b"color(srgb" not in saved["SVG"]
    assert saved["PNG"].startswith(b"\x89PNG") and len(saved["PNG"]) > 50_000


def test_a_finger_drags_a_document_and_the_probe(browser, teaching):
    page = browser.new_page(viewport=SIZES[1], has_touch=True)
    screen = page.context.new_cdp_session(page)

    def swipe(locator, down):
        x, y = centre(locator)
        for kind, offset in (("touchStart", 0), ("touchMove", down / 2), ("touchMove", down)):
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y + offset}]})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        drawn(page)
        return y + down

    page.set_content(irgeo.views.playground().html())
    body = page.locator(".simplex [data-id='doc:C'] .body")
    assert swipe(body, 60) == pytest.approx(centre(body)[1], abs=2)
    page.set_content(irgeo.views.geodesic(teaching, "river bank").html())
    assert swipe(page.locator(".canvas"), -60) == pytest.approx(centre(page.locator(".probe"))[1], abs=8)
    page.close()
