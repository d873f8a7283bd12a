"""One model played in Firefox, where it is installed. Playwright drives only its own build, so this speaks
WebDriver BiDi to the system's."""

import json
import re
import shutil
import subprocess
from itertools import count

import pytest
from websockets.sync.client import connect

FIREFOX = shutil.which("firefox") or shutil.which("firefox-esr")
OFFLINE = {  # so that it asks for no updates or lists
    "network.dns.disabled": "true",
    "network.captive-portal-service.enabled": "false",
    "network.connectivity-service.enabled": "false",
}
PLAY = """(async () => {
  const until = async (found) => { while (!found()) await new Promise((wake) => setTimeout(wake, 50)); };
  await until(() => document.querySelector(".live[data-idle=true]"));
  document.querySelector("button[aria-label=Play]").click();
  const period = () => Number(document.querySelector("[data-testid=period]").textContent);
  await until(() => period() >= 40);
  const colours = [...document.querySelectorAll(".live canvas")].filter((canvas) => canvas.checkVisibility()).map(
    (canvas) => new Set(new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size
  );
  return JSON.stringify({ period: period(), drawn: colours.filter((count) => count > 10).length });
})()"""  # noqa: E501


@pytest.fixture
def firefox(tmp_path):
    """A function that sends a command and returns its result. `errors` on it lists the page's."""
    (tmp_path / "user.js").write_text("".join(f'user_pref("{k}", {v});\n' for k, v in OFFLINE.items()))
    options = ["--headless", "--no-remote", "--profile", tmp_path, "--remote-debugging-port", "0"]
    process = subprocess.Popen(
        [FIREFOX, *options], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    try:
        address = next(
            found[0] for line in process.stderr if (found := re.search(r"ws://127.0.0.1:\d+", line))
        )
        with connect(f"{address}/session", open_timeout=60) as socket:
            ids = count()

            def send(method, **params):
                socket.send(json.dumps({"id": next(ids), "method": method, "params": params}))
                while (reply := json.loads(socket.recv()))["type"] == "event":
                    send.errors += [reply["params"]["text"]] * (reply["params"]["level"] == "error")
                assert reply["type"] == "success", reply
                return reply["result"]

            send.errors = []
            yield send
    finally:
        process.terminate()
        process.wait(30)


@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")
def test_a_model_plays_in_firefox(firefox, server_url):
    firefox("session.new", capabilities={})
    firefox("session.subscribe", events=["log.entryAdded"])
    tab = firefox("browsingContext.getTree")["contexts"][0]["context"]
    firefox("browsingContext.navigate", context=tab, url=f"{server_url}/islands", wait="complete")
    answer = firefox("script.evaluate", expression=PLAY, target={"context": tab}, awaitPromise=True)
    seen = json.loads(answer["result"]["value"])
    assert seen["period"] >= 40 and seen["drawn"] >= 4  # the map and three charts
    assert firefox.errors == []
