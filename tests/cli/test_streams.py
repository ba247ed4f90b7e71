"""The program in its own process, where the machine is not kind."""

import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from solderrel import __version__

SOLDERREL = [sys.executable, "-m", "solderrel"]
posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's devices and limits")


def start(*arguments, env=None, stdout=subprocess.PIPE, **more):
    command = [*SOLDERREL, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | (env or {}), stdout=stdout, stderr=subprocess.PIPE, **more
    )


def test_the_version_is_shown():
    assert start("--version").stdout.decode().split() == ["solderrel", __version__]


def test_the_shell_is_offered_completions():
    asked = {
        "_SOLDERREL_COMPLETE": "complete_bash",
        "COMP_WORDS": "solderrel predict --model eng",
        "COMP_CWORD": "3",
    }
    assert start(env=asked).stdout.split() == [b"engelmaier", b"engelmaier-stress"]


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "cp437"])
def test_any_code_page_takes_the_output(carrier, encoding):
    file = carrier(("Line card", "β-Karte Särkkä 板"))
    done = start("predict", file, env={"PYTHONIOENCODING": encoding, "LC_ALL": "C"})
    assert (done.returncode, done.stderr) == (1, b"")
    assert done.stdout.decode(encoding).startswith("beta-Karte S")


def test_help_works_in_ascii():
    done = start("--help", env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, b"predict" in done.stdout) == (0, True)


@posix_only
def test_a_closed_pipe_changes_no_verdict(carrier):
    reading, writing = os.pipe()
    os.close(reading)
    done = start("predict", carrier(("years = 10", "years = 0.01")), stdout=writing)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@posix_only
def test_a_full_disk_under_standard_output_is_an_error(carrier):
    with Path("/dev/full").open("wb") as full:
        done = start("predict", carrier(), stdout=full)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


@posix_only
def test_a_full_disk_leaves_the_old_file_whole(carrier, tmp_path):
    import resource

    kept = tmp_path / "result.json"
    kept.write_text("the last result")
    done = start(
        *("predict", carrier(), "--output", kept),
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert (done.returncode, b"cannot be written" in done.stderr) == (2, True)
    assert kept.read_text() == "the last result"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["card.toml", "result.json"]


def test_an_interrupt_leaves_no_file_and_no_traceback(run, carrier, tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    result = run("predict", carrier(), "--output", tmp_path / "result.json")
    assert (result.code, "Traceback" in result.err) == (130, False)
    assert [path.name for path in tmp_path.iterdir()] == ["card.toml"]


def test_an_input_is_never_overwritten(run, carrier):
    file = carrier()
    before = file.read_bytes()
    assert run("predict", file, "--format", "json", "--output", file).code == 2
    assert file.read_bytes() == before


@pytest.mark.parametrize("arguments", [["predict", "card.toml"], ["iFIT", "--env", "desktop-pc"]])
def test_the_quick_commands_load_no_heavy_library(carrier, arguments):
    done = start(
        *arguments,
        env={"PYTHONPROFILEIMPORTTIME": "1"},
        cwd=carrier(('model = "srs"\n', "")).parent,
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "matplotlib", "jinja2", "solderrel.fe"}


@posix_only
@pytest.mark.parametrize(
    ("line", "code"),
    [("--help", 0), ("schema >&-", 0), ("--help >&-", 0), ("predict none.toml 2>&-", 2)],
)
def test_a_closed_stream_is_no_fault(line, code):
    reading, writing = os.pipe()
    os.close(reading)
    command = f"{shlex.join(SOLDERREL)} {line}"
    done = subprocess.run(command, shell=True, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (code, b"")


@posix_only
def test_an_interrupt_while_modules_load_gives_no_traceback(tmp_path):
    (tmp_path / "typer.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    done = start(
        "--help",
        env={"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr) == (130, b"")


@posix_only
@pytest.mark.parametrize("name", ["x" * 300 + ".csv", "loop.csv", "loop.csv/x.csv"], ids=range(3))
@pytest.mark.parametrize(
    "line",
    [
        "predict {}",
        "predict card.toml -o {}",
        "predict card.toml --log {}",
        "predict card.toml --library {}",
        "predict names.toml",
        "import {}",
        "init {}",
    ],
)
def test_a_name_that_the_system_refuses_is_bad_input(run, carrier, monkeypatch, line, name):
    monkeypatch.chdir(carrier().parent)
    Path("loop.csv").symlink_to("loop.csv")
    Path("names.toml").write_text(f'[board]\nfile = "{name}"')
    assert run(*line.format(name).split()).code == 2
