"""A real Chromium on a server under test."""

import shutil
from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests import files

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=45_000)


@contextmanager
def browsing(client):
    """Fails on any error in the console, and on any request that leaves the server. `page.problems` holds them."""
    chromium = files.require(shutil.which("chromium") or shutil.which("google-chrome"), "Chromium")
    problems, home = [], str(client.base_url)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(base_url=home, viewport={"width": 1366, "height": 768})
        page.set_default_timeout(60_000)
        page.on("console", lambda message: problems.append(message.text) if message.type == "error" else None)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("request", lambda request: None if request.url.startswith(home) else problems.append(request.url))
        page.on(
            "dialog", lambda dialog: dialog.accept() if dialog.type == "confirm" else problems.append(dialog.message)
        )
        page.problems = problems
        yield page
    assert problems == []


def visit(page, path):
    """Waits until its fragments and charts are there."""
    assert page.goto(path).status == 200
    expect(page.locator("[aria-busy=true], .chart:not(:has(.main-svg)), #api:not(:has(.opblock))")).to_have_count(0)
    expect(page.get_by_text("could not be")).to_have_count(0)


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"][:150]) for each in found if each["impact"] in ("serious", "critical")]


def fill(form, **fields):
    for name, value in fields.items():
        field = form.locator(f"[name='{name}']:enabled").last
        (field.select_option if field.evaluate("field => field.tagName") == "SELECT" else field.fill)(str(value))


def submit(page, form):
    with page.expect_navigation():
        form.locator(".submit button").click()
    expect(page.locator("[data-stale]")).to_have_count(0)  # It reloads by itself once the change is assessed.
    page.wait_for_load_state()


def unfold(page, title):
    page.locator("summary", has_text=title).click()
    return page.get_by_role("form", name=title, exact=True)
