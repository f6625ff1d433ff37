"""Heatgrade's signing keys, and the platforms' public ones."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Self

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm

from lms.lti.errors import Refused
from lms.lti.platform import Platform
from lms.lti.transport import call

#: RSA public keys by their `kid`.
KeySet = dict[str, dict[str, str]]


@dataclass(frozen=True)
class SigningKey:
    kid: str
    pem: str = field(repr=False)

    @classmethod
    def generate(cls) -> Self:
        pem = rsa.generate_private_key(public_exponent=65537, key_size=2048).private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )
        return cls(secrets.token_hex(12), pem.decode())

    def sign(self, claims: Mapping[str, Any]) -> str:
        return jwt.encode(dict(claims), _loaded(self.pem), "RS256", headers={"kid": self.kid})

    def public(self) -> dict[str, str]:
        jwk = RSAAlgorithm.to_jwk(_loaded(self.pem).public_key(), as_dict=True)
        numbers = {"n": jwk["n"], "e": jwk["e"]}
        return {"kty": "RSA", "alg": "RS256", "use": "sig", "kid": self.kid, **numbers}


@lru_cache(maxsize=16)
def _loaded(pem: str) -> rsa.RSAPrivateKey:
    """Cached, because loading a key checks its primes, which takes tens of milliseconds."""
    key = serialization.load_pem_private_key(pem.encode(), None)
    assert isinstance(key, rsa.RSAPrivateKey)
    return key


def fetch_key_set(platform: Platform) -> KeySet:
    published = call(platform.all_sites, platform.keyset_url).json()
    keys = published.get("keys") if isinstance(published, dict) else None
    if not isinstance(keys, list):
        raise Refused(f"{platform.keyset_url} does not hold a key set.")
    return {key["kid"]: {"kty": "RSA", "n": key["n"], "e": key["e"]} for key in keys if _signs(key)}


def _signs(key: object) -> bool:
    return (
        isinstance(key, dict)
        and key.get("kty") == "RSA"
        and key.get("use", "sig") == "sig"
        and key.get("alg", "RS256") == "RS256"  # Brightspace has left `alg` out.
        and all(isinstance(key.get(part), str) for part in ("kid", "n", "e"))
    )
