"""A class that is registered with a learning platform."""

import re
from dataclasses import replace
from pathlib import Path

from tests.support.lti_platform import CLAIM, INSTRUCTOR, Launch, private_pem
from tests.support.web import ORIGIN, TOKEN, client_for
from tvex.classroom.online.assignments import server_time
from tvex.lti.records import read_accounts
from tvex.lti.tool import key_set


def learner(user, number=None, sheet="2", **more):
    claims = {f"{CLAIM}lis": {"person_sourcedid": number}} if number else {}
    return Launch(user, custom={"sheet": sheet}, claims=claims | more.pop("claims", {}), **more)


def teacher(name="Tina Lehr", **more):
    return replace(learner("t1", name=name, **more), roles=(INSTRUCTOR,))


def entry(platform, name="moodle"):
    return f"""
[lti.{name}]
issuer = "{platform.issuer}"
client_id = "{platform.client_id}"
deployments = ["{platform.deployment_id}"]
auth_url = "{platform.auth_url}"
token_url = "{platform.token_url}"
keyset_url = "{platform.jwks_url}"
"""


class Connected:
    """`term` is the `OnlineClass`."""

    def __init__(self, term, platform):
        self.term, self.platform = term, platform
        Path(term.folder, "lti").mkdir()
        Path(term.folder, "lti", "key.pem").write_text(private_pem("tool"))
        self.configure(entry(platform))
        self.serve_at(ORIGIN)
        self.restart()

    def configure(self, more):
        with Path(self.term.folder, "course.toml").open("a") as stream:
            stream.write(more + "\n")

    def serve_at(self, url):
        self.platform.register(f"{url}/lti/login", f"{url}/lti/launch", key_set(self.term.folder))

    def restart(self, token=TOKEN):
        self.client = client_for(self.term.folder, token)

    def begin(self, launch):
        """Returns the fields that the platform would post."""
        login = self.client.get(self.platform.login_url(launch), follow_redirects=False)
        return self.platform.launch_form(login.headers["location"])[1]

    def finish(self, fields, **options):
        return self.client.post("/lti/launch", data=fields, follow_redirects=False, **options)

    def launch(self, launch):
        return self.finish(self.begin(launch))

    def student_of(self, launch):
        """Returns whose sheet the launch opens."""
        response = self.launch(launch)
        assert response.status_code == 303, response.text
        key = response.headers["location"].split("/")[-2]
        return self.term.roll().student_of(key, server_time()).id

    def code(self, user):
        with self.term.room.book.reading() as ledger:
            return next(a.code for a in read_accounts(ledger).values() if a.user == user)


def field(response, name):
    return re.search(rf'name="{name}" value="([^"]*)"', response.text)[1]
