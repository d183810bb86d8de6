"""Every lesson in the real JupyterLab, in Chromium."""

import json
import re
import sys
from pathlib import Path
from urllib.parse import urlparse

import pytest
from lab import running_lab
from lessons import BOOKS
from playwright.sync_api import expect

pytestmark = pytest.mark.browser
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    home, folder = tmp_path_factory.mktemp("home"), tmp_path_factory.mktemp("leçons du cours")
    # Draw every cell, not only those in view, so that all of them can be inspected.
    settings = home / "CONFIG/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text(json.dumps({"windowingMode": "none"}))
    with running_lab(
        [sys.executable, "-m", "lossynet.course.cli", "start", str(folder)], home
    ) as lab:
        yield lab


def command(page, name):
    page.evaluate("name => window.jupyterapp.commands.execute(name).then(() => null)", name)


def next_picture(widget, action):
    image = widget.locator(".lossynet-view img")
    before = image.evaluate("image => image.src")
    action()
    widget.page.wait_for_function(
        "([view, before]) => view.querySelector('img').src != before",
        arg=[widget.locator(".lossynet-view").element_handle(), before],
    )
    assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 500


@pytest.mark.parametrize("name", BOOKS)
def test_a_lesson_runs_and_answers_to_its_controls(page, server, name):
    cells = BOOKS[name].cells
    n_widgets = sum(cell.source.startswith("widgets.") for cell in cells)
    page.goto(f"{server['url']}lab/workspaces/{name[:2]}/tree/{name}?token={server['token']}")
    book = page.locator(".jp-NotebookPanel:not(.lm-mod-hidden)")
    expect(book.locator(".jp-Cell")).to_have_count(len(cells))
    page.wait_for_function(
        "window.jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    saved = sum("image/png" in o.get("data", {}) for c in cells for o in c.get("outputs", []))
    expect(book.locator(".jp-OutputArea img")).to_have_count(saved)

    command(page, "notebook:run-all-cells")
    expect(book.locator(".lossynet-widget .lossynet-view img")).to_have_count(n_widgets)
    for widget in book.locator(".lossynet-widget").all():
        next_picture(
            widget, lambda widget=widget: widget.locator(".noUi-handle").first.press("ArrowRight")
        )
        next_picture(widget, widget.get_by_role("button", name="Reset").click)
        if (play := widget.locator(".widget-play button").first).count():
            next_picture(widget, play.click)
            next_picture(widget, lambda: None)  # it keeps going by itself
            play.click()

    if name != next(iter(BOOKS)):
        solution = book.locator("details", has=page.locator("summary", has_text="Solution")).first
        expect(solution.locator("pre")).to_be_hidden()
        solution.locator("summary").click()
        expect(solution.locator("pre")).to_be_visible()
        expect(book.get_by_text("not attempted yet").first).to_be_attached()

    prose = book.locator(".jp-RenderedMarkdown")
    expect(prose.filter(has_text=re.compile(r"\$|\\[a-z]{3}"))).to_have_count(0)
    assert book.locator("mjx-container").count() > 10
    assert book.locator("mjx-merror, [data-mjx-error], mjx-mtext[style*='red']").count() == 0
    assert (
        book.locator(
            "[data-mime-type$='jupyter.stderr'], [data-mime-type$='jupyter.error']"
        ).count()
        == 0
    )
    links = prose.locator("a:not(.jp-InternalAnchorLink)").evaluate_all(
        "all => all.map(a => a.href)"
    )
    assert links
    assert {Path(urlparse(link).path).name for link in links} <= set(BOOKS)
    page.evaluate("window.jupyterapp.shell.currentWidget.sessionContext.shutdown()")
