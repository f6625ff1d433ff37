"""Against a platform that we did not write: the lti_1p3 package of Open edX's LTI consumer."""

import importlib.util
import json
import sys
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest

from gradebook.assignments import get_assignment
from gradebook.submit import submit
from lms.lti.keys import SigningKey
from tests.api.lti.classroom import ADMINISTRATOR, WRONG, ids_in, text_of
from tests.lms.platform.visitor import Visitor
from tests.lms.platform.wire import Reply, Server, json_reply
from tests.support.waiting import eventually

SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"


@pytest.fixture(scope="module")
def edx():
    package = importlib.util.find_spec("lti_consumer")
    if package is None:
        pytest.skip("Open edX's code is not installed: pip install --no-deps --group openedx")
    # The package's own __init__ starts a whole Django application, which lti_1p3 does not need.
    sys.modules.setdefault("lti_consumer", importlib.util.module_from_spec(package))
    from django.conf import settings

    if not settings.configured:
        settings.configure(PLATFORM_NAME="Open edX")
    from lti_consumer.data import Lti1p3LaunchData
    from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer

    return SimpleNamespace(Consumer=LtiAdvantageConsumer, LaunchData=Lti1p3LaunchData)


class Site:
    """Only the HTTP plumbing of Open edX's views. Its code makes and checks every message."""

    def __init__(self, edx, tool_url):
        self.edx, self.tool_url, self.pem = edx, tool_url, SigningKey.generate().pem
        self.scores, self.item = [], {}

    def consumer(self):
        launch_url = f"{self.tool_url}/lti/launch"
        consumer = self.edx.Consumer(
            iss=self.url,
            lti_oidc_url=f"{self.tool_url}/lti/login",
            lti_launch_url=launch_url,
            client_id="edx-client",
            deployment_id="1",
            rsa_key=self.pem,
            rsa_key_id="edx-key",
            redirect_uris=[launch_url],
            tool_keyset_url=f"{self.tool_url}/lti/jwks",
        )
        consumer.enable_deep_linking(launch_url, f"{self.url}/picked")
        consumer.enable_ags(f"{self.url}/lti-ags", f"{self.url}/lti-ags/1")
        return consumer

    def answer(self, request):
        consumer = self.consumer()
        if request.path == "/keys":
            return json_reply(consumer.get_public_keyset())
        if request.path == "/token":
            return json_reply(consumer.access_token(request.form))
        if request.path == "/picked":
            (self.item,) = consumer.check_and_decode_deep_linking_token(request.form["JWT"])
            return Reply()
        token = request.headers["Authorization"].removeprefix("Bearer ")
        if request.path != "/lti-ags/1/scores" or not consumer.check_token(token, [SCORE_SCOPE]):
            return Reply(403)
        self.scores.append(json.loads(request.body))
        return json_reply({}, 201)

    def launch(self, browser, user, role, message_type="LtiResourceLinkRequest"):
        """Returns the form that it posted, and the page."""
        consumer = self.consumer()
        data = self.edx.LaunchData(user, role, "config", "block-v1:X", message_type=message_type)
        login = browser.get(consumer.prepare_preflight_url(data), follow_redirects=False)
        consumer.set_user_data(user, role)
        consumer.set_resource_link_claim("block-v1:X")
        consumer.set_context_claim("course-v1:X+HT+1", context_title="Heat Transfer")
        consumer.set_dl_content_launch_parameters(self.item.get("url"), self.item.get("custom"))
        asked = dict(parse_qsl(urlsplit(login.headers["Location"]).query))
        form = consumer.generate_launch_request(asked)
        return form, browser.post(asked["redirect_uri"], data=form)


def test_login_launch_deep_linking_token_and_score(edx, embedded_service):
    service, site = embedded_service, Site(edx, embedded_service.url)
    with Server(site.answer) as server, Visitor(None) as teacher, Visitor(None) as student:
        site.url = server.url
        details = {
            "name": "Open edX",
            "product": "openedx",
            "issuer": site.url,
            "client_id": "edx-client",
            "authorization_url": f"{site.url}/launch",
            "token_url": f"{site.url}/token",
            "keyset_url": f"{site.url}/keys",
        }
        service.client.post("/v1/lti/platforms", json=details).raise_for_status()

        _, picker = site.launch(teacher, "teacher", "instructor", "LtiDeepLinkingRequest")
        sending = teacher.submit(picker, form=-1, title="Fins", template="pin_fin")
        teacher.submit(sending, to="/picked").raise_for_status()
        assert (site.item["type"], site.item["title"]) == ("ltiResourceLink", "Fins")

        form, page = site.launch(student, "ada", "student")
        course_id, assignment_id = ids_in(page)
        assert "used already" in text_of(student.post(f"{service.url}/lti/launch", data=form))
        _, page = site.launch(student, "forum-helper", "Community TA")
        assert student.get(f"{service.url}/courses/{course_id}/lms").status_code == 403

        assignment = get_assignment(service.database, ADMINISTRATOR, assignment_id)
        problem_id = assignment.problems[0].id
        submit(service.database, ADMINISTRATOR, problem_id, WRONG, student="ada")
        (score,) = eventually(lambda: site.scores)
    assert (score["userId"], score["scoreGiven"]) == ("ada", 0)
    assert (score["scoreMaximum"], score["gradingProgress"]) == (
        assignment.max_score,
        "FullyGraded",
    )
