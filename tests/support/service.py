"""The application, served by uvicorn on a thread of the test process."""

import ssl
import threading
from contextlib import ExitStack, contextmanager

import httpx

from gradebook.actors import administrator
from gradebook.keys import create_key
from tests.support.waiting import eventually

# Loading the certificate store takes longer than most tests, and loopback needs none.
_NO_CERTIFICATES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def http_client(url, key=None):
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    return httpx.Client(
        base_url=url, headers=headers, timeout=60, trust_env=False, verify=_NO_CERTIFICATES
    )


def graded(client, submission_id, seconds=60):
    """The submission's JSON, once it has its marks."""

    def marked():
        found = client.get(f"/v1/submissions/{submission_id}").raise_for_status().json()
        return found["status"] == "graded" and found

    return eventually(marked, seconds)


def administrator_key(database):
    return create_key(database, administrator("tests"), "tests").secret


class Service:
    """A running server. `client` holds an administrator's key."""

    def __init__(self, app, url, clients: ExitStack):
        self.app = app
        self.url = url
        self.settings = app.state.settings
        self.database = app.state.db
        self._clients = clients
        self.key = administrator_key(self.database)
        self.client = self.client_for(self.key)

    def client_for(self, key=None):
        client = http_client(self.url, key)
        self._clients.callback(client.close)
        return client

    def graded(self, submission_id):
        return graded(self.client, submission_id)


@contextmanager
def serving(settings, database):
    # Imported here, so that tests of the core do not wait for the web stack to load.
    from api.app import create_app
    from api.listening import listen
    from api.server import Server, with_own_address

    with listen("127.0.0.1", 0) as listener, ExitStack() as clients:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        app = create_app(with_own_address(settings, listener), database)
        server = Server(app)
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            eventually(lambda: server.started)
            yield Service(app, url, clients)
        finally:
            server.should_exit = True
            thread.join()
