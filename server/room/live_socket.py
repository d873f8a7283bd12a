"""Carries the live view's messages for a student's page, as `LiveView` does in the dashboard.

A request is JSON. A reply is the length of its JSON in four bytes, the JSON, and then its arrays.
"""

import asyncio
import json
from contextlib import suppress
from typing import Any

from pydantic_core import to_json
from starlette.websockets import WebSocket, WebSocketDisconnect

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, get_model
from ..live.session import Session
from ..visits import visits


async def live_socket(socket: WebSocket) -> None:
    model_id, tab = (socket.query_params.get(name, "") for name in ("model", "tab"))
    try:
        get_model(model_id)
    except InputError:
        return await socket.close()
    await socket.accept()
    visit = visits.arrive(f"room:{tab[:100]}")
    try:
        session = visit.kept(model_id, lambda: Session(Scenario.of(model_id), served=True), Session.close)
        # After a reload, the old page's last request may still be running.
        turn = visit.kept(asyncio.Lock, asyncio.Lock)
        with suppress(WebSocketDisconnect, RuntimeError, KeyError, ValueError):  # closed, or not our page's
            while isinstance(request := json.loads(await socket.receive_text()), dict):
                async with turn:
                    reply = await asyncio.to_thread(_answer, session, request)
                await socket.send_bytes(reply)
    finally:
        visits.leave(visit)


def _answer(session: Session, request: dict[str, Any]) -> bytes:
    reply, buffers = session.handle(request)
    text = to_json(reply, inf_nan_mode="null", fallback=lambda number: number.tolist())
    return b"".join([len(text).to_bytes(4), text, *buffers])
