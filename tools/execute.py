"""Run a lesson in a fresh kernel, and keep outputs that can be read without one."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from nbclient import NotebookClient
from nbformat import NotebookNode

WIDGET = "application/vnd.jupyter.widget-view+json"
ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "RAYON_NUM_THREADS"), "1")


def execute(book: NotebookNode) -> None:
    """Execute in place, in an empty folder. An error or a warning in any cell raises."""
    with TemporaryDirectory() as folder:
        client = NotebookClient(
            book, timeout=300, store_widget_state=False, record_timing=False, coalesce_streams=True
        )
        client.execute(cwd=Path(folder), env=os.environ | ONE_THREAD)
    for cell in book.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise RuntimeError(f"this cell warned:\n{cell.source}\n\n{output.text}")
            # Without its kernel a widget shows an error; its still figure is saved beside it.
            output.get("data", {}).pop(WIDGET, None)
