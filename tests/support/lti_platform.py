"""A learning platform on loopback, whose protocol work `lti1p3platform` does.

The library makes the login request, checks the tool's answer to it, builds and signs launches and
deep linking requests, verifies deep linking responses and client assertions, publishes its keys,
and issues and checks access tokens. It does not serve HTTP, keep a gradebook, or check the
redirect URI, audiences, the media type and the content of a score. Those parts are ours.
"""

import functools
import html
import json
import threading
from dataclasses import dataclass, field
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import jwt
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from lti1p3platform import exceptions
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
LEARNER = "http://purl.imsglobal.org/vocab/lis/v2/membership#Learner"
INSTRUCTOR = "http://purl.imsglobal.org/vocab/lis/v2/membership#Instructor"
_REFUSALS = (
    jwt.PyJWTError,
    exceptions.LtiException,
    exceptions.LtiDeepLinkingResponseException,
    exceptions.MissingRequiredClaim,
    exceptions.PreflightRequestValidationException,
    exceptions.UnsupportedGrantType,
)


@functools.cache
def rsa_key(name):
    """Returns the key of this name, which is made once for each run."""
    return rsa.generate_private_key(65537, 2048)


def private_pem(name):
    form = serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    return rsa_key(name).private_bytes(serialization.Encoding.PEM, *form).decode()


def public_pem(name):
    form = serialization.PublicFormat.SubjectPublicKeyInfo
    return rsa_key(name).public_key().public_bytes(serialization.Encoding.PEM, form).decode()


@dataclass
class Launch:
    """A click on an activity. `claims` are laid over the library's; None takes one away."""

    user: str
    roles: tuple = (LEARNER,)
    name: str | None = None
    email: str | None = None
    custom: dict = field(default_factory=dict)
    link: str = "1"  # the resource link, and its line item
    context: str = "7"
    target: str | None = None  # if not the registered launch URL
    graded: bool = True
    deep_linking: bool = False
    claims: dict = field(default_factory=dict)
    expires_in: int = 60  # negative for one that has expired
    wrongly_signed: bool = False


def keep_the_newest(old, new):
    """Returns the status of a score, as the standard has it."""
    is_older = old and time_of(new) < time_of(old)
    return UpdateScoreStatus.OLD_TIMESTAMP if is_older else UpdateScoreStatus.SUCCESS


def time_of(score):
    return datetime.fromisoformat(score["timestamp"])


class Platform(LTI1P3PlatformConfAbstract):
    """Serves inside `with`. Under the name localhost, it is another site than 127.0.0.1."""

    def init_platform_config(self, client_id="tvex-client", deployment_id="3", host="127.0.0.1"):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.platform = self
        self.client_id, self.deployment_id = client_id, deployment_id
        self.issuer = f"http://{host}:{self._server.server_port}"
        self.auth_url, self.token_url = f"{self.issuer}/auth", f"{self.issuer}/token"
        self.jwks_url, self.return_url = f"{self.issuer}/jwks", f"{self.issuer}/picked"
        self._registration = _Registration().set_iss(self.issuer).set_client_id(client_id)
        self._registration.set_deployment_id(deployment_id).set_platform_public_key(
            public_pem("platform")
        )
        self._launches = []
        self.picked = []  # the content items of deep linking responses
        self.scores = {}  # the last accepted, by resource link and user
        self.columns = []  # the line items that the tool has made
        self.posted = []  # every score that came with a valid token
        self.requests = []  # the paths
        self.judge_score = keep_the_newest  # may raise `LtiServiceException`
        self.failing = {}  # by service ("jwks", "token", "scores"): a status, or a call for one

    def get_registration_by_params(self, **_):
        return self._registration

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def register(self, login_url, launch_url, keys, deep_linking_url=None):
        """Registers the tool. `keys` is its key set, or the URL of that."""
        tool = self._registration.set_oidc_login_url(login_url).set_launch_url(launch_url)
        tool.set_deeplink_launch_url(deep_linking_url or launch_url)
        (tool.set_tool_key_set_url if isinstance(keys, str) else tool.set_tool_key_set)(keys)

    def line_item(self, link="1"):
        return f"{self.issuer}/lineitems/{link}/lineitem?type_id={self.deployment_id}"

    def login_url(self, launch):
        """Returns the tool's URL at which this launch starts."""
        self._launches.append(launch)
        login = _Login(None, self)
        login.set_lti_message_hint(hint=str(len(self._launches) - 1))
        if launch.deep_linking:
            login.set_deeplinking_launch_url()
        return (login.set_launch_url(launch.target) if launch.target else login).initiate_login(
            launch.user
        )

    def course_page(self, launch):
        """Returns the URL of a page that shows the launch in the frame named `tool`."""
        self._launches.append(launch)
        return f"{self.issuer}/course?launch={len(self._launches) - 1}"

    def launch_form(self, auth_request):
        """Returns the action and fields that answer the URL to which the tool has redirected."""
        assert auth_request.startswith(self.auth_url)
        return self._answer(dict(parse_qsl(urlsplit(auth_request).query)))

    def launch(self, client, launch, **options):
        """Takes a test client through login and launch, and returns the tool's response."""
        login = client.get(self.login_url(launch), follow_redirects=False)
        action, fields = self.launch_form(login.headers["location"])
        return client.post(action, data=fields, **options)

    def pick(self, token):
        """Takes a deep linking response, and returns its content items."""
        items = self.validate_deeplinking_resp({"JWT": token})
        self._check_audience(token, self.issuer)
        self.picked += items
        return items

    def _answer(self, query):
        tool = self._registration
        launch = self._launches[int(query["lti_message_hint"])]
        is_known = query["redirect_uri"] in (tool.get_launch_url(), tool.get_deeplink_launch_url())
        if not is_known or query["login_hint"] != launch.user:
            raise exceptions.LtiException("unknown redirect URI or user")
        message = _Message(_Request({"get_data": query}), self)
        message.set_user_data(launch.user, list(launch.roles), launch.name, launch.email)
        message.set_launch_context_claim(launch.context, context_title="A course")
        message.set_launch_presentation_claim("iframe")
        message.set_custom_parameters_claim(launch.custom)
        message.set_launch_url(launch.target).set_id_token_expiration(launch.expires_in)
        if launch.deep_linking:
            message.set_dl(self.return_url, accept_types={"ltiResourceLink"}, extra_data="opaque")
        else:
            message.set_resource_link_claim(launch.link, title="An activity")
            if launch.graded:
                message.set_ags(f"{self.issuer}/lineitems", self.line_item(launch.link))
        tool.tampering = launch
        fields = message.lti_launch()
        return fields.pop("launch_url"), fields

    def _check_audience(self, token, audience):
        checks = {"verify_signature": False, "verify_aud": True, "verify_iss": True}
        jwt.decode(token, options=checks, audience=audience, issuer=self.client_id)

    def respond(self, method, url, headers, body):
        """Returns the status, and a page or data."""
        path, query = urlsplit(url).path, dict(parse_qsl(urlsplit(url).query))
        service, form = path.rsplit("/", 1)[1], dict(parse_qsl(body))
        self.requests.append(path)
        failure = self.failing.get(service)
        if status := failure() if callable(failure) else failure:
            return status, {"error": "out of order"}
        match service:
            case "jwks":
                return 200, self.get_jwks()
            case "course":
                login = html.escape(self.login_url(self._launches[int(query["launch"])]))
                frame = f'<iframe name="tool" title="Tool" src="{login}" width="100%" height="700">'
                return 200, frame + "</iframe>"
            case "auth":
                return 200, _posting(*self._answer(query or form))
            case "picked":
                return 200, f'<p id="picked">{len(self.pick(form["JWT"]))}</p>'
            case "token":
                token = self.get_access_token(form)
                self._check_audience(form["client_assertion"], self.token_url)
                return 200, token
            case "lineitems":
                grades = _Grades(self, method, headers, body)
                if method == "POST":
                    return 201, grades.handle_create_lineitem().result
                return 200, grades.handle_get_lineitems().result["content"]
            case "scores" if query.get("type_id") == self.deployment_id:
                if headers["content-type"] != "application/vnd.ims.lis.v1.score+json":
                    return 415, None
                grades, link = _Grades(self, method, headers, body), path.split("/")[2]
                return grades.handle_resp(grades.handle_update_score, line_item_id=link).code, None
        return 404, None


class _Registration(Registration):
    """Hands out keys that are loaded already, since loading one takes longer than most tests."""

    tampering = None

    def get_platform_private_key(self):
        return rsa_key("platform")

    def get_kid(self):
        return self.get_jwks()[0]["kid"]

    def platform_encode_and_sign(self, payload, expiration=None):
        launch = self.tampering
        claims = {k: v for k, v in (payload | launch.claims).items() if v is not None}
        if launch.wrongly_signed:
            kid = {"kid": self.get_kid()}
            return self.encode_and_sign(claims, rsa_key("stranger"), kid, expiration)
        return super().platform_encode_and_sign(claims, expiration)


class _Request(Request):
    def build_metadata(self, request):
        return request


class _Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return url


class _Message(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return launch_data


class _Grades(AssignmentsGradesService):
    find_lineitem = get_results = update_lineitem = delete_lineitem = None

    def __init__(self, platform, method, headers, body):
        request = {"method": method, "headers": headers, "json": body and json.loads(body)}
        super().__init__(
            _Request(request | {"get_data": {}}), platform, f"{platform.issuer}/lineitems"
        )

    def find_lineitems(self):
        return {"content": self.platform_config.columns, "has_next": False}

    def create_lineitem(self, creation_data):
        platform = self.platform_config
        platform.columns.append(
            creation_data | {"id": platform.line_item(f"made-{len(platform.columns)}")}
        )
        return platform.columns[-1]

    def update_score(self, line_item_id, score):
        platform, place = self.platform_config, (line_item_id, score["userId"])
        platform.posted.append(score)
        status = platform.judge_score(platform.scores.get(place), score)
        if status is UpdateScoreStatus.SUCCESS:
            platform.scores[place] = score
        return status


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("content-length", 0))).decode()
        try:
            status, said = self.server.platform.respond(self.command, self.path, self.headers, body)
        except _REFUSALS as error:
            status, said = 401, {"error": repr(error)}
        if isinstance(said, str):
            kind, text = "text/html", f'<!doctype html><html lang="en"><title>LMS</title>{said}'
        else:
            kind, text = "application/json", "" if said is None else json.dumps(said)
        self.send_response(status)
        if 300 <= status < 400:
            self.send_header("location", "/elsewhere")
        self.send_header("content-type", kind)
        self.end_headers()
        self.wfile.write(text.encode())

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


def _posting(action, fields):
    inputs = (
        f'<input type="hidden" name="{n}" value="{html.escape(v)}">' for n, v in fields.items()
    )
    form = f'<form method="post" action="{html.escape(action)}">{"".join(inputs)}</form>'
    return form + "<script>document.forms[0].submit()</script>"
