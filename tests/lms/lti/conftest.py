from contextlib import ExitStack
from functools import cache

import pytest

from lms.lti.keys import SigningKey
from lms.lti.names import SCOPES
from lms.lti.platform import Platform
from lms.lti.service import Service
from lms.lti.tokens import request_token
from tests.lms.platform.lms import Lms
from tests.lms.platform.profiles import PROFILES
from tests.lms.platform.wire import Server, json_reply


@pytest.fixture(scope="session")
def key():
    return SigningKey.generate()


@pytest.fixture
def connect(key):
    """Starts a platform of the named profile; gives it, and the tool's way to its services."""
    with ExitStack() as running:

        def start(profile, **changes):
            tool = running.enter_context(Server(lambda _: json_reply({"keys": [key.public()]})))
            lms = running.enter_context(Lms(PROFILES[profile]))
            lms.install(tool.url)
            platform = Platform(**lms.details() | changes)
            token = cache(lambda _: request_token(platform, key, " ".join(SCOPES)).value)
            return lms, Service(platform, token)

        yield start
