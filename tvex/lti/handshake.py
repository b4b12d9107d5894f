"""The two steps by which a platform signs someone in: the login, and the launch that answers it."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from jwcrypto.common import JWException  # type: ignore[import-untyped]
from jwt import PyJWTError
from pylti1p3.exception import LtiException, LtiInvalidNonceException

from tvex.course.course import Course
from tvex.course.lti_settings import Platform, origin_of
from tvex.errors import InputError
from tvex.lti import refusals
from tvex.lti.adapter import Login, Message
from tvex.lti.addresses import LAUNCH_PATH
from tvex.lti.launches import CLAIM, Launch
from tvex.lti.pending import Pending
from tvex.lti.platform_keys import PlatformKeys
from tvex.lti.refusals import LaunchError, shown
from tvex.lti.tool import registration

SECONDS_OF_SKEW = 60
_MOST_USER_LETTERS = 255
# The library trusts the types in a token that it has not verified yet.
_FAULTS = (LtiException, PyJWTError, JWException, AttributeError, TypeError, ValueError)


@dataclass(frozen=True)
class Begun:
    auth_request: str  # where the browser goes next
    state: str


class Handshake:
    """`base` is always the address of this tool, without a slash at its end."""

    def __init__(self, course: Course) -> None:
        self._course, self._pending, self._keys = course, Pending(course.folder), PlatformKeys()

    def login(self, sent: Mapping[str, str], base: str, *, has_cookies: bool) -> Begun:
        """Answers a platform's login request. `has_cookies`: the browser is known to keep ours."""
        if not (sent.get("iss") and sent.get("login_hint")):
            raise LaunchError(refusals.NO_LAUNCH, "the login lacks iss or login_hint", 400)
        name, platform = self._platform_that_asks(sent)
        _check_target(sent.get("target_link_uri"), base)
        login = Login(sent, platform, registration(self._course.folder, platform))
        auth_request = login.redirect(base + LAUNCH_PATH)
        kept = {"platform": name, "nonce": login.begun.nonce, "has_cookies": has_cookies}
        return Begun(auth_request, self._pending.add("login", kept, login.begun.state))

    def launch(
        self, sent: Mapping[str, str], base: str, fits_browser: Callable[[bool], bool]
    ) -> Launch:
        """Returns the launch, or raises. Either way, its login is used up.

        `fits_browser` is given the login's `has_cookies`.
        """
        begun = self._pending.take("login", sent.get("state", ""))
        if "error" in sent:
            said = f"{sent['error']} {sent.get('error_description', '')}".strip()
            raise LaunchError(refusals.NOT_SIGNED_IN, f"the platform says {shown(said)}")
        if not (sent.get("state") and sent.get("id_token")):
            raise LaunchError(refusals.NO_LAUNCH, "the launch lacks state or id_token", 400)
        if begun is None:
            raise LaunchError(refusals.USED_UP)
        if not fits_browser(begun["has_cookies"]):
            raise LaunchError(refusals.OTHER_BROWSER)
        name = begun["platform"]
        if not (platform := self._platforms().get(name)):
            raise LaunchError(refusals.UNKNOWN_PLATFORM)
        launch = Launch(name, platform, self._verified(sent, begun["nonce"], platform))
        _check_parties(launch.claims, platform)
        _check_times(launch.claims)
        _check_target(launch.claims.get(f"{CLAIM}target_link_uri"), base)
        _check_purpose(launch)
        return launch

    def _platforms(self) -> dict[str, Platform]:
        with suppress(InputError):  # A slip in `course.toml` must not lock the class out.
            self._course.refresh()
        return self._course.settings.platforms

    def _platform_that_asks(self, sent: Mapping[str, str]) -> tuple[str, Platform]:
        client, deployment = sent.get("client_id"), sent.get("lti_deployment_id")
        fitting = [
            (name, each)
            for name, each in self._platforms().items()
            if each.issuer == sent["iss"] and client in (None, "", each.client_id)
            if not deployment or deployment in each.deployments
        ]
        if len(fitting) == 1:
            return fitting[0]
        values = {"issuer": sent["iss"], "client_id": client, "deployment": deployment}
        asked = ", ".join(f"{key} {shown(value)}" for key, value in values.items() if value)
        count = "several entries" if fitting else "no complete entry"
        raise LaunchError(refusals.UNKNOWN_PLATFORM, f"course.toml has {count} for {asked}")

    def _verified(self, sent: Mapping[str, str], nonce: str, platform: Platform) -> dict[str, Any]:
        def verify(keys: Any) -> dict[str, Any]:
            tool = registration(self._course.folder, platform).set_key_set({"keys": keys})
            message = Message(sent, nonce, platform, tool)
            try:
                return dict(message.validate().get_launch_data())
            except LtiInvalidNonceException:
                raise LaunchError(refusals.USED_UP, "the nonce is not this login's") from None
            except (*_FAULTS, RecursionError) as error:
                refusal = refusals.INVALID if message.is_signed else refusals.BADLY_SIGNED
                cause = str(error)[:300] if isinstance(error, LtiException) else "malformed token"
                raise LaunchError(refusal, cause) from None

        if known := self._keys.known(platform.keyset_url):
            try:
                return verify(known)
            except LaunchError as error:  # The platform may have changed its key.
                if error.message is not refusals.BADLY_SIGNED:
                    raise
        return verify(self._keys.fetch(platform.keyset_url))


def _check_parties(claims: Mapping[str, Any], platform: Platform) -> None:
    audience, user = claims.get("aud"), claims["sub"]
    audiences = audience if isinstance(audience, list) else [audience]
    party = claims.get("azp", audiences[0] if len(audiences) == 1 else None)
    if claims["iss"] != platform.issuer:
        raise LaunchError(refusals.INVALID, f"its issuer is {shown(claims['iss'])}")
    if platform.client_id not in audiences:
        raise LaunchError(refusals.INVALID, f"its audience is {shown(audience)}")
    if party != platform.client_id:
        raise LaunchError(refusals.INVALID, "its azp does not name this tool among its audience")
    if type(user) not in (str, int) or not 0 < len(str(user).strip()) <= _MOST_USER_LETTERS:
        raise LaunchError(refusals.INVALID, "it names no user")


def _check_times(claims: Mapping[str, Any]) -> None:
    now, times = time.time(), [claims.get("exp"), claims.get("iat"), claims.get("nbf", 0)]
    end, *starts = numbers = [each for each in times if isinstance(each, int | float)] or [0]
    if len(numbers) < len(times):
        raise LaunchError(refusals.INVALID, "it lacks iat or exp")
    advice = "if that happens to all, compare the clocks of platform and server"
    if not now - SECONDS_OF_SKEW < end:
        raise LaunchError(refusals.USED_UP, f"the token has expired; {advice}")
    if not all(start < now + SECONDS_OF_SKEW for start in starts):
        raise LaunchError(refusals.INVALID, f"the token is from the future; {advice}")


def _check_target(target: Any, base: str) -> None:
    """Nothing ever goes there. But a launch for another tool, even on this host, is not ours."""
    if target in (None, ""):  # ILIAS sends none when a sheet is to be picked.
        return
    if origin_of(target) != origin_of(base) or not f"{urlsplit(target).path}/".startswith(
        f"{urlsplit(base).path}/"
    ):
        detail = f"its target is {shown(target)}, but `url` under [web] is {base}"
        raise LaunchError(refusals.INVALID, detail)


def _check_purpose(launch: Launch) -> None:
    kind, wishes = launch.claims[f"{CLAIM}message_type"], launch.deep_linking
    if wishes is None and kind != "LtiResourceLinkRequest":
        raise LaunchError(refusals.INVALID, f"tvex does not take a {kind}")
    if wishes is not None and not launch.platform.owns(url := wishes.get("deep_link_return_url")):
        detail = f"its return URL {shown(url)} is not the platform's; see other_origins"
        raise LaunchError(refusals.INVALID, detail)
