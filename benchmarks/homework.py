"""Times the saves of a class before its deadline while a tutor works, and then kills the server.

    python benchmarks/homework.py [--students 300] [--seconds 60] [--sheet 2] [--one-server]

`tvex serve --students` and a second server for the desk run on loopback, or with `--one-server` one
for both. The students come from one address. Each opens the sheet, and from then on changes a field
every 2 s, which costs a reading and a save. One in 50 hands in, which the server collects. A save's
time counts from when it was due. Each second, the tutor decides an answer on the sheet before, or
loads the queue or the overview. It exits with 1 if a goal is missed.
"""

import argparse
import asyncio
import html
import json
import math
import os
import random
import re
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Awaitable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import count, cycle
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from semester import resident_megabytes

from tvex.classroom import Classroom
from tvex.classroom.issuing import issue_missing, order_sheet
from tvex.classroom.online.assignments import Roll, read_roll, server_time
from tvex.classroom.online.collecting import collect_due
from tvex.classroom.online.keys import homework_path
from tvex.classroom.online.publishing import open_sheet
from tvex.classroom.online.saves import Edit, Saves
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.intake.roster import Student
from tvex.parallel import cores

GOAL_MS, GOAL_MB = 200, 1000
SECONDS_BETWEEN_SAVES = 2
OPENING_AT_ONCE = 4
HANDING_IN = 50
EARLIER_SHEET = "1"
PROBES = ("bare round trip", "static file")
FORM, JSON = "application/x-www-form-urlencoded", "application/json"


class FailedError(Exception):
    pass


class Connection:
    """Bare HTTP/1.1, because a full client would take more of the CPU than the server does."""

    def __init__(self, port: int) -> None:
        self._port, self._cookie = port, ""
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def request(self, path: str, body: str | None = None, kind: str = FORM) -> str:
        """Returns the text of the answer, after any redirect. Raises if it is a refusal."""
        if not self._streams or self._streams[0].at_eof():
            self._streams = await asyncio.open_connection("127.0.0.1", self._port)
        (reader, writer), data = self._streams, (body or "").encode()
        head = (
            f"{'GET' if body is None else 'POST'} {path} HTTP/1.1\r\nHost: localhost\r\n"
            f"Origin: http://localhost\r\nCookie: {self._cookie}\r\n"
            f"Content-Type: {kind}\r\nContent-Length: {len(data)}\r\n\r\n"
        )
        writer.write(head.encode() + data)
        status, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().splitlines()
        headers = dict(line.split(": ", 1) for line in lines)
        text = (await reader.readexactly(int(headers["content-length"]))).decode()
        self._cookie = headers.get("set-cookie", self._cookie).partition(";")[0]
        if "location" in headers:
            return await self.request(headers["location"])
        if status.split()[1] != "200":
            raise FailedError(status)
        return text


@dataclass
class Tally:
    timings: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    megabytes: float = 0
    under_way: int = 0

    async def timed(self, name: str, work: Awaitable[object], start: float | None = None) -> None:
        """Notes the milliseconds, and infinity for an error."""
        start = start or time.perf_counter()
        self.under_way += 1
        try:
            async with asyncio.timeout(60):
                await work
            self.timings[name].append(1000 * (time.perf_counter() - start))
        except (OSError, EOFError, FailedError):
            self.timings[name].append(math.inf)
        self.under_way -= 1

    def percentile(self, name: str, share: float) -> float:
        ordered = sorted(self.timings[name])
        return ordered[math.ceil(share * len(ordered)) - 1]

    @property
    def errors(self) -> int:
        return sum(timings.count(math.inf) for timings in self.timings.values())

    def show(self, title: str) -> None:
        print(title)
        for name, timings in sorted(self.timings.items()):
            shares = (f"p{100 * s:g} {self.percentile(name, s):.1f}" for s in (0.5, 0.95, 0.99))
            errors = timings.count(math.inf)
            print(
                f"  {name}: {errors} errors in {len(timings)}; {', '.join(shares)} ms", flush=True
            )


class Page:
    """A student's page, with the requests that its script makes."""

    def __init__(self, port: int, path: str) -> None:
        self._path, self._saving, self._reading = path, Connection(port), Connection(port)
        self._form, self._since, self._turns = "", 0, count(1)
        self.fields: list[str] = []
        self.acknowledged: list[tuple[str, str]] = []

    async def open(self) -> None:
        page = await self._saving.request(self._path)
        for static in re.findall(r'"(/static/[^"]+)"', page):
            await self._reading.request(static)
        self._form = html.unescape(re.findall(r'name="tvex_form" value="([^"]+)"', page)[0])
        readable = " ".join(re.findall(r'data-readable="([^"]*)"', page)).split()
        self.fields = [name for name in self._form.split() if name in readable]

    async def read(self, name: str, text: str) -> None:
        form = urlencode({"field": name, "text": text})
        await self._reading.request(f"{self._path}/reading", form)

    async def save(self, name: str, text: str, hand_in: bool) -> None:
        sent = {"form": self._form, "page": "page", "turn": next(self._turns), "since": self._since}
        sent |= {"edits": {name: {"text": text, "base": 0}}, "hand_in": hand_in}
        answer = await self._saving.request(f"{self._path}/save", json.dumps(sent), JSON)
        reply = json.loads(answer)
        if reply["stored"] != [name]:
            raise FailedError(answer)
        self._since = reply["since"]
        self.acknowledged.append((name, text))


class Load:
    def __init__(self) -> None:
        self.tally, self.tasks = Tally(), list[asyncio.Task[None]]()

    async def arrive(self, page: Page, number: int, entrance: asyncio.Semaphore) -> None:
        async with entrance:
            await self.tally.timed("opening a sheet", page.open())
        start = time.perf_counter() + random.Random(number).uniform(0, SECONDS_BETWEEN_SAVES)
        # As in a browser, a slow reading holds up no save.
        self.tasks += [
            asyncio.create_task(self._type(page, number, start, r)) for r in (True, False)
        ]

    async def _type(self, page: Page, number: int, start: float, is_reading: bool) -> None:
        rng, has_handed_in = random.Random(number), number % HANDING_IN > 0
        for turn in count():
            due = start + turn * SECONDS_BETWEEN_SAVES + (0 if is_reading else 0.4)
            await asyncio.sleep(due - time.perf_counter())
            name, text = page.fields[turn // 3 % len(page.fields)], f"{rng.random():.9f}*10^-3"
            if is_reading:
                await self.tally.timed("reading", page.read(name, text))
                continue
            hand_in = not has_handed_in and turn >= 10 + number // HANDING_IN * 4
            has_handed_in |= hand_in
            await self.tally.timed("save", page.save(name, text, hand_in), due)

    async def tutor(self, desk: Connection, token: str) -> None:
        async def decide() -> None:
            page = await desk.request(f"/tutor/queue/1?sheet={EARLIER_SHEET}")
            action, form = re.findall(r'(?s)id="decision".*?action="([^"]+)"(.*?)</form>', page)[0]
            fields = re.findall(r'name="(csrf|shown|ref)" value="([^"]+)"', form)
            await desk.request(html.unescape(action), urlencode([*fields, ("points", "0")]))

        await desk.request(f"/tutor?token={token}")
        for path in cycle(["", "", "", "/tutor", "", "", "", "/tutor/overview"]):
            await self.tally.timed("tutor's step", desk.request(path) if path else decide())
            await asyncio.sleep(1)

    async def probe(self, port: int) -> None:
        """Times a round trip to a bare socket in this process, and a static file of the server."""

        async def echo(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            with suppress(EOFError, asyncio.CancelledError):
                while await reader.readuntil(b"\r\n\r\n"):
                    writer.write(b"HTTP/1.1 200 OK\r\ncontent-length: 0\r\n\r\n")

        async with await asyncio.start_server(echo, "127.0.0.1", 0) as own:
            bare, static = Connection(own.sockets[0].getsockname()[1]), Connection(port)
            while not await asyncio.sleep(0.1, False):
                await self.tally.timed("bare round trip", bare.request("/"))
                await self.tally.timed("static file", static.request("/static/icon.svg"))

    async def watch(self, pids: list[int]) -> None:
        while not await asyncio.sleep(0.25, False):
            now = sum(resident_megabytes(str(pid)) for pid in pids)
            self.tally.megabytes = max(self.tally.megabytes, now)


@dataclass(frozen=True)
class Served:
    process: subprocess.Popen[str]
    port: int
    token: str

    def cpu_seconds(self) -> float:
        """Returns 0 where there is no /proc."""
        with suppress(OSError):
            ticks = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
            return (int(ticks[11]) + int(ticks[12])) / os.sysconf("SC_CLK_TCK")
        return 0


@contextmanager
def serving(folder: Path, *options: str) -> Iterator[Served]:
    command = [sys.executable, "-m", "tvex", "serve", "--port", "0", *options]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            port = urlsplit(server.stdout.readline().split()[-1]).port or 0
            token = "" if options else server.stdout.readline().split("=")[-1].strip()
            yield Served(server, port, token)
        finally:
            server.terminate()


def prepare(folder: Path, students: int, sheet: str) -> Roll:
    """Issues the sheet, and one before it that is handed in, with an open answer from everyone."""
    now = server_time()
    deadlines = {EARLIER_SHEET: now - timedelta(days=7), sheet: now + timedelta(hours=1)}
    entries = (f"[sheets.{n}]\ndeadline = {d.isoformat()}\n" for n, d in deadlines.items())
    (folder / "course.toml").write_text('timezone = "UTC"\n' + "".join(entries))
    room = Classroom(Course(folder))
    roster = [Student(str(100000 + n)) for n in range(students)]
    for name in deadlines:
        order = order_sheet(room, room.course.sheet(name), roster, "en", "typst")
        issue_missing(room, order, [each.id for each in roster])
        open_sheet(room, name, author="benchmark")
    with room.book.reading() as ledger:
        roll, issues = read_roll(room, ledger), ledger.issues(EARLIER_SHEET)
    with Saves(folder).writing() as log:
        for issue in issues:
            own = [slot for variant in room.restore(issue).variants for slot in slots(variant)]
            fields = {n: t.removeprefix("/") for s in own for n, t in s.key("en").items()}
            fields[next(s.name for s in own if not s.form.suffixes)] = f"see page {issue.student}"
            edits = {name: Edit(text, 0) for name, text in fields.items() if text != "Off"}
            then = now - timedelta(days=8)
            log.save_fields(issue.code, [issue.code], edits, time=then, page="", turn=0)
    collect_due(room)
    return roll


async def measure(pages: list[Page], server: Served, desk: Served, seconds: int) -> bool:
    """Prints the figures, kills the server under load, and tells whether the goals are met."""
    load, entrance, began = Load(), asyncio.Semaphore(OPENING_AT_ONCE), time.perf_counter()
    pids = list({server.process.pid, desk.process.pid})
    others = (
        load.tutor(Connection(desk.port), desk.token),
        load.probe(server.port),
        load.watch(pids),
    )
    load.tasks += map(asyncio.create_task, others)
    await asyncio.gather(*(load.arrive(page, n, entrance) for n, page in enumerate(pages)))
    opening, load.tally, cpu = load.tally, Tally(), server.cpu_seconds()
    opening.show(f"While all open their sheet, in {time.perf_counter() - began:.0f} s:")
    await asyncio.sleep(seconds)
    tally, load.tally, cpu = load.tally, Tally(), server.cpu_seconds() - cpu
    while tally.under_way:
        await asyncio.sleep(0.1)
    for task in filter(asyncio.Task.done, load.tasks):
        task.result()  # Only a fault of this program ends one.
    server.process.kill()
    await asyncio.sleep(0.2)  # Answers that are on their way count as acknowledged.
    for task in load.tasks:
        task.cancel()
    tally.show(f"While all save, for {seconds} s:")
    p95, megabytes = tally.percentile("save", 0.95), max(opening.megabytes, tally.megabytes)
    ratios = (f"{p95 / tally.percentile(n, 0.95):.1f} times the {n}'s" for n in PROBES)
    print(f"A save's p95 is {p95 / GOAL_MS:.2f} of the goal of {GOAL_MS} ms, {', '.join(ratios)}")
    print(f"The server's CPU: {1000 * cpu / len(tally.timings['save']):.1f} ms a save and reading")
    print(f"Peak memory of all servers' processes: {megabytes:.0f} MB of {GOAL_MB}")
    return p95 < GOAL_MS and megabytes < GOAL_MB and not opening.errors + tally.errors


def lost_saves(folder: Path, pages: Mapping[str, Page]) -> int:
    """Returns how many acknowledged saves the file lacks. `pages` are by their sheet's code."""
    with closing(sqlite3.connect(Saves(folder).path)) as db:
        stored = set(db.execute("SELECT code, name, text FROM saves"))
    acknowledged = {(code, *save) for code, page in pages.items() for save in page.acknowledged}
    lost = len(acknowledged - stored)
    print(f"After kill -9: {lost} of {len(acknowledged)} acknowledged saves are lost")
    return lost


def run(folder: Path, roll: Roll, sheet: str, seconds: int, one_server: bool) -> bool:
    with ExitStack() as stack:
        desk = stack.enter_context(serving(folder))
        server = desk if one_server else stack.enter_context(serving(folder, "--students"))
        pages = {
            sheets[sheet].code: Page(server.port, homework_path(roll.keys.key_of(student), sheet))
            for student, sheets in roll.assignments.items()
        }
        is_met = asyncio.run(measure(list(pages.values()), server, desk, seconds))
    return not lost_saves(folder, pages) and is_met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--sheet", default="2", choices=list("2345678"))
    parser.add_argument("--one-server", action="store_true")
    asked = parser.parse_args()
    print(f"Sheet {asked.sheet}, {asked.students} students, {cores()} cores for all", flush=True)
    with tempfile.TemporaryDirectory() as name:
        roll = prepare(Path(name), asked.students, asked.sheet)
        is_met = run(Path(name), roll, asked.sheet, asked.seconds, asked.one_server)
    sys.exit(0 if is_met else 1)


if __name__ == "__main__":
    main()
