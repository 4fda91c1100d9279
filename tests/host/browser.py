"""Drives headless Chromium over its debugging pipe, which needs no port and no driver."""
import base64
import fcntl
import json
import os
import select
import shutil
import subprocess

from harness import PATIENCE

CHROMIUM = os.environ.get("LATCHKEY_CHROMIUM") or next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-extensions", "--remote-debugging-pipe"]
COMMANDS, ANSWERS = 3, 4  # the descriptors that Chromium expects
SHIFT = 8


class Browser:
    """One tab. `errors` and `requests` list what the page that is open has thrown and fetched."""

    def __init__(self, profile):
        its_commands, self._commands = os.pipe()
        self._answers, its_answers = os.pipe()

        def descriptors_place():
            copies = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, ANSWERS + 1) for end in (its_commands, its_answers)]
            for copy, wanted in zip(copies, (COMMANDS, ANSWERS)):
                os.dup2(copy, wanted)

        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self._process = subprocess.Popen(
            [CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={profile}"], preexec_fn=descriptors_place, close_fds=False,
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        os.close(its_commands)
        os.close(its_answers)
        self.errors, self.requests = [], []
        self._unread, self._count, self._session, self._loaded = b"", 0, {}, False
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ("Page", "Runtime", "Network", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        os.close(self._commands)  # which ends the browser
        self._process.wait(PATIENCE)
        os.close(self._answers)

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._answers], [], [], PATIENCE)[0], "the browser hangs"
            data = os.read(self._answers, 1 << 20)
            assert data, "the browser has ended; its standard error says why"
            self._unread += data
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        method = message.get("method")
        if method in ("Runtime.exceptionThrown", "Log.entryAdded"):
            self.errors.append(message["params"])
        elif method == "Network.requestWillBeSent":
            self.requests.append(message["params"]["request"]["url"])
        self._loaded |= method == "Page.loadEventFired"
        return message

    def call(self, method, **parameters):
        self._count += 1
        command = {"id": self._count, "method": method, "params": parameters, **self._session}
        os.write(self._commands, json.dumps(command).encode() + b"\0")
        while (message := self._receive()).get("id") != self._count:
            pass
        assert "error" not in message, message
        return message["result"]

    def open(self, path, width=1280, height=720, fragment=""):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.errors, self.requests, self._loaded = [], [], False
        self.call("Page.navigate", url=path.as_uri() + fragment)
        while not self._loaded:
            self._receive()

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).innerText")

    def settle(self):
        self.evaluate("new Promise(requestAnimationFrame).then(() => new Promise(requestAnimationFrame))")

    def press(self, *keys, shift=False):
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, modifiers=SHIFT * shift)
        self.settle()

    def click(self, x, y):
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)
        self.settle()

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
