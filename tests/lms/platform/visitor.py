"""A browser without scripts, which goes from the platform into the tool."""

import ssl
from html.parser import HTMLParser
from urllib.parse import parse_qsl, urlsplit

import httpx

from tests.lms.platform import launches

# Loading the certificate store, which plain http never needs, would take most of a test.
_NO_TLS = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


class _Forms(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.forms = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.forms.append((attributes.get("action") or "", {}))
        elif tag == "input" and attributes.get("type") == "hidden" and self.forms:
            self.forms[-1][1][attributes["name"]] = attributes.get("value") or ""


class Visitor(httpx.Client):
    def __init__(self, lms):
        super().__init__(follow_redirects=True, trust_env=False, verify=_NO_TLS, timeout=30)
        self.lms = lms

    def log_in(self, course, user, link=None):
        """Returns the state and the claims that the platform would now sign."""
        fields = launches.login_fields(self.lms, course, user, link)
        reply = self.post(self.lms.tool.login_url, data=fields, follow_redirects=False)
        assert reply.status_code == 302, reply.text
        target = urlsplit(reply.headers["Location"])
        assert target._replace(query="").geturl() == f"{self.lms.url}/authorize"
        query = dict(parse_qsl(target.query))
        return query["state"], launches.authorized_claims(self.lms, query)

    def present(self, state, id_token):
        return self.post(self.lms.tool.launch_url, data={"state": state, "id_token": id_token})

    def launch(self, course, user, link=None):
        state, claims = self.log_in(course, user, link)
        return self.present(state, launches.sign(self.lms, claims))

    def submit(self, page, to="", form=0, **typed):
        """Post one of the page's forms whose actions end in `to`."""
        action, hidden = [one for one in _Forms(page.text).forms if one[0].endswith(to)][form]
        return self.post(page.url.join(action), data=hidden | typed)
