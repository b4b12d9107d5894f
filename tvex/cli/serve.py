"""`tvex serve`: practice, homework and the review desk."""

from typing import Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import progress
from tvex.errors import InputError


def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    practice_only: Annotated[
        bool, typer.Option("--practice-only", help="Leave out homework and everything for tutors.")
    ] = False,
    students: Annotated[
        bool, typer.Option("--students", help="Serve practice and homework, with no desk.")
    ] = False,
) -> None:
    """Serve practice, homework and the review desk."""
    import secrets

    from tvex.lti.extra import obstacles
    from tvex.web.server import Server, tune_process

    if practice_only and students:
        raise InputError(
            "--practice-only leaves out the homework that --students serves; give one of them"
        )
    course = open_course()
    token = None if practice_only or students else secrets.token_urlsafe(24)
    server, web = Server(course, host, port, token, students=students), course.settings.web
    lines = [f"Practice:    {server.url}/"]
    if token:
        lines += [f"Review desk: {server.url}/tutor?token={token}", f"Tutor token: {token}"]
    print("\n".join(lines), flush=True)
    if not practice_only:
        progress(f"Homework:    `tvex links` prints the students' links, under {web.base}")
        if not web.url and server.url != web.base:
            progress(
                "For links to this server, set its address as `url` under [web] in course.toml."
            )
        for obstacle in obstacles(course):
            progress(f"Warning: {obstacle}")
        if not server.is_local:
            secret = "the token and the marks" if token else "the students' links and answers"
            progress(f"Other machines can connect, and {secret} travel unencrypted.")
    progress("Ctrl+C stops the server.")
    tune_process()
    server.run()
