"""Talks to a sheet's page as its script does."""

import html
import json
import re
import secrets

from tests.support.web import Form

PNG = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489"
    "0000000d49444154789c6360606060000000050001a5f645400000000049454e44ae426082"
)


class Device:
    def __init__(self, client, path):
        self.client, self.path, self.page, self.turn = client, path, secrets.token_hex(4), 0
        self.response = client.get(path)
        self.form = Form(self.response, 'id="sheet"')
        state = re.search(r"data-state='([^']*)'", self.response.text)[1]
        self.state = json.loads(html.unescape(state))
        self.versions = {name: version for name, (version, _) in self.state["fields"].items()}

    def post(self, texts, left_by=None, **more):
        self.turn += 1
        edits = {
            name: {"text": text, "base": self.versions.get(name, 0), "left_by": left_by}
            for name, text in texts.items()
        }
        sent = {"form": self.form.fields["tvex_form"][0], "page": self.page, "turn": self.turn}
        return self.client.post(f"{self.path}/save?lang=en", json=sent | {"edits": edits} | more)

    def save(self, texts, **more):
        response = self.post(texts, **more)
        assert response.status_code == 200, response.text
        reply = response.json()
        self.versions |= {name: version for name, (version, _) in reply["fields"].items()}
        return reply

    def upload(self, data, name="working.png"):
        return self.client.post(f"{self.path}/photos", content=data, headers={"x-file-name": name})
