"""Opens local pages and SVG files in headless Chromium, and prints what is wrong with each.

A file is at fault if it requests anything, logs an error, is wider than the window, or has a
picture with text that is clipped or overlaps other text. Exits 1 if any file is.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --remote-debugging-pipe --window-size=1400,900""".split()

LAYOUT = """(() => {
  const faults = [];
  if (document.querySelector('parsererror')) faults.push('not well-formed');
  if (document.body && document.body.scrollWidth > innerWidth) faults.push('wider than the window');
  for (const svg of document.querySelectorAll('svg')) {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')]
      .map(text => [text.textContent.trim(), text.getBoundingClientRect()]);
    texts.forEach(([words, a], i) => {
      if (a.left < frame.left || a.right > frame.right || a.top < frame.top || a.bottom > frame.bottom)
        faults.push(`clipped: ${words}`);
      // A line's box is taller than its letters.
      for (const [other, b] of texts.slice(0, i))
        if (a.left < b.right && b.left < a.right && a.top + 5 < b.bottom && b.top + 5 < a.bottom)
          faults.push(`overlap: ${other} and ${words}`);
    });
  }
  return faults;
})()"""


class Browser:
    """Chromium, driven through its DevTools protocol on descriptors 3 and 4."""

    def __init__(self, profile):
        sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
        command = [shutil.which("chromium"), *FLAGS, *sandbox, f"--user-data-dir={profile}"]
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.unread, self.events, self.session = b"", [], {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ["Page", "Network", "Log", "Runtime"]:
            self.call(f"{domain}.enable")

    def receive(self):
        while b"\0" not in self.unread:
            self.unread += self.process.stdout.read1() or sys.exit("Chromium has ended")
        message, self.unread = self.unread.split(b"\0", 1)
        self.events.append(json.loads(message))
        return self.events[-1]

    def call(self, method, **params):
        message = {"id": 1, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        while "id" not in (reply := self.receive()):
            pass
        return reply["result"]

    def faults(self, url):
        self.events = []
        self.call("Page.navigate", url=url)
        while not any(event.get("method") == "Page.loadEventFired" for event in self.events):
            self.receive()
        faults = self.call("Runtime.evaluate", expression=LAYOUT, returnByValue=True)["result"]["value"]
        for event in self.events:
            method, params = event.get("method"), event.get("params")
            if method == "Network.requestWillBeSent":
                wanted = params["request"]["url"]
                if wanted != url and not wanted.startswith("data:"):
                    faults.append(f"request: {wanted}")
            elif method in ["Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled"]:
                faults.append(f"error: {params}")
        return faults

    def close(self):
        self.session = {}
        self.call("Browser.close")
        self.process.wait()


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
    browser = Browser(profile)
    found = [f"{file}: {fault}" for file in sys.argv[1:] for fault in browser.faults(Path(file).resolve().as_uri())]
    browser.close()
print(*found, sep="\n", end="\n" if found else "")
sys.exit(bool(found))
