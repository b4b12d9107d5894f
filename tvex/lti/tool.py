"""tvex as the library sees it: its key, and its registration with one platform."""

import os
import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from pylti1p3.registration import Registration

from tvex.course.lti_settings import Platform
from tvex.errors import InputError
from tvex.lti.folder import KEY_FILE, private_folder

_BITS = 2048
_PEM = serialization.Encoding.PEM


def key_pair(folder: Path) -> tuple[str, str]:
    """Returns the course's private and public key as PEM. The first call makes them."""
    path = folder / KEY_FILE
    try:
        if not path.exists():
            _make_key(private_folder(folder), path)
        private = path.read_text("ascii")
        return private, _public_half(private)
    except OSError as error:
        raise InputError(f"{path}: cannot use this key: {error.strerror}") from error
    except (ValueError, TypeError, UnsupportedAlgorithm) as error:
        raise InputError(
            f"{path}: this is no RSA key without a password; restore it, or remove it for a new one"
        ) from error


def key_set(folder: Path) -> dict[str, Any]:
    """Returns the public key as the JWKS that platforms fetch."""
    return {"keys": [Registration.get_jwk(key_pair(folder)[1])]}


def registration(folder: Path, platform: Platform) -> Registration:
    private, public = key_pair(folder)
    return (
        Registration()
        .set_issuer(platform.issuer)
        .set_client_id(platform.client_id)
        .set_auth_login_url(platform.auth_url)
        .set_auth_token_url(platform.token_url)
        .set_auth_audience(platform.token_audience or platform.token_url)
        .set_key_set_url(platform.keyset_url)
        .set_tool_private_key(private)
        .set_tool_public_key(public)
    )


def _make_key(folder: Path, path: Path) -> None:
    """A link replaces nothing, so two servers that start at once end up with one key."""
    key = rsa.generate_private_key(65537, _BITS)
    pem = key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    descriptor, name = tempfile.mkstemp(dir=folder)  # which only its owner can read
    try:
        with os.fdopen(descriptor, "wb") as stream:
            stream.write(pem)
            stream.flush()
            os.fsync(descriptor)
        with suppress(FileExistsError):
            os.link(name, path)
    finally:
        Path(name).unlink()


@lru_cache(4)
def _public_half(private: str) -> str:
    key = serialization.load_pem_private_key(private.encode(), None)
    if not isinstance(key, rsa.RSAPrivateKey):
        raise ValueError("another kind of key")
    public = key.public_key().public_bytes(_PEM, serialization.PublicFormat.SubjectPublicKeyInfo)
    return public.decode()
