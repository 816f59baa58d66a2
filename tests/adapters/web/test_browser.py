"""In real Chromium."""

import openpyxl
from playwright.sync_api import expect

from tests.adapters.web.conftest import SCRIPT
from tests.support.books import EXAMPLES


def link(page, name):
    return page.get_by_role("link", name=name, exact=True).first


def test_from_the_overview_to_a_true_up_on_to_its_vwap_and_back_in_time(page):
    page.goto("/")
    link(page, "ck-property-spin-off").click()
    expect(page.locator(".timeline svg")).to_contain_text("HWL suspended")
    link(page, "129,700.50").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("C1001 receives 129,700.50")
    page.get_by_role("row", name="VWAP").get_by_role("link", name="72.8401").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Share trades reported")
    expect(page.locator("tr:target")).to_contain_text("70.50")

    page.goto("/actions/ck-property-spin-off")
    for _ in range(5):
        page.get_by_label("Previous business day").click()
    assert page.url.endswith("as_of=2015-05-28")
    expect(page.locator(".facts")).to_contain_text("awaits the listing")
    expect(page.locator("#settlements")).to_contain_text("13,800.00")
    expect(page.locator("main")).not_to_contain_text("129,700.50")
    link(page, "Overview").click()
    expect(page.locator("#pending")).to_contain_text("CKD 2015-05")


def test_an_upload_shows_its_break_by_cause_and_the_breaks_download(page, tmp_path):
    true = (EXAMPLES / "ck-hutchison-2015" / "expected" / "cash.csv").read_text().splitlines()
    (tmp_path / "ccms.csv").write_text("\n".join(line for line in true if "129700.50" not in line) + "\n")
    page.goto("/reconcile")
    page.get_by_label("Drop a statement here").set_input_files(tmp_path / "ccms.csv")
    page.get_by_label("Account").fill("C1001")
    page.get_by_role("button", name="Reconcile").click()
    expect(page.get_by_role("status")).to_contain_text("1 break")
    expect(page.locator("section", has=page.get_by_role("heading", name="True-up missed"))).to_contain_text(
        "-129,700.50"
    )
    with page.expect_download() as download:
        link(page, "XLSX").click()
    download.value.save_as(tmp_path / "breaks.xlsx")
    assert openpyxl.load_workbook(tmp_path / "breaks.xlsx").active["G2"].value == "true-up missed"


def test_an_account_named_script_shows_as_text(page):
    page.goto("/accounts")
    link(page, SCRIPT).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(SCRIPT)
    assert (page.locator("script").count(), page.title()) == (0, f"{SCRIPT} · exdate")


def test_by_keyboard_alone_to_a_known_at_point_and_what_changed_since(page, shown):
    page.goto("/reports/positions")
    expect(page.locator("#positions")).to_contain_text(SCRIPT)
    while page.evaluate("document.activeElement.id") != "known_at":
        page.keyboard.press("Tab")
    page.keyboard.type(f"{shown.before_correction}\n")
    page.wait_for_url(f"**known_at={shown.before_correction}")
    expect(page.locator("#positions")).not_to_contain_text(SCRIPT)
    page.goto(f"/changes?since_known_at={shown.before_correction}")
    expect(page.locator("#positions tbody tr")).to_have_count(1)
    expect(page.locator("#added")).to_contain_text("90.00")  # 500 x (165.18 - 165)


def test_on_a_phone_a_search_leads_to_a_restatement_and_nothing_lies_off_the_screen(page, console):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(str(console.base_url))
    page.get_by_role("searchbox").fill("18,000.00")
    page.keyboard.press("Enter")
    link(page, "restated").click()
    expect(page.locator(".notice.changed")).to_contain_text(f"UTC: {SCRIPT}")
    expect(page.locator("#moved")).to_contain_text("-18,000.00")
    for path in ("/", "/account?account=A", "/actions/act", "/margin?account=A", "/reports/events", "/events/3"):
        page.goto(f"{console.base_url}{path}")
        beyond = "all => all.filter(each => each.getBoundingClientRect().right > 360).map(each => each.innerText)"
        assert page.locator("td, dd, input").evaluate_all(beyond) == [], path
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path
    expect(page.locator("pre")).to_be_hidden()
    page.get_by_text("Show the JSON").click()
    expect(page.locator("pre")).to_contain_text('"sequence": 3')


def test_a_notice_keeps_its_own_style_under_the_policy(page):
    page.goto("/actions/ck-property-spin-off")
    link(page, "Clients' notices").click()
    expect(page.locator("article").first).to_have_css("margin-bottom", "45.3543px")  # 12 mm
    expect(page.locator("article", has_text=SCRIPT)).to_have_count(1)


def test_pages_fit_a_laptop_and_print_without_their_controls(page):
    for path in ("/", "/actions/ck-property-spin-off", "/account?account=HOUSE", "/codes/CKD", "/reports/events"):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") == 1366
    page.emulate_media(media="print")
    expect(page.locator("form.time")).to_be_hidden()
    expect(page.locator(".printed")).to_contain_text("as_of=2015-06-04&known_at=")
