"""The `lossynet` command: copy the lessons to a folder and open them in JupyterLab."""

import argparse
import signal
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

FIRST_LESSON = "00_start_here.ipynb"


def lessons() -> list[Path]:
    """Return the lessons inside the installed package, or those of the checkout it runs from."""
    here = Path(__file__).resolve().parent
    folder = here / "notebooks" if (here / "notebooks").is_dir() else here.parents[2] / "notebooks"
    return sorted(folder.glob("*.ipynb"))


def copy_lessons(folder: Path) -> tuple[list[str], list[str]]:
    """Add the lessons that `folder` lacks. Return their names, and those that differ there.

    Nothing is ever replaced, so there is no record to keep of who changed what.
    """
    folder.mkdir(parents=True, exist_ok=True)
    copied, kept = [], []
    for lesson in lessons():
        target, content = folder / lesson.name, lesson.read_bytes()
        try:
            file = target.open("xb")
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                kept.append(lesson.name)
            continue
        try:
            with file:
                file.write(content)
        except BaseException:
            target.unlink()  # half a lesson would later pass for the learner's own work
            raise
        copied.append(lesson.name)
    return copied, kept


def launch(folder: Path, extra: Sequence[str]) -> int:
    """Run JupyterLab in `folder` at lesson 00, on loopback and with its token."""
    defaults = {"--ip": "127.0.0.1", "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}"}
    given = {argument.split("=")[0].replace("ServerApp.", "") for argument in extra}
    options = [f"{name}={value}" for name, value in defaults.items() if name not in given]
    lab = subprocess.Popen([sys.executable, "-m", "jupyterlab", *options, *extra], cwd=folder)
    # Ctrl-C reaches Lab by itself, which then asks before it stops the kernels.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: lab.terminate())
    return lab.wait()


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="lossynet", description="The lossynet course.")
    start = parser.add_subparsers(dest="command", required=True).add_parser(
        "start",
        help="copy the lessons to a folder and open them in JupyterLab",
        description="Copy the lessons to FOLDER, never replacing a file, and open JupyterLab.",
        epilog="Any other option, written after FOLDER, goes to JupyterLab: --port=8890.",
        allow_abbrev=False,
    )
    start.add_argument(
        "folder",
        nargs="?",
        default="lossynet-course",
        metavar="FOLDER",
        help="default: %(default)s",
    )
    start.add_argument("--no-launch", action="store_true", help="only copy the lessons")
    argv = list(sys.argv[1:] if argv is None else argv)
    options, extra = parser.parse_known_args(argv)
    if extra and "=" not in extra[0] and options.folder in argv[argv.index(extra[0]) :]:
        start.error(f"is {options.folder} the folder or a value for {extra[0]}? Put FOLDER first")
    if options.no_launch and extra:
        parser.error(f"--no-launch starts no JupyterLab that could take {' '.join(extra)}")

    folder = Path(options.folder).expanduser().absolute()
    try:
        copied, kept = copy_lessons(folder)
    except OSError as error:
        print(
            f"Cannot write the lessons to {folder}: {error.strerror}. Name a folder that you may "
            "write to: lossynet start FOLDER",
            file=sys.stderr,
        )
        return 1
    print(f"The lessons are in {folder} ({len(copied)} copied).", flush=True)
    if kept:
        print("Kept your version of these, which differ from this release:", *kept, sep="\n  ")
        print("For a fresh copy, rename yours and start again, or name another folder.", flush=True)
    if options.no_launch:
        return 0
    if missing := [
        m for m in ("jupyterlab", "ipywidgets", "matplotlib", "cvxpy") if not find_spec(m)
    ]:
        print(
            f"The lessons need {', '.join(missing)}. Install lossynet again with its course "
            'extra; in a clone, that is: pip install ".[course]"',
            file=sys.stderr,
        )
        return 1
    return launch(folder, extra)


if __name__ == "__main__":
    sys.exit(main())
