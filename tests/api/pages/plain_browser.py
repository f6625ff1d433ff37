"""A browser with no JavaScript: it reads a page's forms and sends them as a real one would."""

import html
import re
from html.parser import HTMLParser


def words(response):
    """A page's visible text."""
    text = re.sub(r"<[^>]+>", " ", response.text.partition("<body")[2].partition(">")[2])
    return " ".join(html.unescape(text).split())


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.buttons, self.fields = [], []
        self._form = self._select = self._button = None
        self.by_id = {}
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        owner = given.get("form", self._form)
        if tag == "form":
            self._form = given.get("id", len(self.by_id))
            self.by_id[self._form] = given
        elif tag == "button":
            self._button = {**given, "form": owner, "text": ""}
            self.buttons.append(self._button)
        elif tag == "select":
            self._select = [owner, given["name"], None]
            self.fields.append(self._select)
        elif tag == "option" and (self._select[2] is None or "selected" in given):
            self._select[2] = given["value"]
        elif tag == "input" and (
            "checked" in given or given.get("type") not in ("checkbox", "radio", "file")
        ):
            self.fields.append([owner, given["name"], given.get("value", "")])

    def handle_endtag(self, tag):
        if tag == "button":
            self._button = None

    def handle_data(self, text):
        if self._button:
            self._button["text"] += text

    def button(self, label):
        return next(button for button in self.buttons if button["text"].strip() == label)

    def of(self, form):
        fields = {}
        for owner, name, value in self.fields:
            if owner == form:
                fields.setdefault(name, []).append(value)
        return fields


class PlainBrowser:
    def __init__(self, client):
        self.client = client
        self.client.follow_redirects = True
        self.page = None

    def open(self, url):
        self.page = self.client.get(url)
        return self.page

    def value(self, name):
        """What the page's field of this name holds."""
        return next(value for _, each, value in _Forms(self.page.text).fields if each == name)

    def field_names(self, label):
        """The fields that the button with these words sends."""
        forms = _Forms(self.page.text)
        return set(forms.of(forms.button(label)["form"]))

    def press(self, label, fields=None, files=None):
        """Send the form of the button with these words. A field set to [] is unticked."""
        forms = _Forms(self.page.text)
        button = forms.button(label)
        form, data = forms.by_id[button["form"]], forms.of(button["form"]) | (fields or {})
        if "name" in button:
            data[button["name"]] = button["value"]
        if form.get("enctype") and not files:
            files = {"nothing": ("", b"")}
        reply = self.client.post(self.page.url.join(form.get("action", "")), data=data, files=files)
        if "content-disposition" not in reply.headers:
            self.page = reply
        return reply
