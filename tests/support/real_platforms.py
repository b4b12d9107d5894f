"""What Moodle and ILIAS send and accept, as read in their source. Neither of them runs here."""

import re

from lti1p3platform.exceptions import LtiServiceException
from lti1p3platform.score import UpdateScoreStatus

from tests.support.lti_platform import CLAIM, INSTRUCTOR, LEARNER, Launch, time_of

GRADE_SERVICE = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
SCORE_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings"
_WHOLE_SECONDS = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:?\d\d")


def from_moodle(platform, user, number="", names=None, picking=False):
    """Without `names`, the tool is set to share none."""
    claims = {
        "azp": None,
        f"{CLAIM}lis": {"person_sourcedid": number, "course_section_sourcedid": ""},
        f"{CLAIM}ext": {"lms": "moodle-2"} | ({"user_username": f"u{user}"} if names else {}),
        f"{CLAIM}launch_presentation": {"locale": "de_du", "document_target": "iframe"},
        f"{CLAIM}tool_platform": {"product_family_code": "moodle", "version": "2025100600"},
    }
    if names:
        claims |= {"given_name": names[0], "family_name": names[1], "name": " ".join(names)}
    return _launch(platform, user, claims, picking, {"accept_multiple": True, "auto_create": False})


def from_ilias(platform, user, link="1", sheet="2", picking=False):
    """The provider shares no name, and gives all its objects one resource link."""
    presentation = {"locale": "de", "document_target": "window", "width": "", "height": ""}
    claims = {
        "azp": None,
        **dict.fromkeys(["name", "given_name", "family_name"], "-"),
        "email": f"{user}@3f2a9c1e-0000-4000-8000-5d1e7b2c4a90.ilias",
        "picture": "",
        f"{CLAIM}context": {"id": 84, "title": "Kurs", "label": "CourseOffering 84"},
        f"{CLAIM}launch_presentation": presentation,
        f"{CLAIM}tool_platform": {"product_family_code": "ilias", "version": "10.0"},
    }
    if picking:
        claims[f"{CLAIM}target_link_uri"] = None
    else:
        claims[f"{CLAIM}resource_link"] = {"id": "p3", "title": "Blatt", "description": ""}
    wishes = {"accept_multiple": True, "auto_create": True}
    return _launch(platform, user, claims, picking, wishes, link, sheet)


def _launch(platform, user, claims, picking, wishes, link="1", sheet="2"):
    if picking:  # Neither sends `data`.
        claims[DEEP_LINKING] = wishes | {
            "deep_link_return_url": f"{platform.return_url}?course=7&sesskey=abc",
            "accept_types": ["ltiResourceLink"],
            "accept_presentation_document_targets": ["iframe", "window"],
        }
        return Launch(
            user, (INSTRUCTOR,), deep_linking=True, claims=claims | {f"{CLAIM}custom": None}
        )
    claims[GRADE_SERVICE] = {"scope": [SCORE_SCOPE], "lineitem": platform.line_item(link)}
    return Launch(user, (LEARNER,), custom={"sheet": sheet}, link=link, claims=claims)


def judge_as_moodle(old, new):
    """It counts in whole seconds, and refuses a score of the same second as the last."""
    _check_shape(new)
    if old and int(time_of(new).timestamp()) <= int(time_of(old).timestamp()):
        return UpdateScoreStatus.OLD_TIMESTAMP
    return UpdateScoreStatus.SUCCESS


def judge_as_ilias(known_users):
    """It takes a score of any time, but only of a user who has opened the object."""

    def judge(old, new):
        if new["userId"] not in known_users:
            raise LtiServiceException("unknown user", 404)
        _check_shape(new)
        if new.get("scoreMaximum") == 0 or not _WHOLE_SECONDS.fullmatch(new["timestamp"]):
            raise LtiServiceException("PHP has failed", 500)
        return UpdateScoreStatus.SUCCESS

    return judge


def grade_shown(score):
    """Returns the points and maximum that either shows. Both drop points that are not final."""
    is_final = score and score["gradingProgress"] == "FullyGraded" and "scoreGiven" in score
    return (score["scoreGiven"], score["scoreMaximum"]) if is_final else None


def _check_shape(score):
    needed = {"userId", "timestamp", "gradingProgress", "activityProgress"}
    if needed - score.keys() or ("scoreGiven" in score and "scoreMaximum" not in score):
        raise LtiServiceException("incomplete score", 400)
