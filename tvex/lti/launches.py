"""What a verified launch says, free of the platforms' peculiarities."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from tvex.course.lti_settings import Platform
from tvex.intake.roster import typed_student
from tvex.lti.addresses import SHEET_PARAMETER
from tvex.lti.records import Link
from tvex.text import LANGUAGES, Lang

CLAIM = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
_GRADE_SERVICE = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
# A role in the course, or one of its subroles. Those in the institution have another vocabulary.
_COURSE_ROLE = re.compile(
    r"(?:http://purl\.imsglobal\.org/vocab/lis/v2/membership[#/]|urn:lti:role:ims/lis/)?"
    r"(Instructor|TeachingAssistant|Learner)(?:[#/]\w+)?"
)
_ANY_COURSE_ROLE = re.compile(r"/membership[#/]|^urn:lti:role:|^\w+$")
_STUDENT = re.compile(
    r"http://purl\.imsglobal\.org/vocab/lis/v2/institution/person#(Student|Learner)"
)
_ADDRESS = re.compile(r'[^\s<>,;:"@]+@[^\s<>,;"@]+')
_MOST_LETTERS = 100
Role = Literal["teacher", "learner"]


@dataclass(frozen=True)
class Person:
    """A platform's user. All but the first two may be withheld."""

    issuer: str
    user: str  # the launch's `sub`
    first_name: str = ""
    last_name: str = ""
    email: str = ""
    id: str = ""  # the student ID
    login: str = ""

    @property
    def name(self) -> str:
        return f"{self.first_name} {self.last_name}".strip()


@dataclass(frozen=True)
class Launch:
    platform_name: str
    platform: Platform
    claims: Mapping[str, Any]

    @property
    def deployment(self) -> str:
        return str(self.claims[f"{CLAIM}deployment_id"])

    @property
    def course(self) -> str:
        return str(self._part(f"{CLAIM}context").get("id") or "")

    @property
    def course_title(self) -> str:
        context = self._part(f"{CLAIM}context")
        return _text(context.get("title")) or _text(context.get("label"))

    @property
    def roles(self) -> list[str]:
        return list(map(str, _list(self.claims.get(f"{CLAIM}roles"))))

    @property
    def role(self) -> Role | None:
        """Without any role in the course, one in the institution makes a learner at most."""
        if not any(map(_ANY_COURSE_ROLE.search, self.roles)):
            return "learner" if any(map(_STUDENT.fullmatch, self.roles)) else None
        found = {match[1] for match in map(_COURSE_ROLE.fullmatch, self.roles) if match}
        return "teacher" if found - {"Learner"} else "learner" if found else None

    @property
    def language(self) -> Lang | None:
        locale = self._part(f"{CLAIM}launch_presentation").get("locale", self.claims.get("locale"))
        return next((lang for lang in LANGUAGES if lang == _text(locale)[:2].lower()), None)

    @property
    def sheet(self) -> str:
        custom = self._part(f"{CLAIM}custom")
        return next((_text(v) for k, v in custom.items() if k.lower() == SHEET_PARAMETER), "")

    @property
    def deep_linking(self) -> Mapping[str, Any] | None:
        """Returns the platform's wishes for the answer, if it asks for a sheet to be picked."""
        is_asked = self.claims.get(f"{CLAIM}message_type") == "LtiDeepLinkingRequest"
        return self._part(f"{DEEP_LINKING}deep_linking_settings") if is_asked else None

    @property
    def person(self) -> Person:
        claims = self.claims
        first, last = _text(claims.get("given_name")), _text(claims.get("family_name"))
        if not (first and last) and (name := _text(claims.get("name"))):
            split = typed_student("", name)
            first, last = split.first_name, split.last_name
        user, email = str(claims["sub"]), _text(claims.get("email"))
        login = _text(self._part(f"{CLAIM}ext").get("user_username"))
        # ILIAS makes an address up from what it calls the user, which can be set to be the login.
        if email.lower().endswith(".ilias"):
            email, login = "", _text(user) if email.startswith(f"{user}@") else login
        number = _text(self._part(f"{CLAIM}lis").get("person_sourcedid"))
        email = email if _ADDRESS.fullmatch(email) else ""
        return Person(self.platform.issuer, user, first, last, email, number, login)

    @property
    def link(self) -> Link:
        """Returns the activity. Grade services on other hosts are left out: they get a token."""
        platform, service = self.platform, self._part(_GRADE_SERVICE)
        resource = self._part(f"{CLAIM}resource_link")
        item, items = (service.get(name, "") for name in ("lineitem", "lineitems"))
        return Link(
            *(platform.issuer, platform.client_id, self.deployment, self.course),
            *(str(resource.get("id")), self.sheet, _text(resource.get("title"))),
            lineitem=item if platform.owns(item) else "",
            lineitems=items if platform.owns(items) else "",
            scopes=tuple(map(str, _list(service.get("scope")))),
        )

    @property
    def foreign_line_item(self) -> str:
        """Returns the line item that `link` has left out, if any."""
        return "" if self.link.lineitem else _text(self._part(_GRADE_SERVICE).get("lineitem"))

    def _part(self, claim: str) -> Mapping[str, Any]:
        value = self.claims.get(claim)
        return value if isinstance(value, dict) else {}


def _list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _text(value: Any) -> str:
    """Returns one clean line. "-" stands for what is withheld, and "$" starts a raw variable."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        return ""
    line = typed_student(str(value), "").id
    text = "".join(filter(str.isprintable, line))[:_MOST_LETTERS].strip()
    return "" if not text.strip("- ") or text.startswith("$") else text
