import asyncio
from types import SimpleNamespace

import httpx
import pytest
from fastapi.responses import Response

from tests.support.hosting import JPEG, configure, saver
from tests.support.semester import ERIKA, MAX
from tests.support.web import TOKEN, client_for, signed_in
from tvex.web import bodies
from tvex.web.clients import Client, _network
from tvex.web.limits import Limits
from tvex.web.pages import Refusal
from tvex.web.rates import Rates

JSON = {"accept": "application/json"}
GUESS = "/homework/" + "a" * 48 + "/2"


def flooded(client, path, **options):
    return next(r for _ in range(200) if (r := client.get(path, **options)).status_code == 429)


def test_floods_from_one_address_leave_the_other_students_saving(online):
    configure(online.folder, requests_per_student=8, requests_per_address=8)
    with client_for(online.folder) as client:
        signed_in(client)
        for path in (GUESS, "/nowhere", online.path(MAX, "9")):
            refusal = flooded(client, path, headers={"accept-language": "en"})
            assert 0 < int(refusal.headers["retry-after"]) <= 8
        assert "too many requests" in refusal.text
        assert "My sheets" in refusal.text
        shouted = f"/homework/{online.path(MAX).split('/')[2].upper()}/2?lang=de"
        assert "zu viele Anfragen" in client.get(shouted, headers=JSON).json()["message"]
        assert saver(client, online.path(ERIKA))("2-4_DC", "0,3").json()["stored"] == ["2-4_DC"]
        for path in ("/static/site.css", "/health", "/tutor/csrf"):
            assert {client.get(path).status_code for _ in range(8)} == {200}
        assert client.get("/lti/nowhere").status_code == 404
        client.cookies.clear()
        flooded(client, f"/tutor?token=not-{TOKEN}")


def test_only_a_valid_key_may_upload_and_only_up_to_the_limit(online):
    configure(online.folder, upload_mb=1.5)
    photo, own = JPEG.ljust(1_500_000), online.path(ERIKA)
    with client_for(online.folder) as client:

        def post(path, content):
            return client.post(f"{path}?lang=de", content=content, headers=JSON)

        assert post(f"{own}/photos", photo).status_code == 200
        for content in (photo + b"1", iter([photo, b"1"])):
            refusal = post(f"{own}/photos", content)
            assert refusal.status_code == 413
            assert "1,5 MB" in refusal.json()["message"]
        assert "256 kB" in post(f"{own}/save", photo).json()["message"]
        assert "Link gilt nicht" in post(f"{GUESS}/photos", photo).json()["message"]
        assert post("/tutor/platform", photo).status_code == 403
    assert len(online.saved(ERIKA).photos) == 1


def test_a_rate_allows_a_burst_and_then_its_pace():
    clock = SimpleNamespace(now=0)
    rates = Rates(lambda: clock.now)
    assert [rates.wait("one", 6) for _ in range(6)] == [0, 0, 0, 0, 10, 10]
    assert rates.wait("other", 6) == 0
    clock.now = 10
    assert [rates.wait("one", 6) for _ in range(2)] == [0, 10]


def test_an_ipv6_network_is_one_client():
    assert _network("2001:db8::1") == _network("2001:db8::2:3") != _network("2001:db8:0:1::1")
    assert _network("::ffff:192.0.2.1") == _network("192.0.2.1") != _network("::ffff:192.0.2.2")


def test_few_uploads_are_in_memory_and_slow_ones_take_no_turn():
    async def upload_at_once():
        inside, most, is_line_free = [], [], asyncio.Event()

        async def app(scope, receive, send):
            inside.append(await receive())
            most.append(len(inside))
            assert bodies.ARRIVAL.get()
            await asyncio.sleep(0)
            inside.pop()
            await Response()(scope, receive, send)

        async def client_of(request):
            return Client("student", request.url.path, None)

        async def explain(request, refusal):
            return Response(status_code=refusal.status)

        async def slowly():
            yield b"1"
            await is_line_free.wait()

        limits = Limits(app, SimpleNamespace(of=client_of), explain)
        transport = httpx.ASGITransport(limits)
        async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as client:
            slow = [asyncio.create_task(client.post("/slow", content=slowly())) for _ in range(9)]
            quick = (client.post(f"/{n}", content=bytes(100_000)) for n in range(10))
            assert {each.status_code for each in await asyncio.gather(*quick)} == {200}
            is_line_free.set()
            statuses = sorted(each.status_code for each in await asyncio.gather(*slow))
        assert (max(most), statuses) == (2, [200] * 8 + [429])

    asyncio.run(upload_at_once())


@pytest.mark.parametrize(("bytes_a_second", "is_taken"), [(4000, True), (100, False)])
def test_a_body_has_time_while_enough_of_it_keeps_coming(bytes_a_second, is_taken):
    async def arrives():
        loop, clock = asyncio.get_running_loop(), SimpleNamespace(now=0)
        loop.time = lambda: clock.now

        async def receive():
            clock.now += 20
            for _ in range(3):  # A timeout that has passed gets its turn.
                await asyncio.sleep(0)
            chunk = bytes(20 * bytes_a_second)
            return {"type": "http.request", "body": chunk, "more_body": clock.now < 1000}

        try:
            await bodies.Body(receive).pour(len, 15_000_000)
        except Refusal as refusal:
            return refusal.status
        return 200

    assert asyncio.run(arrives()) == (200 if is_taken else 408)
