import pytest
from lessons import BOOKS

from lossynet.course import cli


def start(folder, *options):
    return cli.main(["start", str(folder), *options])


def test_it_copies_the_lessons_to_a_folder_with_spaces_and_accents(tmp_path):
    folder = tmp_path / "mes leçons" / "für später"
    assert start(folder, "--no-launch") == 0
    assert sorted(path.name for path in folder.iterdir()) == list(BOOKS)
    assert all((folder / path.name).read_bytes() == path.read_bytes() for path in cli.lessons())


def test_an_upgrade_adds_lessons_and_keeps_every_file(tmp_path, monkeypatch, capsys):
    release, folder = tmp_path / "release", tmp_path / "course"
    release.mkdir()
    monkeypatch.setattr(cli, "lessons", lambda: sorted(release.iterdir()))
    for name in ("edited", "same", "deleted"):
        (release / name).write_text("first release")
    start(folder, "--no-launch")
    (folder / "edited").write_text("my work")
    (folder / "deleted").unlink()
    for name in ("edited", "new"):
        (release / name).write_text("second release")
    capsys.readouterr()

    assert start(folder, "--no-launch") == 0
    assert {path.name: path.read_text() for path in folder.iterdir()} == {
        "edited": "my work",
        "same": "first release",
        "deleted": "first release",
        "new": "second release",
    }
    report = capsys.readouterr().out
    assert "(2 copied)" in report
    assert [line.strip() for line in report.splitlines() if line.startswith("  ")] == ["edited"]


@pytest.mark.parametrize("below", ["", "course"])
def test_a_folder_that_cannot_be_written_gets_a_plain_message(tmp_path, below, capsys):
    (tmp_path / "file").write_text("mine")
    assert start(tmp_path / "file" / below, "--no-launch") == 1
    assert "Cannot write the lessons to" in capsys.readouterr().err
    assert (tmp_path / "file").read_text() == "mine"


def test_a_value_for_lab_is_not_mistaken_for_the_folder(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit):
        cli.main(["start", "--port", "8890"])
    assert "Put FOLDER first" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
