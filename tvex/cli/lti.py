"""`tvex lti`."""

from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli import lti_points
from tvex.cli.options import open_course
from tvex.cli.output import one_line, print_table, progress
from tvex.cli.semester import login, warn_of_unsent_points
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.lti.binding import Settled

app = typer.Typer(help="Connect Moodle, ILIAS or another LTI 1.3 platform.", no_args_is_help=True)
AccountArgument = Annotated[str, typer.Argument(help="Its code, as `tvex lti status` shows it.")]


@app.command()
def setup(
    name: Annotated[str, typer.Argument(help="Your name for the platform.")] = "moodle",
    site: Annotated[
        str, typer.Option(help="Its address, such as https://moodle.example.org.")
    ] = "",
    public_key: Annotated[
        bool, typer.Option("--public-key", help="Print only the key, for pasting it in.")
    ] = False,
) -> None:
    """Print the addresses to type into the platform, and its lines for course.toml."""
    from tvex.course.course import SETTINGS_FILE
    from tvex.course.lti_settings import is_protected, origin_of
    from tvex.course.settings import checked_settings
    from tvex.lti.addresses import settings_lines, tool_addresses
    from tvex.lti.extra import obstacles, require_extra

    require_extra()
    from tvex.lti.tool import key_pair

    course, site = open_course(), site.strip().rstrip("/")
    if not course.is_own:
        raise InputError(f"there is no {SETTINGS_FILE} in {course.folder}; `tvex init` makes one")
    if site and not (origin_of(site) and is_protected(site)):
        raise InputError("--site: give the whole address, such as https://moodle.example.org")
    checked_settings(course.folder / SETTINGS_FILE, {"lti": {name: {"issuer": site}}})
    key, web = key_pair(course.folder)[1], course.settings.web
    if public_key:
        print(key, end="")
        return
    print("In the platform, add an LTI 1.3 tool with these addresses:\n")
    print("\n".join(f"  {label + ':':38}{url}" for label, url in tool_addresses(web.base)))
    if name not in course.settings.lti:
        print(f"\nThen add this to {SETTINGS_FILE}, with the values that the platform shows:\n")
        print("\n".join(settings_lines(name, site)))
    if not web.url:
        progress(
            "These hold for a trial on this computer, with the port of `tvex serve`. For students, "
            f"set `url` under [web] in {SETTINGS_FILE} to an https address."
        )
    elif not is_protected(web.url):
        progress("A platform needs https: set `url` under [web] in course.toml to such an address.")
    for line in obstacles(course):
        progress(line)


@app.command()
def status(
    accounts: Annotated[
        bool, typer.Option("--accounts", help="List whose each account is, too.")
    ] = False,
) -> None:
    """Show the platforms, their courses and activities, and the accounts that need a person."""
    from tvex.classroom.room import Classroom, full_name
    from tvex.lti.doubts import doubts
    from tvex.lti.extra import obstacles
    from tvex.lti.records import read_accounts
    from tvex.lti.summary import summary_lines

    room = Classroom(open_course())
    warn_of_unsent_points(room)
    problems, cases = obstacles(room.course), doubts(room)
    for line in [*summary_lines(room), *problems]:
        print(one_line(line))
    if accounts and room.book.exists():
        with room.book.reading() as ledger:
            students, known = ledger.students(), read_accounts(ledger).values()
        rows = ((a.code, full_name(students[a.student]), a.found_by, a.user) for a in known)
        print_table(("Account", "Student", "Found by", "User on the platform"), rows)
    for each in cases:
        meanwhile = f"opens the sheets of {full_name(each.student)}" if each.student else "waits"
        print(one_line(f"Account {each.code} ({each.who}) {meanwhile}. {each.why.en}"))
        print("  " + one_line(f"It may be: {', '.join(map(full_name, each.candidates))}"))
    if cases:
        progress("Settle each with `tvex lti bind ACCOUNT ID` or `tvex lti bind ACCOUNT --new`.")
    raise typer.Exit(1 if problems or cases else 0)


@app.command()
def admit(
    platform: Annotated[str, typer.Argument(help="Its name in course.toml, such as moodle.")],
    course: Annotated[str, typer.Argument(help="The course's ID; a refused launch shows it.")],
    undo: Annotated[bool, typer.Option("--undo", help="Shut the course out again.")] = False,
) -> None:
    """Let the learners and teachers of one of the platform's courses in, for this term."""
    from tvex.classroom.room import Classroom
    from tvex.lti import courses

    courses.admit(Classroom(open_course()), platform, course, author=login(), undo=undo)
    print(one_line(f"The course {course} of {platform} is {'no longer ' * undo}admitted."))
    if undo:
        progress("Its students stay enrolled. Its teachers stay signed in until the desk restarts.")


@app.command()
def bind(
    account: AccountArgument,
    student: Annotated[str | None, typer.Argument(help="The student's ID.")] = None,
    new: Annotated[bool, typer.Option("--new", help="It is a student of its own.")] = False,
    keep_others: Annotated[
        bool, typer.Option("--keep-others", help="The student's other accounts stay theirs.")
    ] = False,
) -> None:
    """Say whose an account on the platform is."""
    from tvex.classroom.room import Classroom
    from tvex.lti import binding

    if new == (student is not None):
        raise InputError("give either the student's ID or --new")
    room = Classroom.open(open_course())
    warn_of_unsent_points(room)
    _report(binding.bind(room, account, student, author=login(), keep_others=keep_others))


@app.command()
def unbind(account: AccountArgument) -> None:
    """Forget an account, so that its next launch is like a first one."""
    from tvex.classroom.room import Classroom
    from tvex.lti import binding

    room = Classroom.open(open_course())
    warn_of_unsent_points(room)
    _report(binding.unbind(room, account, author=login()))


def _report(done: "Settled") -> None:
    print("\n".join(map(one_line, [*done.lines, *done.problems])))
    raise typer.Exit(1 if done.problems else 0)


app.command()(lti_points.send)
app.command()(lti_points.forget)
