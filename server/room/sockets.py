"""The websocket between a room and each page in it.

A page sends actions, each with an id. It gets a reply to each, in order, and the keys of its view that
have changed. `assets/web/room/connection.js` is the other end.
"""

import asyncio
import json
import logging
import time
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, ValidationError
from pydantic_core import to_json
from starlette.websockets import WebSocket, WebSocketDisconnect

from ...experiments.scenarios.link import MAX_LINK
from ...models import InputError
from ...models.errors import explain, quote
from ..hosting import Hosting
from .addresses import join_addresses
from .room import NoRoomError, rooms
from .student import Student
from .teacher import Teacher

HEARTBEAT_SECONDS = 10
_HELLO_SECONDS = 20
_GATHER_SECONDS = 0.05  # changes that come close together travel in one message
_LONGEST_MESSAGE = {Teacher: MAX_LINK + 20_000, Student: 50_000}

log = logging.getLogger(__name__)


class Hello(BaseModel):
    """A page's first message. A teacher with no code opens a new room."""

    role: Literal["teacher", "student"]
    code: Annotated[str, Field(max_length=20)] = ""
    secret: Annotated[str, Field(max_length=100, pattern=r"^[\w-]*$")] = ""


async def room_socket(hosting: Hosting, socket: WebSocket) -> None:
    await socket.accept()
    with suppress(WebSocketDisconnect, TimeoutError):
        try:
            hello = await asyncio.wait_for(_receive(socket), _HELLO_SECONDS)
            party, welcome = _admit(Hello.model_validate_json(hello[:1000]), hosting, socket)
        except (NoRoomError, ValidationError) as error:
            reason = (
                str(error) if isinstance(error, InputError) else "The page was not understood: reload it."
            )
            await _send(socket, {"gone": reason})
        else:
            await _send(socket, {"welcome": welcome})
            await _attend(socket, party)
        await _close(socket)


def _admit(hello: Hello, hosting: Hosting, socket: WebSocket) -> tuple[Teacher | Student, dict[str, Any]]:
    if hello.role == "student":
        room = rooms.find(hello.code)
        if len(hello.secret) < 8:
            raise NoRoomError("The page did not say who it is: reload it.")
        return Student(room, room.join(hello.secret)), {}
    room = rooms.find_as_teacher(hello.code, hello.secret) if hello.code else rooms.open()
    origin = socket.headers.get("origin") or f"http://{socket.url.netloc}"
    where = join_addresses(hosting, origin, f"{socket.scope.get('root_path', '')}/{room.code}")
    return Teacher(room), {"code": room.code, "secret": room.teacher.secret, **where}


async def _attend(socket: WebSocket, party: Teacher | Student) -> None:
    person, outdated = party.person, asyncio.Event()
    replies: list[dict[str, Any]] = []
    person.pages.add(outdated)
    party.room.teacher.update()
    tasks = [asyncio.create_task(job(socket, party, outdated, replies)) for job in (_tell, _listen)]
    try:
        finished, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
    finally:
        for task in tasks:
            task.cancel()
        person.pages.remove(outdated)
        person.seen_at = time.monotonic()
        party.room.teacher.update()
    for error in [task.exception() for task in finished]:
        if error and not isinstance(error, WebSocketDisconnect):
            log.error("A room's connection failed", exc_info=error)


async def _tell(
    socket: WebSocket, party: Teacher | Student, outdated: asyncio.Event, replies: list[dict[str, Any]]
) -> None:
    """A slow page is never flooded: it gets the room as it is when the last message has gone."""
    known: dict[str, Any] = {}
    sent_at = time.monotonic()
    while not party.room.ended:
        outdated.clear()
        view = party.view()
        changed = {key: view.get(key) for key in known | view if view.get(key) != known.get(key)}
        if changed or replies or time.monotonic() - sent_at >= HEARTBEAT_SECONDS:
            message = {"view": changed, "whole": not known, "replies": replies[:]}
            known, sent_at = view, time.monotonic()
            replies.clear()
            await _send(socket, message)
            await asyncio.sleep(_GATHER_SECONDS)
        with suppress(TimeoutError):
            await asyncio.wait_for(outdated.wait(), sent_at + HEARTBEAT_SECONDS - time.monotonic())
    await _send(socket, {"gone": "This room has ended."})


async def _listen(
    socket: WebSocket, party: Teacher | Student, outdated: asyncio.Event, replies: list[dict[str, Any]]
) -> None:
    while True:
        text = await _receive(socket)
        replies.append(perform(party, text))
        outdated.set()
        while len(replies) > 100:  # the page is not reading them
            await asyncio.sleep(_GATHER_SECONDS)


def perform(party: Teacher | Student, text: str) -> dict[str, Any]:
    """An action that is refused changes nothing."""
    if len(text) > _LONGEST_MESSAGE[type(party)]:
        return {"error": "That is too long to send to the room."}
    try:
        details = json.loads(text)
        action_id, what = str(details.pop("id"))[:50], details.pop("what")
    except (ValueError, RecursionError, KeyError, AttributeError, TypeError):
        return {"error": "The message was not understood: reload the page."}
    if action_id in party.person.handled:
        return {}
    try:
        if not hasattr(party, f"do_{what}"):
            raise InputError(f"This page cannot ask for {quote(what)}.")
        reply = getattr(party, f"do_{what}")(**details)
    except ValidationError:
        return {"error": f"The request to {quote(what)} was not understood: reload the page."}
    except InputError as error:
        return {"error": str(error)}
    except Exception as error:  # with no reply, the page would send it again for ever
        log.exception("An action in a room failed")
        return {"error": f"That failed ({explain(error)})."}
    if what not in ("menu", "download", "open_run"):  # these change nothing, and are wanted for their reply
        party.person.handled.append(action_id)
        party.acted()
    return reply or {}


async def _receive(socket: WebSocket) -> str:
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    return message.get("text") or ""


async def _send(socket: WebSocket, message: dict[str, Any]) -> None:
    try:
        await socket.send_text(to_json(message, inf_nan_mode="null").decode())
    except RuntimeError as error:  # the other end has just closed it
        raise WebSocketDisconnect from error


async def _close(socket: WebSocket) -> None:
    with suppress(RuntimeError, WebSocketDisconnect):
        await socket.close()
