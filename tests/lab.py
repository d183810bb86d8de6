"""Start a JupyterLab of the test's own on loopback, and stop it again."""

import json
import os
import subprocess
import time
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

OFFLINE = [
    "--no-browser",
    "--allow-root",
    "--port=0",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]
fetch = build_opener(ProxyHandler({})).open


@contextmanager
def running_lab(command, home, **options):
    """Yield the server's own record of itself: url, token, hostname, root_dir."""
    private = {f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("RUNTIME", "CONFIG", "DATA")}
    home.mkdir(exist_ok=True)
    with (home / "log").open("w") as log:
        process = subprocess.Popen(
            [*command, *OFFLINE], env=os.environ | private, stdout=log, stderr=log, **options
        )
    try:
        deadline = time.monotonic() + 900  # run.py may have to install first
        while process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.3)
            try:
                server = json.loads(next(home.glob("RUNTIME/jpserver-*.json")).read_text())
                fetch(server["url"] + "api", timeout=30).close()
            except (StopIteration, ValueError, OSError):
                continue
            yield server
            return
        raise AssertionError("JupyterLab did not start:\n" + (home / "log").read_text())
    finally:
        process.terminate()
        process.wait(60)
