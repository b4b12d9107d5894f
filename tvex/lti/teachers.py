"""A teacher's way from the platform's frame to the desk, which may be another server."""

from dataclasses import asdict, dataclass

from tvex.classroom.room import Classroom
from tvex.lti.launches import Launch
from tvex.lti.pending import Pending


@dataclass(frozen=True)
class Teacher:
    name: str  # for the history
    platform: str
    user: str

    @classmethod
    def of(cls, launch: Launch) -> "Teacher":
        person, platform = launch.person, launch.platform_name
        name = person.name or person.login or person.email or f"{platform} {person.user[:40]}"
        return cls(name, platform, person.user)


def desk_ticket(room: Classroom, launch: Launch) -> str:
    return Pending(room.course.folder).add("desk", asdict(Teacher.of(launch)))


def redeem(room: Classroom, ticket: str) -> Teacher | None:
    """Returns whose ticket this was. None if it is unknown, used or expired."""
    if not (kept := Pending(room.course.folder).take("desk", ticket)):
        return None
    teacher = Teacher(**kept)
    if room.book.exists():
        # People can change their name on a platform, but not their account.
        event = f"the user {teacher.user} of the platform {teacher.platform} came to the desk"
        with room.book.writing() as ledger:
            ledger.log(teacher.name, None, None, event)
    return teacher
