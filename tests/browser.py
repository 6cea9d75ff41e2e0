"""Headless Chromium, driven through the W3C WebDriver protocol."""

import base64
import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pytest

from tests.support import PATIENCE

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-sync",
    "--window-size=1100,800",
)


class Browser:
    def __init__(self, port, binary):
        self._port, self._session = port, ""
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # who cannot have the sandbox
        options = {"binary": binary, "args": [*_FLAGS, *["--no-sandbox"] * is_root]}
        wanted = {"capabilities": {"alwaysMatch": {"goog:chromeOptions": options}}}
        self._session = "/" + self.send("POST", "", wanted)["sessionId"]

    def send(self, method, path, body=None):
        connection = HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE)
        data = None if body is None else json.dumps(body)
        connection.request(method, f"/session{self._session}{path}", data)
        response = connection.getresponse()
        value = json.load(response)["value"]
        connection.close()
        assert response.status == 200, value
        return value

    def open(self, file):
        self.send("POST", "/url", {"url": Path(file).resolve().as_uri()})

    def value_of(self, expression):
        return self.send("POST", "/execute/sync", {"script": f"return {expression}", "args": []})

    def visible(self, selector):
        """The texts of the elements that a reader can see."""
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return self.value_of(f"{found}.filter(e => e.checkVisibility()).map(e => e.innerText)")

    def click(self, selector):
        found = self.send("POST", "/element", {"using": "css selector", "value": selector})
        self.send("POST", f"/element/{next(iter(found.values()))}/click", {})

    def screenshot(self):
        return base64.b64decode(self.send("GET", "/screenshot"))


@contextmanager
def chromium():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        message = "chromium and chromedriver are not installed"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
    with subprocess.Popen([driver, "--port=0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            lines = (re.search(r"successfully on port (\d+)", line) for line in server.stdout)
            browser = Browser(int(next(filter(None, lines))[1]), binary)
            try:
                yield browser
            finally:
                browser.send("DELETE", "")
        finally:
            server.terminate()
