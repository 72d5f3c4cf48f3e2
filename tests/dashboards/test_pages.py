"""The pages, in a real browser."""

import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import files
from tests.sites import serving

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextmanager
def browsing(client):
    """Fails on any error in the console, and on any request that leaves the server."""
    chromium = files.require(shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    problems, home = [], str(client.base_url)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium, args=QUIET).new_page(base_url=home)
        page.on("console", lambda message: problems.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda request: None if request.url.startswith(home) else problems.append(request.url))
        yield page
    assert problems == []


def test_the_demo_from_the_fleet_page_to_every_details_chart(tmp_path):
    with serving("demo", "--as-of", "2025-06-01", folder=tmp_path) as client, browsing(client) as page:
        assert "All ships and all data are simulated" in client.log.read_text()
        rows = client.get("/api/v1/status").json()
        assert {row["flag"] for row in rows} == {"ok", "watch", "inspect", "repair"}
        assert all(max(row["hours"][source] for row in rows) > 1000 for source in rows[0]["hours"])

        page.goto("/")
        expect(page.locator(".banner")).to_contain_text("Simulated")
        expect(page.locator("tbody tr").first).to_contain_text(rows[0]["detail"])
        page.get_by_role("link", name="Sample Tanker A").click()
        page.get_by_role("link", name=rows[0]["detail"]).click()
        expect(page.locator(".verdict").first).to_contain_text(rows[0]["reason"])
        for row in rows:
            page.goto(f"/vessels/{row['vessel']}/details/{row['detail']}")
            page.wait_for_selector("#history .scatterlayer .trace", state="attached")
            drawn = page.locator("#history").evaluate(
                "chart => chart.data.reduce((sum, layer) => sum + layer.y.at(-1), 0)"
            )
            assert drawn == pytest.approx(row["cdr"])


def test_an_empty_installation_says_what_to_do_and_names_stay_text(site):
    hostile = '<img src=x onerror="alert(1)">'
    with (
        serving("serve", "--assess-every", "0", folder=site.folder, environment=site.environment) as client,
        browsing(client) as page,
    ):
        page.goto("/")
        expect(page.locator(".empty")).to_contain_text("hullwatch import fleet.yaml")
        site.fleet(id=hostile, name="<b>x</b>", details=[files.detail(id=hostile, space="<b>x</b>")], gauges=[])
        page.reload()
        page.get_by_role("link", name=hostile).first.click()
        page.wait_for_selector("#history .scatterlayer .trace", state="attached")
        expect(page.locator("h1")).to_contain_text(hostile)
        expect(page.locator(".lead")).to_have_text("<b>x</b> · <b>x</b>")
        site.add(files.log([0, 6]))
        page.reload()
        expect(page.get_by_role("status")).to_contain_text("has new data")
        missing = client.get("/vessels/none")
        assert (missing.status_code, "There is no vessel none" in missing.text) == (404, True)


def test_a_fracture_is_recorded_repaired_and_the_plan_approved_through_the_forms(site):
    site.fleet(details=[files.detail(space="<b>x</b>")])
    with serving("serve", folder=site.folder, environment=site.environment) as client, browsing(client) as page:

        def save(title, **fields):
            page.get_by_text(title).click()
            form = page.get_by_role("form", name=title)
            for name, value in ({"date": "2024-03-01"} | fields).items():
                field = form.locator(f"[name={name}]")
                (field.fill if field.evaluate("field => field.tagName") == "INPUT" else field.select_option)(value)
            form.get_by_label("Photos").set_input_files(files.ROOT / "docs" / "fleet.png")
            with page.expect_navigation():
                form.get_by_role("button", name="Save").click()

        page.goto("/vessels/ship/fractures")
        page.get_by_label("Your name").fill("surveyor")
        save("Record an inspection", spaces="<b>x</b>")
        save("Record a fracture", detail="toe", length_mm="90")
        expect(page.locator("tbody tr").first).to_contain_text("3-6 in")
        save("Record a repair", fracture="2")
        page.get_by_label("Date verified").fill("2024-03-02")
        page.get_by_role("button", name="Mark verified").click()
        expect(page.locator("tbody tr").first).to_contain_text("Verified")
        assert [each["name"] for each in client.get("/api/v1/records/2/photos").json()] == ["fleet.png"]

        client.post("/api/v1/assess").raise_for_status()
        page.get_by_role("link", name="Plan and alerts").click()
        page.get_by_role("button", name="Approve").click()
        expect(page.get_by_role("heading", level=2).last).to_contain_text("approved by surveyor")
        assert page.locator("td b").count() == 0
