"""Wrong keys, floods and stalls, on servers that each test starts on loopback."""

import asyncio
import contextlib

import aiohttp
import pytest

from floor.basics.errors import InputError
from floor.hosting.classroom import limits
from floor.hosting.classroom.record import Listening
from screens.host import connections, gate
from screens.host.addresses import listen
from screens.host.link import LARGEST_WINDOW, MOST_UNSENT
from screens.host.ssh import TOO_OFTEN, asyncssh, host_key, serve_ssh
from screens.host.web import serve_web
from tests.host.classes import arrive, connect, host_of, new_class, run_for, send
from tests.host.hosting import ROSTER


@pytest.fixture
def classroom(tmp_path, monkeypatch):
    monkeypatch.setattr(gate, "WRONG_TRY_SECONDS", 0.05)
    classroom = new_class(tmp_path / "class", "--seed", 1, roster=ROSTER)
    classroom.open()
    return classroom


def with_a_stopped_watch(seat):
    seat.rate = limits.Allowance(limits.COMMANDS_A_SECOND, limits.COMMANDS_AT_ONCE, lambda: 0)


def until_refused(classroom, person, line):
    for count in range(1_000):
        try:
            send(classroom, person, line)
        except InputError as error:
            return count, error
    raise AssertionError("it was never refused")


def test_commands_past_the_rate_are_refused_and_stay_out_of_the_journal(classroom):
    ann, bob = arrive(classroom, "Ann", "Bob")
    with_a_stopped_watch(classroom.floors.seat_of(ann))
    taken, refusal = until_refused(classroom, ann, "buy 1 @ 0.05")
    assert (taken, refusal.wait_seconds) == (limits.COMMANDS_AT_ONCE, 0.1)
    assert classroom.floors[1].market.journal.text.count("ANN buy") == taken
    assert send(classroom, ann, "cancel 1")[0].kind == "cancelled"
    assert send(classroom, bob, "buy 1 @ 0.05")[0].kind == "accepted"


def test_rejections_run_out_sooner(classroom):
    (ann,) = arrive(classroom, "Ann")
    with_a_stopped_watch(classroom.floors.seat_of(ann))
    assert until_refused(classroom, ann, "buy 1 @ 0.051")[0] == 9


@pytest.mark.parametrize(("limit", "said"), [("MOST_LIVE_ORDERS", "5 live orders"), ("COMMANDS_IN_A_ROUND", "its 5 c")])
def test_what_a_seat_can_leave_in_memory_is_bounded(classroom, monkeypatch, limit, said):
    monkeypatch.setattr(limits, limit, 5)
    (ann,) = arrive(classroom, "Ann")
    taken, refusal = until_refused(classroom, ann, "buy 1 @ 0.05")
    assert taken == 5
    assert said in str(refusal)
    assert send(classroom, ann, "cancel 1")[0].kind == "cancelled"


def test_seats_share_their_copies_of_other_peoples_trades(classroom):
    ann, bob = arrive(classroom, "Ann", "Bob")
    run_for(classroom, 10)
    tapes = [
        [one for one in classroom.floors.seat_of(person).view.events.tape if one.kind == "trade"]
        for person in (ann, bob)
    ]
    assert tapes[0]
    assert all(one is other for one, other in zip(*tapes, strict=True))


def test_wrong_tries_for_one_name_go_one_at_a_time_and_hold_up_nobody_else(classroom):
    answered = []

    async def attempt(door, name, key):
        with contextlib.suppress(gate.NotAdmitted):
            await door.admit(name, key, "127.0.0.1")
        answered.append(key)

    async def scene():
        door = gate.Gate(classroom)
        tries = [("ann", "guess-1"), ("ann", "guess-2"), ("ann", "ann-secret"), ("bob", "bob-secret")]
        all_answered = asyncio.gather(*(attempt(door, *one) for one in tries))
        await asyncio.sleep(0)
        assert answered == ["bob-secret"]  # even the right key waits behind a wrong one
        await all_answered

    asyncio.run(scene())
    assert len(answered) == 4


@pytest.mark.parametrize(("name", "key"), [("ann", "bob-secret"), ("ann", ""), ("nobody", ""), ("", "ann-secret")])
def test_every_wrong_pair_gets_the_same_answer(classroom, name, key):
    with pytest.raises(gate.NotAdmitted, match=r"^that name and key do not match$"):
        asyncio.run(gate.Gate(classroom).admit(name, key, "127.0.0.1"))


def test_a_backed_up_link_is_sent_nothing_and_then_catches_up(classroom):
    screen, link = connect(host_of(classroom), classroom.people[0])
    link.is_backed_up, link.sent = True, []
    run_for(classroom, 5)
    screen.refresh()
    assert link.sent == []
    link.is_backed_up = False
    screen.refresh()
    assert "09:30:05" in link.sent[0]


def test_a_screen_that_has_had_its_share_of_time_misses_frames(classroom):
    screen, link = connect(host_of(classroom), classroom.people[0])
    screen._frames_allowed = limits.Allowance(1, 0, lambda: 0)
    for _ in range(2):
        run_for(classroom, 1)
        screen.refresh()
    assert "09:30:01" in link.sent[-1]


def test_a_second_link_takes_the_seat_from_the_first_without_pulling_its_quotes(classroom):
    host, ann = host_of(classroom), classroom.people[0]
    _, first = connect(host, ann)
    send(classroom, ann, "quote 10 @ 0.05 / 10 @ 9.00")
    connect(host, ann)
    assert "somewhere else" in first.farewell
    assert classroom.floors.seat_of(ann).view.books.quoted_series()


def served(classroom, scene):
    """Play `scene(host, url, ssh_port)` against both servers."""

    async def run():
        host, listeners = host_of(classroom), listen(Listening("127.0.0.1", 0, 0))
        servers = [await serve_web(host, listeners.web), await serve_ssh(host, listeners.ssh, host_key())]
        try:
            async with asyncio.timeout(30):
                await scene(host, listeners.invitation().url, listeners.ssh.getsockname()[1])
        finally:
            for server in servers:
                server.close()
            host.connections.close()

    asyncio.run(run())


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


def signed_in(key="ann-secret"):
    return aiohttp.ClientSession(headers={"Cookie": f"floor-key={key}"})


def test_the_websocket_checks_its_origin_and_its_key(classroom):
    async def scene(host, url, _):
        for key, origin in (("ann-secret", "http://elsewhere.example"), ("ann-secret", "null"), ("wrong", url)):
            async with signed_in(key) as client:
                with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
                    await client.ws_connect(f"{url}/socket", origin=origin)
        assert host.screens == {}
        async with signed_in() as client, client.ws_connect(f"{url}/socket", origin=url) as socket:
            assert b"ANN" in await socket.receive_bytes()

    served(classroom, scene)


def test_nonsense_and_huge_windows_do_no_harm(classroom):
    async def scene(host, url, _):
        async with signed_in() as client, client.ws_connect(f"{url}/socket?width=99999&height=x") as socket:
            for text in (
                "",
                "[" * 5_000,
                '["stdin", 5]',
                '["stdin", "\\ud800"]',
                '["resize", {"width": -1, "height": 0}]',
            ):
                await socket.send_str(text)
            await socket.send_json(["resize", {"width": 10**9, "height": 10**9}])
            while b"at most 300" not in await socket.receive_bytes():
                pass
            (screen,) = host.screens.values()
            assert screen.canvas.workspace.screen.width == LARGEST_WINDOW[0]

    served(classroom, scene)


def test_a_flood_ends_that_link_with_the_reason(classroom):
    async def scene(host, url, _):
        async with signed_in() as client, client.ws_connect(f"{url}/socket") as socket:
            await socket.send_json(["stdin", "\x1b[A" * 5_000])
            assert b"Too much input" in b"".join([message.data async for message in socket])
        assert not classroom.attendance[classroom.people[0]].here

    served(classroom, scene)


def test_an_ssh_client_that_stops_reading_has_little_kept_for_it(classroom):
    async def scene(host, _, port):
        options = {"known_hosts": None, "client_keys": None, "agent_path": None, "config": None}
        async with asyncssh.connect("127.0.0.1", port, username="ann", password="ann-secret", **options) as client:
            channel, _ = await client.create_session(asyncssh.SSHClientSession, term_type="xterm", window=1_000)
            channel.pause_reading()
            await until(lambda: host.screens)
            (screen,) = host.screens.values()
            for width in range(120, 160):
                screen.resize(width, 45)
                screen.refresh()
            assert MOST_UNSENT < screen._link._channel.get_write_buffer_size() < 2 * MOST_UNSENT
            with pytest.raises(asyncssh.ChannelOpenError):
                await client.create_session(asyncssh.SSHClientSession, term_type="xterm")

    served(classroom, scene)


def test_idle_connections_give_way_and_are_told_why(classroom, monkeypatch):
    monkeypatch.setattr(connections, "MOST_CONNECTIONS", 4)

    async def scene(host, url, _):
        port = int(url.rpartition(":")[2])
        async with signed_in() as ann, ann.ws_connect(f"{url}/socket"):
            idle = [await asyncio.open_connection("127.0.0.1", port) for _ in range(6)]
            assert b"503" in await idle[0][0].readline()
            async with signed_in("bob-secret") as bob, bob.ws_connect(f"{url}/socket") as socket:
                assert b"BOB" in await socket.receive_bytes()
                assert [screen.closed for screen in host.screens.values()] == [False, False]
            for _, writer in idle:
                writer.close()

    served(classroom, scene)


def test_connecting_over_and_over_is_refused(classroom, monkeypatch):
    monkeypatch.setattr("screens.host.host.SCREENS_OPENED_A_SECOND", 0.001)
    host, (ann, bob, _) = host_of(classroom), classroom.people
    for _ in range(10):
        connect(host, ann, (80, 24))
    with pytest.raises(InputError, match="too often"):
        connect(host, ann)
    assert [host.screens[ann].closed, connect(host, bob)[0].closed] == [False, False]


def test_a_client_that_sends_too_much_is_read_slowly(classroom, monkeypatch):
    monkeypatch.setattr(connections, "BYTES_A_SECOND", 100)

    async def scene(host, url, _):
        _, writer = await asyncio.open_connection("127.0.0.1", int(url.rpartition(":")[2]))
        writer.write(b"GET / HTTP/1.1\r\nHost: floor\r\n\r\n" * 500)
        await until(lambda: any(not transport.is_reading() for transport in host.connections._visitors))
        writer.close()

    served(classroom, scene)


def test_only_the_pages_own_files_are_served(classroom):
    async def scene(host, url, _):
        async with aiohttp.ClientSession() as client:
            for path in ("/static/%2e%2e/gate.py", "/static/", "/keys.csv"):
                assert (await client.get(url + path)).status in (403, 404)
            assert (await client.post(url, data={"name": "a" * 100_000})).status == 413

    served(classroom, scene)


def ssh_connection(port, **options):
    unsigned = {"known_hosts": None, "client_keys": None, "agent_path": None, "config": None}
    return asyncssh.connect("127.0.0.1", port, username="Ann", password="ann-secret", **unsigned, **options)


def test_an_address_that_keeps_connecting_is_refused_before_any_key_exchange(classroom, monkeypatch):
    monkeypatch.setattr(connections, "HANDSHAKES_AT_ONCE", 2)
    monkeypatch.setattr(connections, "HANDSHAKES_A_SECOND", 1e-6)

    async def scene(host, _, port):
        async with ssh_connection(port), ssh_connection(port):
            host.connections.sweep()
            reader, writer = await asyncio.open_connection("127.0.0.1", port)
            assert await reader.read() == f"{TOO_OFTEN}\r\n".encode()
            writer.close()
        assert host.connections.allow_handshake("another address")

    served(classroom, scene)


def test_a_client_cannot_choose_a_slow_key_exchange(classroom):
    async def scene(host, _, port):
        with pytest.raises(asyncssh.KeyExchangeFailed):
            await ssh_connection(port, kex_algs=["diffie-hellman-group18-sha512"])

    served(classroom, scene)
