"""Times how long 50 students at once wait for their marks, against a static page.

python benchmarks/practice.py [SHEET]

`tvex serve` runs in another process on loopback, in a folder with a gradebook. Each student has
a connection and a variant of their own, from the sheet's exercises in turn, and gets about a
third of the answers wrong, which sets off follow-through. No answer is marked before the clock
runs, so each student's first submission is in the timings.
"""

import asyncio
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from tvex.classroom import Classroom
from tvex.classroom.issuing import issue_missing, order_sheet
from tvex.compose.slots import slots
from tvex.course.course import Course
from tvex.intake.roster import Student
from tvex.variants.variant import Variant
from tvex.web.practice.stock import practice_variant

STUDENTS = 50
ROUNDS = 10
GOAL_MS = 200
MEAN_PAUSE = 0.5  # seconds between a student's requests in continuous use
STATIC_PAGE = "/static/site.css"


class Connection:
    """Bare HTTP/1.1, because a full client would take more of the CPU than the server does."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer

    async def request(self, path: str, form: str | None = None) -> tuple[dict[str, str], bytes]:
        body = (form or "").encode()
        head = (
            f"{'GET' if form is None else 'POST'} {path} HTTP/1.1\r\nHost: "
            f"127.0.0.1\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: "
            f"{len(body)}\r\n\r\n"
        )
        self._writer.write(head.encode() + body)
        status, *lines = (await self._reader.readuntil(b"\r\n\r\n")).decode().strip().splitlines()
        headers = {"status": status.split()[1], **dict(line.split(": ", 1) for line in lines)}
        return headers, await self._reader.readexactly(int(headers["content-length"]))


@dataclass(frozen=True)
class Learner:
    connection: Connection
    path: str
    attempts: Sequence[tuple[str, bytes]]  # the form, and the total that must come back


# The path, the form, and what the response must hold.
Ask = Callable[[Learner, int], tuple[str, str | None, bytes]]
Timings = list[float | None]  # milliseconds; None for an error


def static_page(learner: Learner, turn: int) -> tuple[str, str | None, bytes]:
    return STATIC_PAGE, None, b"--ink"


def marks(learner: Learner, turn: int) -> tuple[str, str | None, bytes]:
    return f"{learner.path}&only=marks", *learner.attempts[turn % ROUNDS]


def marks_in_whole_page(learner: Learner, turn: int) -> tuple[str, str | None, bytes]:
    return learner.path, *learner.attempts[turn % ROUNDS]


def attempt(variant: Variant, rng: random.Random) -> tuple[str, bytes]:
    fields: dict[str, str] = {}
    for slot in slots(variant):
        wrong = slot.kind.wrong_examples(variant.key.target(slot.answer.name), "en")
        fields |= (
            slot.filled(rng.choice(wrong)) if wrong and rng.random() < 1 / 3 else slot.key("en")
        )
    fields = {name: text.removeprefix("/") for name, text in fields.items() if text != "/Off"}
    graded = variant.grade({s.answer.name: s.typed(fields) for s in slots(variant)}, "en")
    points = round(sum(mark.points for mark in graded.values()), 2)
    return urlencode(fields), f"<strong>{points:g} of ".encode()


async def arrive(course: Course, port: int, exercise: str, rng: random.Random) -> Learner:
    connection = Connection(*await asyncio.open_connection("127.0.0.1", port))
    headers, _ = await connection.request(f"/practice/{exercise}?lang=en")
    path = headers["location"]
    await connection.request(path)
    variant = practice_variant(course, exercise, urlsplit(path).path.rpartition("/")[2])
    return Learner(connection, path, [attempt(variant, rng) for _ in range(ROUNDS)])


async def timed(learner: Learner, ask: Ask, turn: int, start: float | None = None) -> float | None:
    path, form, expected = ask(learner, turn)
    start = start or time.perf_counter()
    try:
        headers, body = await asyncio.wait_for(learner.connection.request(path, form), 30)
    except (OSError, EOFError):
        return None
    took = 1000 * (time.perf_counter() - start)
    return took if headers["status"] == "200" and expected in body else None


async def burst(learners: Sequence[Learner], ask: Ask) -> Timings:
    timings: Timings = []
    for turn in range(ROUNDS):
        await asyncio.sleep(0.1)
        start = time.perf_counter()
        timings += await asyncio.gather(*(timed(one, ask, turn, start) for one in learners))
    return timings


async def continuous(learners: Sequence[Learner], ask: Ask) -> Timings:
    async def practise(learner: Learner, rng: random.Random) -> Timings:
        timings = []
        for turn in range(ROUNDS):
            await asyncio.sleep(rng.uniform(0, 2 * MEAN_PAUSE))
            timings.append(await timed(learner, ask, turn))
        return timings

    each = (practise(learner, random.Random(n)) for n, learner in enumerate(learners))
    return [timing for timings in await asyncio.gather(*each) for timing in timings]


def percentile(timings: Timings, share: float) -> float:
    ordered = sorted(math.inf if timing is None else timing for timing in timings)
    return ordered[math.ceil(share * len(ordered)) - 1]


async def measure(course: Course, port: int, exercises: Sequence[str]) -> int:
    rng = random.Random(1)
    learners = [
        await arrive(course, port, exercises[n % len(exercises)], rng) for n in range(STUDENTS)
    ]
    errors = 0
    for title, load in (
        (f"Burst: all {STUDENTS} submit in the same instant, {ROUNDS} times", burst),
        (f"Continuous use: each submits about every {MEAN_PAUSE} s, {ROUNDS} times", continuous),
    ):
        baseline = await load(learners, static_page)
        static = percentile(baseline, 0.95)
        print(f"{title}\n  static page: {baseline.count(None)} errors, p95 {static:.1f} ms")
        for name, ask in (("marks", marks), ("marks without JavaScript", marks_in_whole_page)):
            timings = await load(learners, ask)
            p95, errors = percentile(timings, 0.95), errors + timings.count(None)
            print(
                f"  {name}: {timings.count(None)} errors in {len(timings)}, "
                f"median {percentile(timings, 0.5):.1f} ms, p95 {p95:.1f} ms: "
                f"{p95 / GOAL_MS:.2f} of the goal of {GOAL_MS} ms, "
                f"{p95 / static:.1f} times the static page"
            )
    return errors


@contextmanager
def serving(folder: str) -> Iterator[int]:
    command = [sys.executable, "-m", "tvex", "serve", "--port", "0", "--practice-only"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield urlsplit(server.stdout.readline().split()[-1]).port or 0
        finally:
            server.terminate()


def main(sheet: str = "2") -> None:
    with tempfile.TemporaryDirectory() as folder:
        course = Course(Path(folder))
        plan = course.sheet(sheet)
        room = Classroom(course)
        issue_missing(room, order_sheet(room, plan, [Student("1")], "en", "typst"), ["1"])
        print(f"Sheet {sheet}, {STUDENTS} students, {os.cpu_count()} cores for server and clients")
        with serving(folder) as port:
            errors = asyncio.run(measure(course, port, [x.exercise for x in plan.listings]))
    sys.exit(1 if errors else 0)


if __name__ == "__main__":
    main(*sys.argv[1:2])
