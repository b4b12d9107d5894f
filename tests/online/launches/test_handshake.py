import json
import threading
import time
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from jwt.algorithms import RSAAlgorithm
from jwt.utils import base64url_encode

from tests.support.launching import entry, learner, teacher
from tests.support.lti_platform import CLAIM, Platform, rsa_key
from tests.support.semester import ERIKA
from tests.support.web import text_of
from tvex.lti import pending
from tvex.lti.launches import DEEP_LINKING

GOOD = learner("5", ERIKA)


def refusal(response, status=403):
    assert response.status_code == status
    assert "location" not in response.headers
    return text_of(response)


def resigned(fields, key, algorithm="RS256", kid=None, **changes):
    claims = jwt.decode(fields["id_token"], options={"verify_signature": False}) | changes
    claims = {name: value for name, value in claims.items() if value is not None}
    header = {"kid": kid or jwt.get_unverified_header(fields["id_token"])["kid"]}
    token = jwt.PyJWS().encode(json.dumps(claims).encode(), key, algorithm, header)
    return fields | {"id_token": token}


def test_a_login_may_be_posted_and_its_launch_works_once_on_any_server(lms):
    sent = dict(parse_qsl(urlsplit(lms.platform.login_url(GOOD)).query))
    login = lms.client.post("/lti/login", data=sent, follow_redirects=False)
    fields = lms.platform.launch_form(login.headers["location"])[1]
    first = lms.client
    lms.restart()
    assert lms.finish(fields).headers["location"].startswith("/homework/")
    assert "schon benutzt" in refusal(lms.finish(fields))
    lms.client = first
    assert "schon benutzt" in refusal(lms.finish(fields))
    assert "nonce" in refusal(lms.finish(fields | {"state": lms.begin(GOOD)["state"]}))


def test_claims_that_are_not_for_this_tool_now_are_refused(lms):
    now, client = time.time(), lms.platform.client_id
    for changes, said in [
        ({"exp": now - 90}, "expired"),
        ({"exp": None}, "lacks iat or exp"),
        ({"exp": float("nan")}, "expired"),
        ({"iat": now + 600}, "future"),
        ({"aud": "other"}, 'audience is "other"'),
        ({"aud": [client, "other"], "azp": None}, "audience"),
        ({"aud": [client], "azp": "other"}, "audience"),
        ({"iss": "https://other.example"}, "issuer is"),
        ({"nonce": "other"}, "nonce"),
        ({"sub": None}, "sub"),
        ({"sub": ["5"]}, "no user"),
        ({f"{CLAIM}deployment_id": "9"}, "deployment"),
        ({f"{CLAIM}version": "1.1"}, "version"),
        ({f"{CLAIM}resource_link": "1"}, "malformed"),
        ({f"{CLAIM}target_link_uri": "https://other.example/lti/launch"}, "target"),
    ]:
        fields = resigned(lms.begin(GOOD), rsa_key("platform"), **changes)
        assert said in refusal(lms.finish(fields)), changes
    for changes in [{"exp": now - 20}, {"iat": now + 20}, {"aud": ["x", client], "azp": client}]:
        fields = resigned(lms.begin(GOOD), rsa_key("platform"), **changes)
        assert lms.finish(fields).status_code == 303, changes
    assert lms.platform.requests.count("/jwks") == 1


def test_only_the_platforms_signature_counts(lms):
    assert "Signatur" in refusal(lms.launch(replace(GOOD, wrongly_signed=True)))
    assert "Signatur" in refusal(lms.finish(resigned(lms.begin(GOOD), None, "none")))
    assert "Signatur" in refusal(lms.finish(resigned(lms.begin(GOOD), b"k" * 32, "HS256")))
    shared = {"kty": "oct", "alg": "HS256", "kid": "s", "k": base64url_encode(b"k" * 32).decode()}
    lms.platform.get_jwks = lambda: {"keys": [shared]}
    assert "Signatur" in refusal(lms.finish(resigned(lms.begin(GOOD), b"k" * 32, "HS256", "s")))
    for token in ("a", "a.b.c", "W10.W10.W10", "ä.ö.ü"):
        assert "Signatur" in refusal(lms.finish(lms.begin(GOOD) | {"id_token": token}))


def test_a_new_key_of_the_platform_is_fetched_and_an_outage_is_named(lms, monkeypatch):
    assert lms.student_of(GOOD) == ERIKA
    new = RSAAlgorithm.to_jwk(rsa_key("stranger").public_key(), as_dict=True) | {"kid": "new"}
    lms.platform.get_jwks = lambda: {"keys": [new]}
    assert lms.finish(resigned(lms.begin(GOOD), rsa_key("stranger"), kid="new")).status_code == 303
    assert "Signatur" in refusal(lms.launch(GOOD))
    for status in (500, 302):
        lms.platform.failing["jwks"] = status
        assert f"status {status}" in refusal(lms.launch(GOOD), 502)
    lms.platform._server.handle_error = lambda *_: None  # Its late answer finds nobody.
    lms.platform.failing["jwks"] = (over := threading.Event()).wait
    monkeypatch.setattr("tvex.lti.platform_keys.SECONDS_TO_WAIT", 0.01)
    assert "in time" in refusal(lms.launch(GOOD), 502)
    over.set()


def test_foreign_logins_and_addresses_are_refused(lms):
    sent = dict(parse_qsl(urlsplit(lms.platform.login_url(GOOD)).query))
    for changes, said in [
        ({"iss": "https://<b>other.example"}, 'no complete entry for issuer "https://<b>other'),
        ({"client_id": "other"}, "no complete entry"),
        ({"lti_deployment_id": "9"}, "no complete entry"),
        ({"target_link_uri": "http://127.0.0.1:8000@other.example/"}, "target"),
    ]:
        response = lms.client.get("/lti/login", params=sent | changes, follow_redirects=False)
        assert said in refusal(response)
    for path in ("/lti/login", "/lti/launch"):
        assert "nur aus einer Lernplattform" in refusal(lms.client.get(path), 400)
    assert "login_required" in refusal(lms.finish({"state": "x", "error": "login_required"}))
    wishes = {
        "deep_link_return_url": "https://other.example/",
        "accept_types": ["ltiResourceLink"],
        "accept_presentation_document_targets": ["iframe"],
    }
    claims = {f"{DEEP_LINKING}deep_linking_settings": wishes}
    assert "return URL" in refusal(lms.launch(teacher(deep_linking=True, claims=claims)))


def test_a_platform_that_is_added_while_serving_cannot_speak_for_another(lms):
    with Platform(client_id="second") as other:
        lms.configure(entry(other, "ilias"))
        assert lms.student_of(GOOD) == ERIKA
        lms.platform = other
        lms.serve_at("http://127.0.0.1:8000")
        assert lms.student_of(learner("5")).startswith("lti-")


def test_a_browser_that_keeps_cookies_must_show_that_of_its_login(lms):
    def login(**headers):
        url = lms.platform.login_url(GOOD)
        response = lms.client.get(url, follow_redirects=False, headers=headers)
        cookies = [line.partition(";")[0] for line in response.headers.get_list("set-cookie")]
        return lms.platform.launch_form(response.headers["location"])[1], "; ".join(cookies)

    (mine, cookies), (theirs, _) = login(), login()
    assert "anderen Browser" in refusal(lms.finish(theirs, headers={"cookie": cookies}))
    assert lms.finish(mine, headers={"cookie": cookies}).status_code == 303
    assert "anderen Browser" in refusal(lms.finish(login(cookie=cookies)[0]))


@pytest.mark.parametrize("kind", ["login", "desk"])
def test_what_is_pending_expires_and_is_bounded(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(pending, "MOST_OF_A_KIND", 2)
    store = pending.Pending(tmp_path)
    secrets = [store.add(kind, {"n": n}) for n in range(3)]
    assert store.take("pick", secrets[1]) is None
    assert [store.take(kind, each) for each in secrets[:2]] == [None, {"n": 1}]
    later = time.time() + pending.SECONDS[kind] + 1
    monkeypatch.setattr(time, "time", lambda: later)
    assert store.take(kind, secrets[2]) is None
