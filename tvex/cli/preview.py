"""`tvex preview`: an exercise in the browser while it is written."""

import os
import sys
import threading
from contextlib import closing
from functools import partial
from typing import Annotated

import typer

from tvex.cli.options import ExerciseArgument, LangOption, Language
from tvex.cli.output import progress
from tvex.course.finding import course_folder
from tvex.text import Lang


def preview(
    exercise: ExerciseArgument,
    seed: Annotated[
        int | None, typer.Option(help="The first variant; by default the course's givens.")
    ] = None,
    lang: LangOption = None,
    seeds: Annotated[int, typer.Option(min=1, help="How many variants to check.")] = 200,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 0,
    browser: Annotated[
        bool, typer.Option("--browser/--no-browser", " /--no-open", help="Open the page.")
    ] = True,
) -> None:
    """Show task, solution and findings in the browser, anew on each save."""
    from tvex.web.preview.routes import preview_app
    from tvex.web.preview.session import Session
    from tvex.web.server import Listener

    wish: Lang | None = None if lang is None else "de" if lang is Language.de else "en"
    with closing(Session(course_folder(), exercise, seeds)) as session:
        server = Listener(partial(preview_app, session, seed, wish), "127.0.0.1", port)
        session.is_stopping = server.is_stopping
        print(f"Preview: {server.url}/", flush=True)
        progress(f"It reloads when you save {session.file}. Ctrl+C stops it.")
        if browser and _has_desktop():
            import webbrowser

            threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
        server.run()


def _has_desktop() -> bool:
    """Without one, Python would start a text browser that takes over the terminal."""
    names = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")
    return sys.platform in ("darwin", "win32") or any(map(os.environ.get, names))
