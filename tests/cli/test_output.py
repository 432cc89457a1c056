"""Output files are replaced whole or not at all."""

import os
import pty
import resource
import signal
import stat
import subprocess
import time

import pytest
from command import CASES, EXAMPLES, SCREEN, SQUARE, message, row, run, words

ONE_REGION = ("region", SQUARE, "--at 1,1 --measure area,perimeter")
ITS_ROWS = "x,y,status,area,perimeter\n1,1,ok,100,40\n"
ENDLESS = ("region", CASES / "walls-on-a-lattice.wkt", "--random 1e12 --threads 1")


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_file_is_replaced_and_keeps_its_mode(tmp_path):
    (tmp_path / "a.csv").write_text("earlier" * 100)
    (tmp_path / "a.csv").chmod(0o640)
    assert run(*ONE_REGION, "-o", tmp_path / "a.csv").stdout == ""
    assert contents(tmp_path) == {"a.csv": ITS_ROWS}
    assert stat.S_IMODE((tmp_path / "a.csv").stat().st_mode) == 0o640


def test_rows_and_a_picture_come_from_one_run(tmp_path):
    run(*ONE_REGION, "-o a.csv -o a.svg", cwd=tmp_path)
    assert (tmp_path / "a.csv").read_text() == ITS_ROWS
    assert run(*ONE_REGION, "-o b.svg --format csv", cwd=tmp_path).stdout == ITS_ROWS
    assert (tmp_path / "b.svg").read_text() == (tmp_path / "a.svg").read_text()


def test_format_settles_what_an_extension_does_not(tmp_path):
    run(*ONE_REGION, "-o a.json --format geojson", cwd=tmp_path)
    run(*ONE_REGION, "-o a.out --format csv", cwd=tmp_path)
    assert "FeatureCollection" in contents(tmp_path)["a.json"]
    assert contents(tmp_path)["a.out"] == ITS_ROWS


def limit_files_to_100_bytes():
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


@pytest.mark.parametrize(
    ("question", "name"),
    [
        ("region --random 20", "a.csv"),
        ("region --random 20000", "a.geojson"),
        ("region --at 1,1 --size 200 -o small.csv", "a.png"),
        ("field --step 0.1", "a.tif"),
        ("mesh", "a.tvm"),
    ],
)
def test_a_full_disk_leaves_the_earlier_file(question, name, tmp_path):
    (tmp_path / name).write_text("earlier")
    done = run(
        question, SCREEN, "-o", name, status=1, cwd=tmp_path, preexec_fn=limit_files_to_100_bytes
    )
    assert f"{name}: " in done.stderr
    assert "File too large" in done.stderr
    assert contents(tmp_path) == {name: "earlier"}


@pytest.mark.parametrize("question", [ONE_REGION, ("--help",)])
def test_a_full_standard_output_is_a_failure(question):
    with open("/dev/full", "w") as full:
        assert "No space left" in message(*question, status=1, stdout=full)


def test_a_broken_input_leaves_the_earlier_file(tmp_path):
    (tmp_path / "a.csv").write_text("earlier")
    message("region", SQUARE, "--points - -o a.csv", status=1, input="x,y\n1,oops\n", cwd=tmp_path)
    assert contents(tmp_path) == {"a.csv": "earlier"}


def start(*args, **options):
    def hear_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen(words(*args), preexec_fn=hear_interrupts, **options)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def stop(process, number):
    process.send_signal(number)
    return process.wait(60)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing_leaves_the_earlier_file(number, tmp_path):
    (tmp_path / "a.csv").write_text("earlier")
    process = start(*ENDLESS, "-o a.csv", cwd=tmp_path)
    try:
        wait_until(lambda: any(path.stat().st_size > 100 for path in tmp_path.iterdir()))
    finally:
        assert stop(process, number) == -number
    assert contents(tmp_path) == {"a.csv": "earlier"}


def test_a_terminal_shows_progress_and_ctrl_c_while_optimising_leaves_no_file(tmp_path):
    ours, theirs = pty.openpty()
    slow = "--kind maxvt --sample-distance 0.01 --threads 1 --quick -o a.tvm"
    process = start("mesh", EXAMPLES / "town.geojson", slow, cwd=tmp_path, stderr=theirs)
    os.close(theirs)
    try:
        shown = b""
        while b"optimising [" not in shown:
            shown += os.read(ours, 1000)
    finally:
        assert stop(process, signal.SIGINT) == -signal.SIGINT
        os.close(ours)
    assert contents(tmp_path) == {}


def test_a_closed_pipe_ends_the_run_quietly_and_leaves_the_earlier_file(tmp_path):
    (tmp_path / "a.svg").write_text("earlier")
    with start(
        *ENDLESS,
        "--format csv -o a.svg",
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == -signal.SIGPIPE
    assert contents(tmp_path) == {"a.svg": "earlier"}


def test_a_terminal_gets_a_table_and_no_binary():
    ours, theirs = pty.openpty()
    run(*ONE_REGION, stdout=theirs)
    assert os.read(ours, 1000).startswith(b"x          1")
    assert "not for a terminal" in message(*ONE_REGION, "--format png", status=2, stdout=theirs)
    os.close(ours)
    os.close(theirs)


def test_an_input_is_never_overwritten(tmp_path):
    files = {
        "plan.wkt": SQUARE.read_text(),
        "p.csv": "1,1\n",
        "grid.yaml": "image: grid.png\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\n"
        "occupied_thresh: 0.65\nfree_thresh: 0.1\n",
        "grid.png": "P2 1 1 255 255\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.csv").symlink_to("p.csv")
    with open(tmp_path / "p.csv") as points:
        for question in (
            "region plan.wkt --at 1,1 -o ./plan.wkt",
            "region plan.wkt --points p.csv -o link.csv",
            "region plan.wkt --points - -o p.csv",
            "mesh plan.wkt --format tvm -o plan.wkt",
            "info grid.yaml -o grid.png",
        ):
            assert "overwrite an input" in message(question, status=2, cwd=tmp_path, stdin=points)
    assert contents(tmp_path) == {**files, "link.csv": "1,1\n"}


def test_a_mesh_file_can_be_meshed_onto_itself(tmp_path):
    run("mesh", SCREEN, "--kind cdt -o m.tvm", cwd=tmp_path)
    run("mesh m.tvm -o m.tvm", cwd=tmp_path)
    assert row("info m.tvm", cwd=tmp_path)["mesh"] == "optimal"


def test_a_link_is_followed_and_kept(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/link.csv").symlink_to("../new.csv")
    run(*ONE_REGION, "-o sub/link.csv", cwd=tmp_path)
    assert (tmp_path / "sub/link.csv").is_symlink()
    assert (tmp_path / "new.csv").read_text() == ITS_ROWS


def test_a_fifo_is_written_in_place(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    run(*ONE_REGION, "-o pipe", cwd=tmp_path)
    assert os.read(reader, 1000).decode() == ITS_ROWS
    assert (tmp_path / "pipe").is_fifo()
    os.close(reader)


@pytest.mark.parametrize("name", ["/dev/stdout", "-"])
def test_standard_output_by_name_appends_where_the_shell_does(name, tmp_path):
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        run(*ONE_REGION, "-o", name, stdout=log)
    assert contents(tmp_path) == {"log": "earlier\n" + ITS_ROWS}


def test_a_place_that_cannot_be_written_is_named(tmp_path):
    assert "no/a.csv: No such" in message(*ONE_REGION, "-o no/a.csv", status=1, cwd=tmp_path)
    assert "directory" in message(*ONE_REGION, "-o", tmp_path, status=1)
