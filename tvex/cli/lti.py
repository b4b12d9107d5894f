"""`tvex lti`."""

from typing import Annotated

import typer

from tvex.cli.options import open_course
from tvex.cli.output import progress
from tvex.errors import InputError

app = typer.Typer(help="Connect Moodle, ILIAS or another LTI 1.3 platform.", no_args_is_help=True)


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
    from tvex.course.lti_settings import is_protected
    from tvex.course.settings import checked_settings
    from tvex.lti.addresses import settings_lines, tool_addresses
    from tvex.lti.extra import obstacles, require_extra

    require_extra()
    from tvex.lti.tool import key_pair

    course, site = open_course(), site.strip().rstrip("/")
    if not course.is_own:
        raise InputError(f"there is no {SETTINGS_FILE} in {course.folder}; `tvex init` makes one")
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
    if not (web.url and is_protected(web.url)):
        progress("A platform needs https: set `url` under [web] in course.toml to such an address.")
    for line in obstacles(course):
        progress(line)
