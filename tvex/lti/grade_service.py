"""Posts scores to a platform's grade service, through `pylti1p3next`."""

import time
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import requests
from pylti1p3.assignments_grades import AssignmentsGradesService
from pylti1p3.exception import LtiException, LtiServiceException
from pylti1p3.grade import Grade
from pylti1p3.lineitem import LineItem
from pylti1p3.service_connector import ServiceConnector

from tvex.course.lti_settings import Platform
from tvex.lti.records import Link
from tvex.lti.scores import COLUMN_SCOPE, SCORE_SCOPE, Score
from tvex.lti.tool import registration

SECONDS_TO_WAIT = 10.0
_TOKEN_MARGIN = 60
_REFUSALS = {
    400: "the platform refuses the score, perhaps as the student is not enrolled there",
    401: "the platform does not let tvex send grades",
    403: "the platform does not let tvex send grades",
    404: "the platform does not know the activity or the student",
    409: "the platform has a grade with a later time, so check both clocks",
}
_NO_TOKEN = "the platform gives no access token, so check client_id, token_url and the tool's key"
_UNTRUSTED = "the platform's certificate is not trusted, so check REQUESTS_CA_BUNDLE"
_BROKEN = "the platform is out of order"
_ELSEWHERE = "the grade service is at an address that is not the platform's, so check other_origins"
# What the library raises for an answer that is not of the expected shape.
_MISSHAPEN = (LtiException, ValueError, LookupError, TypeError, AttributeError)


class ServiceError(Exception):
    """Its message holds nothing that was sent or received, so no token can reach a log."""

    def __init__(self, cause: str, status: int | None = None, *, of_all: bool = False) -> None:
        super().__init__(f"{cause}: HTTP {status}" if status else cause)
        self.status, self.of_all = status, of_all  # whether any other score would fail as well


class NoAnswerError(ServiceError):
    """The score may or may not have arrived."""


class GradeService:
    """Keeps its access token, and the columns that it has looked up."""

    def __init__(self, folder: Path, platform: Platform) -> None:
        self._session = _Session(platform)
        self._connector = _Connector(registration(folder, platform), self._session)
        self._columns: dict[str, LineItem] = {}

    def close(self) -> None:
        """Closes the connections, and forgets the columns. It can still be used."""
        self._session.close()
        self._columns.clear()

    def post(self, link: Link, user: str, score: Score, stamp: int) -> None:
        """Returns once the platform has acknowledged the score. Raises `ServiceError` otherwise."""
        had_token = bool(self._connector.tokens)
        try:
            self._post(link, _grade(user, score, stamp))
        except ServiceError as error:
            if error.status != 401 or error.of_all or not had_token:
                raise
            self._connector.tokens.clear()  # A platform may end one early.
            self.post(link, user, score, stamp)

    def _post(self, link: Link, grade: Grade) -> None:
        scopes = [SCORE_SCOPE] if link.lineitem else [SCORE_SCOPE, COLUMN_SCOPE]
        endpoint: Any = {"scope": scopes, "lineitem": link.lineitem, "lineitems": link.lineitems}
        service = AssignmentsGradesService(self._connector, endpoint)
        try:
            if not link.lineitem and link.key not in self._columns:
                column = LineItem().set_tag(f"tvex-sheet-{link.sheet}").set_resource_id(link.sheet)
                column.set_label(link.title or link.sheet)
                column.set_score_maximum(grade.get_score_maximum() or 1)
                self._columns[link.key] = service.find_or_create_lineitem(column)
            service.put_grade(grade, self._columns.get(link.key))
        except LtiServiceException as error:
            status = error.response.status_code
            raise ServiceError(_REFUSALS.get(status, _BROKEN), status) from None
        except _MISSHAPEN:
            raise ServiceError("the platform's answer is not that of a grade service") from None


class _Connector(ServiceConnector):
    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.tokens: dict[str, tuple[str, float]] = {}

    def get_access_token(self, scopes: Sequence[str]) -> str:
        try:
            return super().get_access_token(scopes)
        except ServiceError as error:
            raise ServiceError(str(error), of_all=True) from None
        except LtiServiceException as error:
            status = error.response.status_code
            raise ServiceError(
                _BROKEN if status > 500 else _NO_TOKEN, status, of_all=True
            ) from None
        except _MISSHAPEN:
            raise ServiceError(_NO_TOKEN, of_all=True) from None

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        token, until = self.tokens.get(scope_key, ("", 0))
        return token if time.time() < until else None

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self.tokens[scope_key] = (
            access_token,
            time.time() + float(expires_in or 3600) - _TOKEN_MARGIN,
        )


class _Session(requests.Session):
    """Talks to the registered platform only, and never waits long."""

    def __init__(self, platform: Platform) -> None:
        super().__init__()
        self._platform = platform
        self.headers["User-Agent"] = "tvex"
        self.auth = lambda request: request  # Otherwise a line in ~/.netrc replaces the token.

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        if not self._platform.owns(request.url):
            raise ServiceError(_ELSEWHERE)
        options |= {"timeout": SECONDS_TO_WAIT, "allow_redirects": False}
        try:
            response = super().send(request, **options)
        except requests.exceptions.SSLError:
            raise ServiceError(_UNTRUSTED, of_all=True) from None
        except requests.RequestException:
            raise NoAnswerError("the platform does not answer") from None
        if 300 <= response.status_code < 400:  # The library would take it for an acknowledgement.
            raise ServiceError("the platform redirects, perhaps to a login", response.status_code)
        return response


def _grade(user: str, score: Score, stamp: int) -> Grade:
    # Some releases of ILIAS fail on fractions of a second.
    grade = Grade().set_user_id(user).set_timestamp(datetime.fromtimestamp(stamp, UTC).isoformat())
    grade.set_activity_progress(score.activity).set_grading_progress(score.grading)
    if score.points is not None and score.maximum:
        grade.set_score_given(score.points).set_score_maximum(score.maximum)
    return grade.set_comment(score.comment) if score.comment else grade
