"""Rooms, driven through the actions that their pages send."""

import asyncio
import base64
import csv
import io
import json
import secrets
import time

import numpy as np
import pytest
from anyio.from_thread import start_blocking_portal
from starlette.testclient import TestClient

from innolab.experiments.scenarios.link import from_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY
from innolab.server.hosting import Hosting
from innolab.server.lessons import lessons_for
from innolab.server.room import contest, room
from innolab.server.room.challenge import shipped_challenge
from innolab.server.room.room import NoRoomError, Room, Rooms
from innolab.server.room.routes import room_app
from innolab.server.room.sockets import perform
from innolab.server.room.student import Student
from innolab.server.room.teacher import Teacher

LINK = "/islands?v=1&seed=5&periods=60"


def act(party, what, **details):
    return perform(party, json.dumps({"id": secrets.token_hex(4), "what": what, **details}))


def join(teacher):
    student = Student(teacher.room, teacher.room.join(secrets.token_hex(8)))
    student.person.pages.add(asyncio.Event())
    return student


def download(teacher, table):
    content = base64.b64decode(act(teacher, "download", table=table)["content"])
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def wait_for(teacher, condition):
    while not condition(teacher.view()):
        teacher.room.poll()
        time.sleep(0.02)
    return teacher.view()


@pytest.fixture
def teacher():
    teacher = Teacher(Room("48213"))
    yield teacher
    teacher.room.end()


@pytest.fixture
def students(teacher):
    return [join(teacher) for _ in range(3)]


def test_votes_and_the_answer_stay_hidden_until_revealed(teacher, students):
    lesson = lessons_for("islands")[0]
    right = lesson.options.index(lesson.answer)
    act(teacher, "ask_lesson", link=LINK, name=lesson.name)
    for student, option in [(students[0], 1), (students[0], 0), (students[1], 0)]:
        assert act(student, "vote", ballot="1.1", option=option) == {}
    assert teacher.view()["voted"] == 2
    for view in (teacher.view(), students[2].view()):
        assert (view["question"]["tallies"], view["question"]["answer"]) == ([], None)
    act(teacher, "reveal_votes")
    assert "closed" in act(students[2], "vote", ballot="1.1", option=0)["error"]
    act(teacher, "ask_again")
    assert "closed" in act(students[2], "vote", ballot="1.1", option=0)["error"]
    act(students[0], "vote", ballot="1.2", option=1)
    assert teacher.view()["question"]["answer"] is None
    act(teacher, "reveal_answer")
    question = students[2].view()["question"]
    assert [tally[:2] for tally in question["tallies"]] == [[2, 0], [0, 1]] and question["answer"] == right
    votes = [(row["round"], row["student"], row["correct"]) for row in download(teacher, "votes")]
    assert votes == [
        ("1", "1", f"{right == 0:d}"),
        ("1", "2", f"{right == 0:d}"),
        ("2", "1", f"{right == 1:d}"),
    ]


def test_typed_text_stays_text_in_the_csv(teacher, students):
    act(teacher, "ask", text="=1+1, or φ?", options=["@home", "", '"away"'])
    act(students[0], "vote", ballot="1.1", option=0)
    assert "right answer" in act(teacher, "reveal_answer")["error"]
    act(teacher, "reveal_answer", option=1)
    (row,) = download(teacher, "votes")
    assert (row["text"], row["vote"], row["correct"]) == ("'=1+1, or φ?", "'@home", "0")


@pytest.mark.parametrize(
    ("what", "details", "cause"),
    [
        ("ask", {"text": " ", "options": ["a", "b"]}, "question first"),
        ("ask", {"text": "?" * 501, "options": ["a", "b"]}, "500 characters"),
        ("ask", {"text": "Why?", "options": ["a"]}, "2 to 8 choices"),
        ("ask", {"text": "Why?", "options": ["a", "a "]}, "twice"),
        ("ask", {"text": 3}, "not understood"),
        ("reveal_votes", {}, "not been started"),
        ("follow", {"link": "/islands?path_dependence=7", "state": {}}, "path_dependence"),
        ("deal", {"link": LINK, "slider": "path_dependence", "low": "0,9", "high": "0.1"}, "below To"),
        ("deal", {"link": LINK, "slider": "path_dependence", "low": "0", "high": "lots"}, "lots"),
        ("deal", {"link": LINK, "slider": "periods", "low": "1", "high": "9"}, "not one of the sliders"),
        ("challenge", {"link": LINK, "outcome": "growth", "aim": "max", "free": []}, "1 to 8 sliders"),
        ("challenge", {"link": LINK, "outcome": "grwth", "aim": "max", "free": ["signal_decay"]}, "'growth'"),
        ("download", {"table": "votes"}, "no votes yet"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(teacher, what, details, cause):
    before = teacher.view()
    assert cause in act(teacher, what, **details)["error"]
    assert teacher.view() == before


def test_an_action_sent_again_acts_once(teacher):
    for _ in range(2):
        perform(teacher, json.dumps({"id": "a", "what": "ask", "text": "Why?", "options": ["a", "b"]}))
    assert len(teacher.room.questions) == 1


def test_a_class_is_let_go_when_its_teacher_vanishes(teacher, students):
    act(teacher, "follow", link=LINK, state={"period": 3})
    act(teacher, "lead", state={"period": 9})
    teacher.room.poll()
    assert students[0].view()["showing"] == "follow"
    teacher.person.seen_at -= room.LEAD_SECONDS + 1
    teacher.room.poll()
    view = students[0].view()
    assert (view["showing"], view["link"], view["run"]["state"]) == ("play", LINK, {"period": 9})


@pytest.mark.slow
def test_dealt_seeds_make_a_fan_of_the_exact_runs(teacher, students):
    act(teacher, "deal", link=LINK)
    views = [student.view() for student in [*students, join(teacher)]]
    assert [from_link(view["link"]).scenario.seed for view in views] == [6, 7, 8, 9]
    wait_for(teacher, lambda view: view["run:4"]["periods"])  # before anyone has played
    for period in (40, 10):
        act(students[1], "progress", key=views[1]["run"]["key"], period=period)
    view = wait_for(teacher, lambda view: view["run:2"]["periods"])
    assert view["progress"] == {1: 0, 2: 40, 3: 0, 4: 0}
    history = Scenario.of("islands", {"periods": 60}, 7).run().history
    name = view["deal"]["measure"].removeprefix("series:")
    np.testing.assert_allclose(np.array(view["run:2"]["values"], float), history[name], rtol=1e-5)
    assert act(teacher, "open_run", activity="pool", seat=2) == {"link": views[1]["link"], "period": 40}


@pytest.mark.slow
def test_dealt_values_span_the_range_and_make_a_sweep(teacher, students):
    link = f"{LINK}&at20.path_dependence=1"
    news = act(teacher, "deal", link=link, slider="path_dependence", low="0,2", high="0,8")["news"]
    assert "0.2" in news and "left out" in news
    dealt = [from_link(student.view()["link"]).scenario for student in students]
    assert dealt == [
        Scenario.of("islands", {"periods": 60, "path_dependence": v}, 5) for v in (0.2, 0.5, 0.8)
    ]
    act(students[2], "progress", key=students[2].view()["run"]["key"], period=60)
    wait_for(teacher, lambda view: view["run:3"]["periods"])
    rows = download(teacher, "runs")
    assert [row["finished"] for row in rows] == ["0", "0", "1"]
    assert float(rows[2]["growth"]) == dealt[2].run().summary()["growth"]


@pytest.mark.slow
def test_entries_and_the_fit_are_scored_on_the_same_unseen_seeds(teacher, students, monkeypatch):
    monkeypatch.setattr(contest, "FIT_BUDGET", 80)
    monkeypatch.setattr(contest, "MAX_ENTRIES", 1)
    goals = {
        "outcome": "discoveries",
        "aim": "max",
        "limited": "mining_share",
        "relation": ">=",
        "bound": "50,5",
    }
    assert "error" not in act(teacher, "challenge", link=LINK, free=["explore_probability"], **goals)
    key = students[0].view()["contest"]["key"]
    assert "at least 50.5%" in students[0].view()["contest"]["task"]
    assert "Only these" in act(students[0], "enter", key=key, values={"path_dependence": 1})["error"]
    for student, value in zip(students, (0, 0.01, 1), strict=True):
        assert act(student, "enter", key=key, values={"explore_probability": value}) == {}
    assert "all 1 entries" in act(students[0], "enter", key=key, values={"explore_probability": 0.5})["error"]
    board = wait_for(teacher, lambda view: len(view["board"]) == 4)["board"]
    assert [(line["seat"], line["within"]) for line in board if line["seat"]] == [
        (2, True),
        (1, True),
        (3, False),
    ]
    assert not any(line["settings"] for line in board) and students[1].view()["place"] == [1, 3]
    assert students[2].view()["place"] is None
    for row in download(teacher, "entries"):
        seeds = row["seeds"].split()
        assert not any(seed in json.dumps([teacher.view(), students[0].view()]) for seed in seeds)
        values = {"periods": 60, "explore_probability": row["explore_probability"]}
        runs = [Scenario.of("islands", values, int(seed)).run().summary()["discoveries"] for seed in seeds]
        assert float(row["mean_discoveries"]) == pytest.approx(np.mean(runs))
    act(teacher, "close_entries")
    assert all(line["settings"] for line in teacher.view()["board"])
    assert "closed" in act(join(teacher), "enter", key=key, values={})["error"]


@pytest.mark.parametrize("model_id", REGISTRY)
def test_each_model_ships_a_challenge_whose_sliders_act(model_id):
    challenge = shipped_challenge(model_id)
    assert challenge.title and challenge.limit.is_limit
    params = challenge.scenario.params.updated({slider.name: slider.high for slider in challenge.free})
    assert not {slider.spec.name for slider in challenge.free} & params.unused()


def test_only_the_teachers_secret_steers():
    with (
        TestClient(room_app(Hosting("127.0.0.1"))) as client,
        client.websocket_connect("/_room/socket") as hers,
    ):
        hers.send_json({"role": "teacher"})
        welcome = hers.receive_json()["welcome"]
        code, secret = welcome["code"], welcome["secret"]
        assert secret not in json.dumps(welcome["addresses"]) + client.get(f"/{code}").text
        assert client.get("/1").status_code == 404
        for hello in (
            {"role": "teacher", "code": code, "secret": "guess"},
            {"role": "teacher", "code": code},
            [],
        ):
            with client.websocket_connect("/_room/socket") as other:
                other.send_json(hello)
                assert list(other.receive_json()) == ["gone"]
        with client.websocket_connect("/_room/socket") as student:
            student.send_json({"role": "student", "code": code, "secret": "a-students-own"})
            assert student.receive_json() == {"welcome": {}}
            assert student.receive_json()["view"] == {"seat": 1, "showing": "wait"}
            student.send_json({"id": "1", "what": "end"})
            assert "cannot ask" in student.receive_json()["replies"][0]["error"]
            hers.send_json({"id": "1", "what": "end"})
            assert student.receive_json() == {"gone": "This room has ended."}


def test_rooms_are_limited_and_expire(monkeypatch):
    monkeypatch.setattr(room, "MAX_ROOMS", 2)
    monkeypatch.setattr(room, "MAX_MEMBERS", 1)

    async def story():
        rooms = Rooms()
        used, unused = rooms.open(), rooms.open()
        assert used.join("first") is used.join("first")
        with pytest.raises(NoRoomError, match="full"):
            used.join("second")
        latest = rooms.open()
        assert unused.ended and not used.ended
        latest.join("first")
        with pytest.raises(NoRoomError, match="2 rooms"):
            rooms.open()
        used.teacher.seen_at -= room.IDLE_HOURS * 3600 + 1
        with pytest.raises(NoRoomError, match="ended"):
            rooms.find(used.code)
        assert rooms.find(latest.code) is latest

    with start_blocking_portal() as loop:  # this thread may be running Playwright's
        loop.call(story)
