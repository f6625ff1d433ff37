"""The platform's keys, and its checks of what the tool signs."""

import json
import time
from functools import cache
from urllib.request import ProxyHandler, build_opener

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

from tests.lms.platform.wire import Reject, json_reply, require


@cache
def private_key(name):
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def key_set(lms, request):
    def published(name, kid):
        numbers = RSAAlgorithm.to_jwk(private_key(name).public_key(), as_dict=True)
        algorithm = {"alg": "RS256"} if lms.profile.key_alg else {}
        return numbers | algorithm | {"kid": kid, "use": "sig"}

    spare = published("spare", "")
    spares = [spare | {"kid": f"spare-{n}"} for n in range(lms.profile.spare_keys)]
    return json_reply({"keys": [*spares, published(lms.kid, lms.kid)]})


def signed_by_tool(lms, token, audience):
    """The claims of a token of the tool's. Like Moodle, keeps the key set until a key is new."""
    try:
        kid = jwt.get_unverified_header(token).get("kid")
        require(kid, 400, "the token names no key")
        if kid not in lms.tool_keys:
            with build_opener(ProxyHandler({})).open(lms.tool.keyset_url, timeout=10) as reply:
                lms.tool_keys = {key["kid"]: jwt.PyJWK(key) for key in json.load(reply)["keys"]}
        require(kid in lms.tool_keys, 400, "the token's key is not published")
        said = jwt.decode(
            token,
            lms.tool_keys[kid],
            algorithms=["RS256"],
            issuer=lms.client_id,
            options={"require": ["iat", "exp", "aud"], "verify_aud": False},
        )
    except (jwt.PyJWTError, OSError) as error:
        raise Reject(400, f"invalid token: {error}") from None
    require(said["iat"] <= time.time() - lms.clock_lag, 400, "the token is dated ahead")
    require(audience is None or said["aud"] == audience, 400, "wrong audience")
    return said
