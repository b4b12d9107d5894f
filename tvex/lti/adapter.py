"""Fits pylti1p3 to plain parameters and to one platform, with no cookie and no session.

The library keeps a login's state in a cookie, and never forgets a nonce. Here `handshake` has
taken both from `Pending` before the library is asked.
"""

from collections.abc import Mapping
from typing import Any

from pylti1p3.cookie import CookieService
from pylti1p3.deployment import Deployment
from pylti1p3.message_launch import MessageLaunch
from pylti1p3.oidc_login import OIDCLogin
from pylti1p3.redirect import Redirect
from pylti1p3.registration import Registration
from pylti1p3.request import Request
from pylti1p3.session import SessionService
from pylti1p3.tool_config.abstract import ToolConfAbstract

from tvex.course.lti_settings import Platform
from tvex.lti.pending import new_secret


class _Parameters(Request):
    def __init__(self, parameters: Mapping[str, str]) -> None:
        self._parameters = parameters

    def get_param(self, key: str) -> str:
        return self._parameters.get(key, "")

    def is_secure(self) -> bool:
        return True


class _OnePlatform(ToolConfAbstract[_Parameters]):
    def __init__(self, platform: Platform, registration: Registration) -> None:
        self._platform, self._registration = platform, registration

    def check_iss_has_one_client(self, iss: str) -> bool:
        return True

    def find_registration_by_issuer(self, iss: str, *args: Any, **kwargs: Any) -> Registration:
        return self._registration

    def find_registration_by_params(self, iss: str, *args: Any, **kwargs: Any) -> Registration:
        return self._registration

    def find_deployment_by_params(
        self, iss: str, deployment_id: str, *args: Any, **kwargs: Any
    ) -> Deployment | None:
        return self.find_deployment(iss, deployment_id)

    def find_deployment(self, iss: str, deployment_id: str) -> Deployment | None:
        is_known = str(deployment_id) in self._platform.deployments
        return Deployment().set_deployment_id(deployment_id) if is_known else None


class _OneLogin(SessionService, CookieService):
    def __init__(self, state: str = "", nonce: str = "") -> None:
        self.state, self.nonce = state, nonce

    def set_cookie(self, name: str, value: str | int, exp: int | None = None) -> None:
        self.state = name

    def get_cookie(self, name: str) -> str:
        return self.state

    def save_nonce(self, nonce: str) -> None:
        self.nonce = nonce

    def check_nonce(self, nonce: str) -> bool:
        return nonce == self.nonce

    def check_state_is_valid(self, state: str, id_token_hash: str) -> bool:
        return False  # The library would take a launch that it has seen before.


class _Address(Redirect[str]):
    def __init__(self, url: str) -> None:
        self._url = url

    def get_redirect_url(self) -> str:
        return self._url

    def set_redirect_url(self, location: str) -> None:
        self._url = location

    do_redirect = do_js_redirect = get_redirect_url


class Login(OIDCLogin[_Parameters, _OnePlatform, _OneLogin, _OneLogin, str]):
    """`redirect` returns where the browser goes next. `begun` then has the state and the nonce."""

    def __init__(
        self, parameters: Mapping[str, str], platform: Platform, registration: Registration
    ) -> None:
        self.begun = begun = _OneLogin()
        request, tool = _Parameters(parameters), _OnePlatform(platform, registration)
        super().__init__(request, tool, session_service=begun, cookie_service=begun)

    def get_redirect(self, url: str) -> _Address:
        return _Address(url)

    def _generate_nonce(self) -> str:
        return new_secret()  # The library's holds this machine's hardware address.


class Message(MessageLaunch[_Parameters, _OnePlatform, _OneLogin, _OneLogin]):
    """Checks format, nonce, signature, deployment and the claims that each message needs.

    Issuer, audience and times are left to the caller: the library looks at the first audience
    only, needs no `exp`, and allows no difference between clocks.
    """

    def __init__(
        self, posted: Mapping[str, str], nonce: str, platform: Platform, registration: Registration
    ) -> None:
        begun = _OneLogin(posted["state"], nonce)
        request, tool = _Parameters(posted), _OnePlatform(platform, registration)
        super().__init__(request, tool, session_service=begun, cookie_service=begun)
        self._client_id = platform.client_id
        unchecked: Any = {f"verify_{name}": False for name in ("aud", "exp", "iat", "nbf", "sub")}
        self.set_jwt_verify_options(unchecked)
        self.is_signed = False

    def get_client_id(self) -> str:
        return self._client_id

    def validate_jwt_signature(self) -> "Message":
        super().validate_jwt_signature()
        self.is_signed = True
        return self

    def save_launch_data(self) -> "Message":
        return self

    def _get_request_param(self, key: str) -> str:
        return self._request.get_param(key)
