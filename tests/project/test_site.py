"""The website, built with warnings as errors and read in Chromium."""

import json
import re
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from lessons import BOOKS, exercises
from playwright.sync_api import expect

import lossynet as ln
from tools.pairs import ROOT

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build = "import sys, pathlib, tools.site; sys.exit(tools.site.build(pathlib.Path(sys.argv[1])))"
    subprocess.run([sys.executable, "-c", build, folder], cwd=ROOT, check=True)
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)
    ) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def visit(page, url):
    missing = []
    page.on("response", lambda reply: reply.status >= 400 and missing.append(reply.url))
    page.goto(url)
    page.evaluate("() => window.MathJax?.startup?.promise?.then(() => null)")
    assert [url for url in missing if not url.endswith("favicon.ico")] == []
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    return page.locator("article.bd-article")


@pytest.mark.parametrize("width", [1300, 375])
@pytest.mark.parametrize("name", BOOKS)
def test_a_lesson_page(site, page, name, width):
    page.set_viewport_size({"width": width, "height": 800})
    article = visit(page, f"{site}notebooks/{name.replace('.ipynb', '.html')}")
    assert article.locator("mjx-container").count() == article.locator(".math").count() > 10
    assert article.locator("mjx-merror").count() == 0
    assert article.locator("p, td").filter(has_text=re.compile(r"\$|\\[a-z]{3}")).count() == 0

    figures = sum(
        "image/png" in o.get("data", {}) for c in BOOKS[name].cells for o in c.get("outputs", [])
    )
    assert (
        article.locator("img").evaluate_all("all => all.filter(i => i.naturalWidth).length")
        == figures
    )
    folded = article.locator("details:not([open])")
    assert folded.count() == 2 * len(list(exercises(BOOKS[name])))
    if folded.count():
        folded.last.locator("summary").click()
        expect(article.locator("details[open] pre")).to_be_visible()

    download = page.locator("a.btn-download-source-button").evaluate("link => link.href")
    assert json.loads(page.request.get(download).body()) == json.loads(
        (ROOT / "notebooks" / name).read_bytes()
    )


@pytest.mark.parametrize("width", [1300, 375])
def test_navigation_the_reference_and_search(site, page, width):
    page.set_viewport_size({"width": width, "height": 800})
    for doc in ROOT.glob("docs/*.md"):
        visit(page, f"{site}docs/{doc.stem}.html")
    visit(page, site)
    if width < 1000:
        page.locator("button.primary-toggle:visible").first.click()
    page.get_by_role("link", name="Library reference").first.click()
    for name in ln.__all__:
        expect(page.locator(f"dt[id='lossynet.{name}']")).to_be_attached()
    visit(page, f"{site}search.html?q=Cheeger")
    expect(page.locator("#search-results")).to_contain_text("Graphs and Laplacians")
