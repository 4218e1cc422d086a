"""The browser fuses as the core does, and the pictures are linked."""

import pytest
from playwright.sync_api import expect

import irgeo_core as irgeo
from irgeo_core.experiments.running import Bench
from tests.encoders import trigrams
from tests.helpers import write_hostile


@pytest.fixture(scope="module")
def few(teaching):
    return irgeo.load("teaching", queries={qid: teaching.queries[qid] for qid in ("3", "4")})


def listed(page):
    rows = page.locator(".rows [data-rank]").evaluate_all(
        "rows => rows.map(row => [+row.dataset.rank, row.dataset.id])"
    )
    return [name.removeprefix("doc:") for _, name in sorted(rows)]


@pytest.mark.parametrize("parts", [2, 3])
def test_the_list_and_its_measures_are_the_cores_wherever_the_slider_stands(page, few, parts):
    query = few.query("3")
    view = irgeo.views.fusion(few, query, ["bm25", f"dense(model={trigrams()})", "ql"][:parts])
    page.set_content(view.page(view.state))
    lists = set()
    for mean, share in (("arithmetic", 0.8), ("frechet", 0.3), ("geometric", 0.6), ("rrf", 0.5), ("arithmetic", 0)):
        page.locator(f".choice [data-id='mean:{mean}']").click()
        page.get_by_role("slider", name="Move from bm25").fill(str(share))
        view.update(fuse=mean, share=share)
        precisions = Bench(few).values(view.spec(), "AP")
        expect(page.locator(".ap b")).to_have_text(f"{precisions['3']:.3f}")
        expect(page.locator(".map b")).to_have_text(f"{precisions.mean():.3f}")
        expect(page.locator(".rankings .label", has_text="bm25")).to_contain_text(
            f"{(1 - share) * (0.7 if parts == 3 else 1):.0%}"
        )
        top = listed(page)
        assert top == list(irgeo.ranker(few, view.spec()).search(query, len(top))["docno"])
        assert top == list(view.table()["docno"][: len(top)])
        lists.add(tuple(top))
    assert len(lists) == 5


def test_the_shade_holds_the_top_ten_and_no_other(page, few):
    view = irgeo.views.fusion(few, few.query("3"), ["bm25", f"dense(model={trigrams()})"], share=0.4)
    # A numbered dot may step aside, and then its pin has the true place.
    in_shade = r"""region => {
        const picture = region.closest(".agreement");
        const pins = [...picture.querySelector(".pins").getAttribute("d").matchAll(/M(\S+) ([^L]+)/g)];
        return [...picture.querySelectorAll(".dot")].filter(dot => {
            const { e, f } = dot.transform.baseVal[0].matrix, [, x, y] = pins[dot.textContent - 1] ?? [0, e, f];
            return region.isPointInFill(new DOMPoint(x, y));
        }).map(dot => dot.dataset.id.slice(4));
    }"""
    for mean in ("arithmetic", "frechet", "geometric", "rrf"):
        view.update(fuse=mean)
        page.set_content(view.page(view.state))
        expect(page.locator(".agreement .dot").first).to_be_visible()
        assert set(page.locator(".region").evaluate(in_shade)) == set(view.table()["docno"][:10]), mean


def test_a_document_lights_up_on_both_spheres_and_text_stays_text(page, tmp_path):
    collection, model = irgeo.load(write_hostile(tmp_path)), trigrams()
    view = irgeo.views.explorer(collection, "bank river", view="meaning", model=model)
    page.set_content(view.page(view.state))
    page.locator(".words-sphere .dot[data-id='doc:<i>1</i>']").hover()
    expect(page.locator(".meaning-sphere .dot.lit")).to_have_attribute("data-id", "doc:<i>1</i>")
    expect(page.get_by_role("tooltip")).to_contain_text("nearest in meaning")

    view = irgeo.views.fusion(collection, "bank river", ["bm25", f"dense(model={model})"])
    page.set_content(view.page(view.state))
    page.locator(".rows [data-id='doc:<i>1</i>']").click()
    expect(page.locator(".opened h3")).to_contain_text("<script>alert(1)</script>")
