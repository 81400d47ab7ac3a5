import pytest
from playwright.sync_api import expect

from benchmarks import driving

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    if driving.browser_path() is None:
        pytest.skip("no Chromium, Chrome or Edge on PATH")
    with driving.browser() as started:
        yield started


@pytest.fixture(scope="package")
def address(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with driving.server(folder) as started:
        yield started
    assert "Traceback" not in (folder / "server.log").read_text(encoding="utf-8")


@pytest.fixture
def visit(browser, address):
    """Opens a page in a new browser profile. No test may cause an error or a request elsewhere."""
    contexts, errors, requests = [], [], []

    def open_page(path="", at=address, **settings):
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}, **settings))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        planner = driving.Planner(page, at)
        planner.open(path)
        return planner

    yield open_page
    crashes = [
        page.get_by_test_id("stException").count() for each in contexts for page in each.pages
    ]
    for context in contexts:
        context.close()
    assert (errors, sum(crashes)) == ([], 0)
    assert [
        url
        for url in requests
        if not url.startswith(("http://127.0.0.1:", "data:", "blob:", "file:"))
    ] == []


@pytest.fixture
def planner(visit):
    return visit()


@pytest.fixture
def with_list(planner, tmp_path):
    """Plans a list, given as CSV, in a yard of 100 m."""

    def plan(text):
        (path := tmp_path / "list.csv").write_text(text, encoding="utf-8")
        planner.fill("Yard length (m)", 100)
        planner.upload(path)
        planner.click("Make the plan")
        return planner

    return plan
