"""`tvex mail send` and `settle`, and the prompt for a password."""

import getpass
import sys
from collections import Counter
from collections.abc import Collection
from typing import TYPE_CHECKING, Annotated

import typer

from tvex.cli.fetch import fetch
from tvex.cli.options import SheetOption
from tvex.cli.output import is_confirmed, one_line, progress
from tvex.cli.semester import (
    FEEDBACK_FOLDER,
    FeedbackFolder,
    StudentOption,
    counted,
    login,
    open_classroom,
    progress_bar,
    student_id,
)
from tvex.errors import InputError

if TYPE_CHECKING:
    from tvex.course.mail_settings import Server
    from tvex.mail.mailing import Mailing, Wish
    from tvex.mail.sending import Report

app = typer.Typer(help="Send sheets and feedback, and fetch submissions.", no_args_is_help=True)
app.command()(fetch)


def ask_password(server: "Server") -> str | None:
    """Returns the password as typed, unseen. Without a terminal nobody can be asked."""
    if not (sys.stdin and sys.stdin.isatty()):
        return None
    try:
        return getpass.getpass(one_line(f"Password of {server.user} at {server.host}: "))
    except EOFError:
        return None


FeedbackFlag = Annotated[bool, typer.Option("--feedback", help="The feedback, not the sheet.")]


@app.command()
def send(
    sheet: SheetOption,
    feedback: FeedbackFlag = False,
    student: StudentOption = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show it, but send nothing.")] = False,
    to: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="A trial: the mails go here, and to no student."),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")] = False,
    force: Annotated[
        bool, typer.Option("--force", help="Send feedback even before a student's deadline.")
    ] = False,
    again: Annotated[bool, typer.Option("--again", help="Also to those who have it.")] = False,
    out: FeedbackFolder = FEEDBACK_FOLDER,
) -> None:
    """Mail each student their sheet or their feedback, once."""
    from tvex.classroom.room import full_name
    from tvex.mail.access import access_to, configured
    from tvex.mail.mailing import plan_mailing
    from tvex.mail.outbox import sender_of
    from tvex.mail.sending import send_mailing

    room = open_classroom(sheet)
    student, settings = student_id(room, student), room.course.settings
    mailing = plan_mailing(
        room, sheet, feedback=feedback, student=student, trial=to, force=force, again=again
    )
    server, sender = configured(settings.mail.smtp, "smtp"), sender_of(settings)
    _show(mailing, f"from {sender.address} through {server}", settings.mail.rate)
    left_out = [each for each in mailing.left_out if each.is_problem]
    for each in left_out:
        progress(f"tvex: {full_name(each.student)}: {each.text}")
    _advise(mailing.wish, {each.why for each in left_out})
    has_problems = bool(left_out)
    if (
        not mailing.mails
        or dry_run
        or not (yes or is_confirmed(f"Send {counted(len(mailing.mails), 'mail')}?"))
    ):
        print("Nothing was sent.")
    else:
        access = access_to(room.course, server, ask_password)
        with progress_bar("Sending") as sent, progress_bar("Typesetting") as made:
            report = send_mailing(
                room, mailing, access, author=login(), folder=out, progress=sent, typesetting=made
            )
        _conclude(mailing, report)
        has_problems |= bool(report.problems)
    raise typer.Exit(1 if has_problems else 0)


@app.command()
def settle(
    sheet: SheetOption,
    feedback: FeedbackFlag = False,
    student: StudentOption = None,
    arrived: Annotated[bool, typer.Option("--arrived", help="They count as sent.")] = False,
    lost: Annotated[bool, typer.Option("--lost", help="`mail send` sends them again.")] = False,
) -> None:
    """Say what became of the mails whose fate is unknown."""
    from tvex.classroom.room import full_name
    from tvex.mail import sending

    if arrived == lost:
        raise InputError("say either --arrived or --lost")
    room = open_classroom(sheet)
    student = student_id(room, student)
    settled = sending.settle(
        room, sheet, feedback=feedback, student=student, arrived=arrived, author=login()
    )
    fate = "counts as sent" if arrived else "goes out with the next `tvex mail send`"
    for each in settled:
        print(one_line(f"The mail to {full_name(each)} {fate}."))
    if not settled:
        print(f"No mail with {'the feedback on ' * feedback}sheet {sheet} is of unknown fate.")


def _show(mailing: "Mailing", route: str, rate: float) -> None:
    from tvex.classroom.room import full_name

    wish, mails = mailing.wish, mailing.mails
    what = f"Feedback on sheet {wish.sheet}" if wish.feedback else f"Sheet {wish.sheet}"
    minutes = round(len(mails) / rate)
    duration = f", in about {counted(minutes, 'minute')}" if minutes else ""
    print(one_line(f"{what}: {counted(len(mails), 'mail')} {route}{duration}"))
    names = [full_name(mail.student) for mail in mails]
    left, middle = (max(map(len, c), default=0) for c in (names, [m.address for m in mails]))
    for name, mail in zip(names, mails, strict=True):
        remarks = ", ".join(filter(None, [mail.reason, mail.note]))
        print(one_line(f"  {name:<{left}}  {mail.address:<{middle}}  {remarks}"))
    if reasons := Counter(each.why for each in mailing.left_out):
        print(f"No mail: {', '.join(f'{why} ({count})' for why, count in reasons.items())}.")
    sys.stdout.flush()
    for warning in mailing.warnings:
        progress(warning)
    if wish.trial and len(mails) > 1:
        progress("With --student, the trial is one mail.")


def _advise(wish: "Wish", reasons: Collection[str]) -> None:
    if "held back" in reasons:
        progress("Feedback holds the solutions. Run this again after the deadline, or add --force.")
    if "no address" in reasons:
        progress("Mend an address in the roster, and run `tvex generate --roster` with it.")
    if "bounced" in reasons:
        again = f"tvex mail send --sheet {wish.sheet}{' --feedback' * wish.feedback} --again"
        progress(
            "`tvex history` says why. Mend the address in the roster, and run `tvex generate "
            f"--roster` and this again. If the address is right, run `{again} --student ID`."
        )
    if "unknown" in reasons:
        command = f"tvex mail settle --sheet {wish.sheet}{' --feedback' * wish.feedback}"
        progress(f"Ask whether it came. Then run `{command}` with --arrived or --lost.")


def _conclude(mailing: "Mailing", report: "Report") -> None:
    """Prints the report, and ends the command if the mailing has stopped early."""
    trial = f" to {mailing.wish.trial}, as a trial" if mailing.wish.trial else ""
    print(f"Sent {len(report.sent)} of {counted(len(mailing.mails), 'mail')}{trial}.", flush=True)
    for problem in report.problems:
        progress(f"tvex: {problem.file}: {problem.message}")
    _advise(mailing.wish, ["unknown"] if report.unknown and not trial else [])
    if report.stopped:
        progress(f"tvex: {report.stopped}; stopped, and the same command sends the rest")
        raise typer.Exit(1 if report.sent or report.unknown else 2)
