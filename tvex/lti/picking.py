"""Deep linking: a teacher picks a sheet, and the platform gets a signed link to it."""

from dataclasses import asdict, dataclass
from typing import Any

from pylti1p3.deep_link import DeepLink
from pylti1p3.deep_link_resource import DeepLinkResource
from pylti1p3.lineitem import LineItem

from tvex.classroom.room import Classroom
from tvex.lti import refusals
from tvex.lti.addresses import SHEET_PARAMETER
from tvex.lti.courses import check_course
from tvex.lti.enrolling import refresh
from tvex.lti.launches import CLAIM, DEEP_LINKING, Launch
from tvex.lti.pending import Pending
from tvex.lti.refusals import LaunchError
from tvex.lti.sheets import check_sheet, hand_out, most_points, offers
from tvex.lti.teachers import Teacher
from tvex.lti.tool import registration
from tvex.text import Lang

_NEEDED = (
    *(f"{CLAIM}{name}" for name in ("message_type", "deployment_id", "context")),
    f"{DEEP_LINKING}deep_linking_settings",
)


@dataclass(frozen=True)
class Answer:
    """What the browser posts to the platform."""

    url: str
    token: str


def begin_picking(room: Classroom, launch: Launch) -> str:
    """Returns the ticket with which this teacher may pick once."""
    claims = {name: launch.claims.get(name) for name in _NEEDED}
    kept = {"teacher": asdict(Teacher.of(launch)), "claims": claims}
    return Pending(room.course.folder).add("pick", kept)


def pick(room: Classroom, ticket: str, sheet: str | None, lang: Lang) -> Answer:
    """Opens the sheet, and returns the answer. With None, that says that nothing was picked."""
    refresh(room)
    if sheet is not None:
        check_sheet(room, sheet)
    kept = Pending(room.course.folder).take("pick", ticket)
    if not kept:
        raise LaunchError(refusals.USED_UP)
    teacher = Teacher(**kept["teacher"])
    if not (platform := room.course.settings.platforms.get(teacher.platform)):
        raise LaunchError(refusals.UNKNOWN_PLATFORM)
    launch = Launch(teacher.platform, platform, kept["claims"])
    check_course(room, launch)
    wishes: Any = launch.deep_linking
    items = []
    if sheet is not None:
        items.append(_item(room, sheet, lang))
        hand_out(room, sheet, None, author=teacher.name)
    link = DeepLink(registration(room.course.folder, platform), launch.deployment, wishes)
    message = link.get_message_jwt([]) | {f"{DEEP_LINKING}content_items": items}
    given = {name: value for name, value in message.items() if value is not None}
    return Answer(wishes["deep_link_return_url"], link.encode_jwt(given))  # type: ignore[no-untyped-call]


def _item(room: Classroom, sheet: str, lang: Lang) -> dict[str, object]:
    plan = offers(room)[sheet].plan
    title = plan.title[lang]
    resource = DeepLinkResource().set_title(title).set_custom_params({SHEET_PARAMETER: sheet})
    if most := most_points(room, plan):
        column = LineItem().set_score_maximum(most).set_label(title)
        resource.set_lineitem(column.set_resource_id(sheet).set_tag(f"tvex-sheet-{sheet}"))
    # With a URL, Moodle would look for the tool anew, and might find another.
    return {name: value for name, value in resource.to_dict().items() if name != "url"}
