from playwright.sync_api import expect

import irgeo_core as irgeo
from tests.browser.driving import choose, serve, settle, visit

CSV = """ID;Title;Abstract
a1;Otters;Otters hunt fish along the river and sleep in a holt.
a2;Herons;The heron stands in the river and waits for fish.
a3;Loans;A bank lends money at interest.
a4;Holts;A holt is a den among roots.
"""


def titles(page, side):
    return page.locator(f".view .{side} .title")


def test_upload_explore_mark_and_download_unseen_by_others(page, browser, tmp_path, monkeypatch):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    (tmp_path / "animals.csv").write_text(CSV, "utf-16")
    with serve() as address:
        visit(page, f"{address}/collections?shelf=own")
        stored = set((tmp_path / "home").rglob("*"))
        page.locator("input[type=file]").set_input_files(tmp_path / "animals.csv")
        page.get_by_role("button", name="Search it").click()
        expect(page.get_by_test_id("stSidebar")).to_contain_text("4 documents")
        page.get_by_role("textbox", name="Query").fill("river fish")
        page.keyboard.press("Enter")
        expect(titles(page, "right").first).to_have_text("Herons")

        page.get_by_role("button", name="Mark as relevant: Otters").first.click()
        page.get_by_text("Use my marks as feedback (1)").click()
        expect(page.get_by_test_id("stMain")).to_contain_text("first=marks")
        for label in ("Download my judgments", "and their queries"):
            with page.expect_download() as download:
                page.get_by_role("button", name=label).click()
            download.value.save_as(tmp_path / download.value.suggested_filename)

        stranger = browser.new_page()
        visit(stranger, page.url)
        expect(stranger.get_by_test_id("stMain")).to_contain_text("were another visitor")
        expect(stranger.get_by_test_id("stMain")).to_contain_text("Use my marks as feedback (0)")
        expect(stranger.get_by_test_id("stSidebar")).to_contain_text("model-written")
        stranger.close()

        page.get_by_test_id("stSidebar").get_by_role("link", name="Feedback geometry").click()
        expect(page.get_by_test_id("stMain")).to_contain_text("4 feedback documents")
        settle(page)
        assert set((tmp_path / "home").rglob("*")) == stored

    mine = irgeo.load(tmp_path / "animals.csv", queries=tmp_path / "queries.jsonl", qrels=tmp_path / "qrels.txt")
    assert (mine.queries, mine.qrels) == ({"own-1": "river fish"}, {"own-1": {"a1": 1}})


def test_a_public_collection_is_one_click(page, collections, tmp_path, monkeypatch):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path))
    with serve() as address:
        visit(page, f"{address}/collections?shelf=public")
        page.locator(".st-key-get-medline button").first.click()
        expect(page.get_by_test_id("stSidebar")).to_contain_text("1,033 documents")
        page.get_by_role("textbox", name="Find documents").fill("crystalline lens")
        page.keyboard.press("Enter")
        expect(page.locator(".irgeo-document mark").first).to_be_visible()
        choose(page, "Collection", "teaching")
        expect(page.get_by_test_id("stSidebar")).to_contain_text("model-written")


def test_the_form_shows_each_files_reading_and_takes_corrections(page, tmp_path):
    (tmp_path / "animals.csv").write_text(CSV)
    (tmp_path / "needs.dat").write_text("otters\nherons\n")
    with serve() as address:
        visit(page, f"{address}/collections?shelf=own")
        page.locator("input[type=file]").set_input_files(sorted(tmp_path.iterdir()))
        main = page.get_by_test_id("stMain")
        expect(main).to_contain_text("id = ID, text = Abstract")
        expect(main).to_contain_text("needs.dat: left out")
        page.get_by_text("How to read them").click()
        choose(page, "Role of file 2", "queries")
        expect(main).to_contain_text("needs.dat: 2 queries")
        choose(page, "Format of file 1", "json")
        expect(main).to_contain_text("this is not valid JSON")
