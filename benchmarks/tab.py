"""A scripted tab: what `player.js` does, over a real websocket, with no drawing."""

import asyncio
import json
import struct
import time
import urllib.request
import uuid
from collections import deque
from typing import Any

import numpy as np
from websockets.asyncio.client import connect

from innolab.experiments.scenarios.link import to_link
from innolab.experiments.scenarios.scenario import Scenario

PATIENCE = 120
LEAST_LEAD = 0.3


class Tab:
    def __init__(self, url: str, scenario: Scenario) -> None:
        self.url, self.scenario, self.kernel = url, scenario, str(uuid.uuid4())
        self.holdings: dict[str, Any] = {}
        self.rows: list[np.ndarray] = []
        self.shown: list[float] = []
        """When each frame came on screen."""
        self.periods = 0
        self._round_trip = 0.0

    async def open(self) -> None:
        address = f"{self.url}/jupyter/api/kernels/{self.kernel}/channels?session_id={self.kernel}"
        self.socket = await connect(
            address.replace("http", "ws", 1), max_size=None, proxy=None, open_timeout=PATIENCE
        )
        await self._send("comm_open", {"comm_id": "control", "target_name": "solara.control", "data": {}})
        run = {"method": "run", "args": {"path": f"/{self.scenario.model}", "dark": False}}
        await self._send("comm_msg", {"comm_id": "control", "data": run})
        while (content := (await self._receive())[0]).get("data", {}).get("method") != "finished":
            if content.get("data", {}).get("state", {}).get("_anywidget_id", "").endswith("LiveView"):
                self.widget = content["comm_id"]
        await self.ask(actions=[{"what": "open_link", "link": to_link(self.scenario)}])

    async def ask(self, **request: Any) -> dict[str, Any]:
        message = {"id": uuid.uuid4().hex, **self.holdings, "rows": len(self.rows), **request}
        await self._send(
            "comm_msg", {"comm_id": self.widget, "data": {"method": "custom", "content": message}}
        )
        content, buffer = await self._receive()
        while content.get("data", {}).get("method") != "custom":
            content, buffer = await self._receive()
        reply = content["data"]["content"]
        for frame in (reply, *reply["frames"]):
            if "settings" in frame:
                self.columns = len(frame["settings"]["columns"])
                self.holdings["settings_key"] = frame["settings"]["key"]
        series = reply["series"]
        offset, length, _ = series["values"]["$array"]
        values = np.frombuffer(buffer, float, length, offset).copy()
        self.rows[series["first"] :] = values.reshape(-1, self.columns)
        self.holdings.update(has_model=True, history_key=series["key"])
        if "namesKey" in reply:
            self.holdings["names_key"] = reply["namesKey"]
        return reply

    async def play(self, until: float, speed: float = 30) -> None:
        """Plays until that time, from the start again whenever the run ends.

        A frame is shown a pace after the one before it, or on arrival if the buffer has run dry.
        """
        buffer: deque[tuple[float, int]] = deque()  # when each frame is due, and its period
        at, last, due, ended = None, 0, 0.0, False
        while (now := time.perf_counter()) < until:
            while buffer and buffer[0][0] <= now:
                at = buffer.popleft()[1]
            lead = LEAST_LEAD + self._round_trip
            ahead = {"after": None if ended else last, "speed": speed, "seconds": min(lead, 2)}
            again = [{"what": "seek", "period": 0}] if ended else []
            reply = await self.ask(actions=again, at=at, same_view=not ended, ahead=ahead)
            arrived = time.perf_counter()
            self._round_trip += 0.3 * (min(arrived - now, 2) - self._round_trip)
            if ended:
                at, last = None, 0
            for frame in reply["frames"]:
                due = max(due + reply["pace"] / 1000, arrived)
                buffer.append((due, frame["period"]))
                self.shown.append(due)
                self.periods += (frame["period"] - last) * (due < until)
                last, ended = frame["period"], frame["ended"]
            wake = due if ended else due - lead - reply["pace"] / 1000
            await asyncio.sleep(wake - time.perf_counter())

    def is_exact(self) -> bool:
        """Whether it holds just the numbers of the same run made alone."""
        model = self.scenario.build()
        model.advance(len(self.rows) - 1)
        return len(self.rows) > 1 and np.array_equal(self.rows, model.table(), equal_nan=True)

    async def close(self) -> None:
        await self.socket.close()
        goodbye = f"{self.url}/_solara/api/close/{self.kernel}?session_id={self.kernel}"
        await asyncio.to_thread(lambda: urllib.request.urlopen(goodbye, b"", PATIENCE).close())

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self.kernel}
        message = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
        await self.socket.send(json.dumps({**message, "channel": "shell", "buffers": []}))

    async def _receive(self) -> tuple[dict[str, Any], bytes]:
        """A kernel message's content and its buffer."""
        data = await asyncio.wait_for(self.socket.recv(), PATIENCE)
        if isinstance(data, str):
            return json.loads(data)["content"], b""
        _, start, end = struct.unpack("!III", data[:12])
        return json.loads(data[start:end])["content"], data[end:]
