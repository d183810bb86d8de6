"""Read the saved lessons, for the tests that are about them."""

import re
from dataclasses import dataclass

import nbformat

from tools import pairs

BOOKS = {path.name: nbformat.read(path, 4) for path in pairs.lessons()}


@dataclass
class Exercise:
    number: str
    name: str
    task: str
    imports: str
    stub: str
    folded: str

    @property
    def solution(self):
        (code,) = re.findall(r"```python\n(.*?)```", self.folded, re.DOTALL)
        return code

    def function(self, code):
        """Define the function as a student would, with only the lesson's imports at hand."""
        scope = {}
        exec(self.imports, scope)
        exec(code.split("\ncheck(")[0], scope)
        return scope[self.name]


def exercises(book):
    imports = next(cell.source for cell in book.cells if cell.cell_type == "code")
    for before, cell, after in zip(book.cells, book.cells[1:], book.cells[2:], strict=False):
        if "exercise" in cell.metadata.get("tags", []):
            number, name = re.search(
                r'^check\("(.*)", (\w+)\)$', cell.source, re.MULTILINE
            ).groups()
            yield Exercise(number, name, before.source, imports, cell.source, after.source)


EXERCISES = {e.number: e for book in BOOKS.values() for e in exercises(book)}
