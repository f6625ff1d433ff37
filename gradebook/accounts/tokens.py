"""The secrets in links and cookies, and how any secret is stored."""

import hashlib
import secrets


def new_token() -> str:
    # Letters and digits only, and short, so that a terminal or a mail program keeps a link whole.
    return secrets.token_hex(20)


def digest(token: str) -> str:
    """What is stored in a token's place. 160 or more random bits need no salt and no slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
