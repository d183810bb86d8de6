"""Run every check. Arguments go to the first pytest run: python3 run.py test -m "not install"."""

import os
import subprocess
import sys

from .execute import ONE_THREAD
from .pairs import ROOT, lessons


def main(arguments: list[str]) -> int:
    notebooks = [str(path) for path in lessons()]
    checks = {
        "ruff": ["ruff", "check", "."],
        "ruff format": ["ruff", "format", "--check", "."],
        "mypy": ["mypy"],
        "pytest, with the docstring examples and the jupytext pairs": ["pytest", *arguments],
        "nbval": ["pytest", "-q", "--nbval", "--nbval-current-env", *notebooks],
    }
    failed = []
    for name, command in checks.items():
        print(f"\n=== {name}", flush=True)
        if subprocess.call([sys.executable, "-m", *command], cwd=ROOT, env=os.environ | ONE_THREAD):
            failed.append(name)
    print(f"\nFAILED: {'; '.join(failed)}" if failed else "\nEvery check passed.")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
