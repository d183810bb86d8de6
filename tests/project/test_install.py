"""Each way of installing, for real, in a clean environment and away from the checkout."""

import os
import shutil
import subprocess
import sys
import tarfile
from urllib.error import HTTPError

import pytest
import yaml
from lab import fetch, running_lab
from lessons import BOOKS

from tools.pairs import ROOT

pytestmark = [pytest.mark.install, pytest.mark.skipif(os.name == "nt", reason="uses POSIX paths")]


def call(*command, status=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture
def clone(tmp_path):
    """A fresh repository of the files that git would commit; its folder goes when the test ends."""
    copy = tmp_path / "clone"
    for name in call(
        "git", "ls-files", "--cached", "--others", "--exclude-standard", cwd=ROOT
    ).splitlines():
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-c",
        "commit.gpgsign=false",
    ]
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        call("git", *arguments, cwd=copy)
    yield copy
    shutil.rmtree(tmp_path)  # an environment is 700 MB


@pytest.fixture
def scripts(tmp_path):
    call(sys.executable, "-m", "venv", tmp_path / "env")
    return tmp_path / "env" / "bin"


def install(scripts, *requirements):
    call(scripts / "pip", "install", "--no-compile", *requirements)


def with_path(scripts):
    return os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}


def copy_and_execute(scripts, folder, lesson):
    call(scripts / "lossynet", "start", folder, "--no-launch", cwd=folder.parent)
    assert sorted(path.name for path in folder.iterdir()) == list(BOOKS)
    call(
        scripts / "jupyter", "execute", "--output=done", lesson, cwd=folder, env=with_path(scripts)
    )
    assert '"image/png"' in (folder / "done.ipynb").read_text()


def landing_page(server):
    with fetch(f"{server['url']}?token={server['token']}") as reply:
        return reply.url


def test_the_wheel_with_and_without_the_course_extra(clone, scripts, tmp_path):
    call(
        sys.executable, "-m", "build", "--outdir", tmp_path, clone
    )  # the wheel comes from the sdist
    shutil.rmtree(clone)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as sdist:
        assert sorted(
            name.split("/")[-1] for name in sdist.getnames() if name.endswith(".ipynb")
        ) == list(BOOKS)
    wheel = next(tmp_path.glob("*.whl"))

    install(scripts, wheel)
    assert not any(
        word in call(scripts / "pip", "list").lower()
        for word in ("jupyter", "ipython", "matplotlib")
    )
    code = "import lossynet as ln; print(ln.theorem2_bound(ln.consensus(), 20, 0.5, (5, 20), True))"
    assert "91.8937" in call(scripts / "python", "-c", code, cwd=tmp_path)
    assert "course extra" in call(scripts / "lossynet", "start", status=1, cwd=tmp_path)

    install(scripts, f"{wheel}[course]")
    copy_and_execute(scripts, tmp_path / "mes leçons", "05_theorem1.ipynb")


def test_a_git_url(clone, scripts, tmp_path):
    install(scripts, f"lossynet[course] @ git+file://localhost{clone}")  # older pips need a host
    shutil.rmtree(clone)
    copy_and_execute(scripts, tmp_path / "course", "00_start_here.ipynb")


def test_binders_post_build(clone, scripts, tmp_path):
    # pip stands in for conda: the same packages, under the same names.
    install(
        scripts, *yaml.safe_load((clone / "binder/environment.yml").read_text())["dependencies"][2:]
    )
    call(clone / "binder/postBuild", cwd=clone, env=with_path(scripts))
    call(
        scripts / "jupyter",
        "execute",
        "notebooks/00_start_here.ipynb",
        cwd=clone,
        env=with_path(scripts),
    )
    with running_lab(
        [scripts / "jupyter-lab", "--ip=127.0.0.1"], tmp_path / "home", cwd=clone
    ) as server:
        assert "/lab/tree/notebooks/00_start_here.ipynb" in landing_page(server)


def test_run_py_from_a_fresh_clone(clone, tmp_path):
    for start in ("first", "second"):
        with running_lab(
            [sys.executable, clone / "run.py"], tmp_path / start, cwd=tmp_path
        ) as server:
            assert (server["hostname"], server["root_dir"]) == (
                "127.0.0.1",
                str(clone / "notebooks"),
            )
            assert "/lab/tree/00_start_here.ipynb" in landing_page(server)
            with pytest.raises(HTTPError, match="403"):  # the token is on
                fetch(server["url"] + "api/contents")
        assert ("Installing lossynet" in (tmp_path / start / "log").read_text()) == (
            start == "first"
        )
    assert call("git", "status", "--porcelain", cwd=clone) == ""
