"""`tvex serve`: the practice page and the review desk."""

from typing import Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import progress


def serve(
    host: Annotated[
        str, typer.Option(help="The address to listen on; 0.0.0.0 lets other machines in.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 8000,
    practice_only: Annotated[
        bool, typer.Option("--practice-only", help="Leave out everything for tutors.")
    ] = False,
) -> None:
    """Serve the practice page and the review desk."""
    import secrets

    from tvex.web.server import Server

    token = None if practice_only else secrets.token_urlsafe(24)
    server = Server(open_course(), host, port, token)
    lines = [f"Practice:    {server.url}/"]
    if token:
        lines += [f"Review desk: {server.url}/tutor?token={token}", f"Tutor token: {token}"]
    print("\n".join(lines), flush=True)
    if token and not server.is_local:
        progress("Other machines can connect, and the token and the marks travel unencrypted.")
    progress("Ctrl+C stops the server.")
    server.run()
