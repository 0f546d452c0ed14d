"""Headless Chromium. A module has its own, since Playwright keeps the event loop while it is open."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import need

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def open_page():
    """A page fails on a console error, except the browser's own line for a status in `page.expected`."""
    found = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]

    @contextmanager
    def opened():
        context = browser.new_context(
            viewport={"width": 1360, "height": 900}, permissions=["clipboard-read", "clipboard-write"]
        )
        page, faults = context.new_page(), []
        page.expected = []
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda r: r.url.startswith(("http://127.0.0.1:", "blob:", "data:")) or faults.append(r.url))
        yield page
        context.close()
        assert [fault for fault in faults if not any(f"status of {status}" in fault for status in page.expected)] == []

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=need(found, "Chromium"), args=quiet)
        yield opened


@pytest.fixture
def page(open_page):
    with open_page() as opened:
        yield opened
