import pytest

from tests.api.pages.course import Course


@pytest.fixture
def course(embedded_service):
    return Course(embedded_service)


@pytest.fixture
def open_window(browser):
    """Opens windows that share no cookies, and fails on any script error or broken policy."""
    contexts, faults = [], []

    def open_(width=1280, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 800}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
        page.on("request", lambda r: "//127.0.0.1:" in r.url or faults.append(r.url))
        return page

    yield open_
    for context in contexts:
        context.close()
    assert faults == []
