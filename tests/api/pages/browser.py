"""Ways of using the pages in Chromium, and the check that they are accessible."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

DESKTOP, PHONE = 1280, 360
_WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
_KEY_TOWARDS = """target => {
  if (document.activeElement.matches(".skip") && target.closest("main")) return "Enter";
  const place = document.activeElement.compareDocumentPosition(target);
  return place && (place & Node.DOCUMENT_POSITION_FOLLOWING ? "Tab" : "Shift+Tab");
}"""
_TABS_IN_SIGHT = """[...document.querySelectorAll(".tabs a")]
  .every(tab => tab.getBoundingClientRect().right <= innerWidth)"""

expect.set_options(timeout=20_000)


def assert_accessible(page):
    """No WCAG 2.1 AA violation that axe can find, and no sideways scrolling of the whole page."""
    axe = Axe("") if page.evaluate("'axe' in window") else Axe()
    results = axe.run(page, options=_WCAG)
    assert results.violations_count == 0, f"{page.url}\n{results.generate_report()}"
    assert_fits(page)


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
    assert page.evaluate(_TABS_IN_SIGHT), page.url


class Pointer:
    """Someone with a mouse or a finger. They find everything by its visible words."""

    def __init__(self, page):
        self.page = page

    def follow(self, name):
        self._leave_by(self.page.get_by_role("link", name=name).first)

    def send(self, name):
        self._leave_by(self.page.get_by_role("button", name=name).first)

    def download(self, name):
        with self.page.expect_download() as download:
            self.activate(self.page.locator("a, button", has_text=name).first)
        return download.value.path().read_text(encoding="utf-8-sig")

    def unfold(self, text):
        self.activate(self.page.locator("summary", has_text=text).first)

    def tick(self, label):
        self.activate(self._field(label), "Space")

    def upload(self, label, path):
        with self.page.expect_file_chooser() as chooser:
            self.activate(self._field(label), "Space")
        chooser.value.set_files(path)

    def fill(self, label, text):
        self.type_in(self._field(label), text)

    def type_in(self, field, text):
        field.fill(text)

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def activate(self, target, key="Enter"):
        target.click()

    def _leave_by(self, target):
        with self.page.expect_navigation():
            target.click()

    def _field(self, label):
        fields = self.page.get_by_label(label).and_(self.page.locator("input"))
        return fields.filter(visible=True).first


class Keyboard(Pointer):
    """Someone with only a keyboard, who must reach everything with Tab and see where they are."""

    def type_in(self, field, text):
        self._tab_to(field)
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)

    def activate(self, target, key="Enter"):
        self._tab_to(target)
        self.page.keyboard.press(key)

    def _leave_by(self, target):
        self._tab_to(target)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def _tab_to(self, target):
        element = target.element_handle()
        for _ in range(120):
            if not (key := element.evaluate(_KEY_TOWARDS)):
                assert element.evaluate("e => getComputedStyle(e).outlineStyle") != "none"
                return
            self.page.keyboard.press(key)
        raise AssertionError(f"Tab never reaches {target}")
