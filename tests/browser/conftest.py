import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks import driving
from tests.browser import clock

expect.set_options(timeout=120_000)

WINDOW = {"viewport": {"width": 1366, "height": 768}, "reduced_motion": "reduce"}
# No page lives long enough to repay optimising its scripts, or collecting garbage early.
THRIFTY = (
    "--js-flags=--no-maglev --no-turbofan --no-flush-bytecode --single-threaded-gc "
    "--min-semi-space-size=64 --max-semi-space-size=64"
)
EMPTY_PAGE = "_stcore/health"


@pytest.fixture(scope="package")
def profile(tmp_path_factory):
    if driving.browser_path() is None:
        pytest.skip("no Chromium, Chrome or Edge on PATH")
    with sync_playwright() as playwright:
        started = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=driving.browser_path(),
            args=[*driving.QUIET, THRIFTY],
            **WINDOW,
        )
        yield started
        started.close()


@pytest.fixture(scope="package", autouse=True)
def fixed_date():
    with pytest.MonkeyPatch.context() as patch:
        clock.fix_in_new_processes(patch)
        yield


@pytest.fixture(scope="package")
def address(profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with driving.server(folder) as started:
        yield started
    assert "Traceback" not in (folder / "server.log").read_text(encoding="utf-8")


@pytest.fixture(scope="package")
def regular(profile, address):
    """One tab for test after test: a new one takes seconds to compile Streamlit and Plotly."""
    return driving.Planner(profile.pages[0], address)


@pytest.fixture
def visit(profile, address, regular):
    """Opens a page as a stranger. No test may cause an error or a request elsewhere.

    A test's first plain visit is in the regular tab, wiped. Any other gets a new profile.
    """
    pages, errors, requests = [], [], []
    listeners = {
        "pageerror": lambda error: errors.append(error),
        "request": lambda request: requests.append(request.url),
    }

    def open_page(path="", at=address, **settings):
        if settings or regular.page in pages:
            context = profile.browser.new_context(**WINDOW, **settings)
            planner = driving.Planner(context.new_page(), at)
        else:
            planner, regular.address = regular, at
            planner.page.goto(f"{at}/{EMPTY_PAGE}")
            planner.page.evaluate("localStorage.clear(), sessionStorage.clear()")
            profile.clear_cookies()
        pages.append(planner.page)
        for event, listener in listeners.items():
            planner.page.on(event, listener)
        planner.open(path)
        return planner

    yield open_page
    tabs = [tab for page in pages for tab in page.context.pages]
    crashes = [tab.get_by_test_id("stException").count() for tab in tabs]
    for tab in tabs:
        if tab is not regular.page:
            tab.close()
    for page in pages:
        if page is regular.page:
            page.goto(f"{address}/{EMPTY_PAGE}")
            page.mouse.up()
            page.mouse.move(0, 0)
            for event, listener in listeners.items():
                page.remove_listener(event, listener)
        else:
            page.context.close()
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
        planner.upload(path)
        planner.fill("Yard length (m)", 100)
        planner.click("Make the plan")
        return planner

    return plan
