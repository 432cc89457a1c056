"""Help, exit statuses and messages."""

import re
import shlex
import shutil

import pytest
from command import EXAMPLES, ROOT, SQUARE, message, row, run

VERBS = ["info", "region", "sees", "ray", "graph", "path", "cover", "field", "mesh", "bench"]


@pytest.mark.parametrize(
    ("question", "hint"),
    [
        ("regoin", "did you mean region?"),
        ("region", "needs observers"),
        ("region --at 1,1 --rnage 3", "did you mean --range?"),
        ("region --at 1,1 -range 3", "did you mean --range?"),
        ("region --at 1,1 --beams 3", "region does not take --beams, which is for ray"),
        ("region --at 1,1 --range", "--range needs a value"),
        ("region --at 1,1 --range 0", "must be above 0"),
        ("region --at 1,1 --range 1,5", "decimal mark"),
        ("region --at 1,1 --fov 400", "at most 360"),
        ("region --at nan,1", "takes X,Y"),
        ("region --at 1e999,1", "a coordinate is at most"),
        ("region --at 1,2,3", "takes X,Y"),
        ("region --random 1.5", "whole number"),
        ("region --at 1,1 --random 3", "not both"),
        ("region --at 1,1 --measure aera", "did you mean area?"),
        ("region --at 1,1 --polygons obstacle", "did you mean obstacles?"),
        ("region --at 1,1 --antennae=yes", "takes no value"),
        ("region --at 1,1 --title x", "is for a picture"),
        ("region --at 1,1 -o a.xlsx", "no format has the extension .xlsx"),
        ("region --at 1,1 -o a.tvm", "region does not write tvm"),
        ("region --at 1,1 -o a.csv -o b.wkt", "one set of rows"),
        ("region --points a --points b", "only once"),
        ("region --points - --targets -", "only one file can be '-'"),
        ("region --at 1,1 other.wkt", "takes one map"),
        ("sees --from 1,1", "--to X,Y"),
        ("cover --from 1,1 --to 2,2 --fov 90", "no --heading or --fov"),
        ("field --at 1,1 --measure area", "no --measure"),
        ("mesh --kind minvt --workload w.csv", "for --kind optimal"),
        ("bench -o a.png", "bench does not write png"),
    ],
)
def test_wrong_usage_gets_one_helpful_line(question, hint, tmp_path):
    verb, _, flags = question.partition(" ")
    assert hint in message(verb, SQUARE, flags, status=2, cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_an_unknown_kernel_is_named():
    assert "TEAVIS_KERNEL" in message("info", SQUARE, status=2, env={"TEAVIS_KERNEL": "sse"})


@pytest.mark.parametrize(
    "text",
    [
        "",
        "POLYGON ((0 0, 1 0",
        "POLYGON ((0 0, 1 0, nan 1, 0 0))",
        "POLYGON ((0 0, 1 1, 2 2, 0 0))",
    ],
)
def test_a_broken_map_gets_one_line_that_names_it(text, tmp_path):
    (tmp_path / "bad.wkt").write_text(text)
    assert "bad.wkt" in message("info bad.wkt", status=1, cwd=tmp_path)


def test_a_missing_file_is_named():
    assert "absent.csv" in message("region", SQUARE, "--points absent.csv", status=1)


@pytest.mark.parametrize(
    "question",
    [
        "region --at 5000,5000",
        "sees --from 1,1 --to 5000,5000",
        "ray --at 5000,5000 --beams 3",
        "path --from 5000,5000 --to 1,1",
        "graph --at 5000,5000 --vertices",
        "cover --at 5000,5000",
        "cover --from 5000,5000 --to 6000,5000",
        "field --step 5 --at 5000,5000",
        "field --step 50",
    ],
)
def test_all_outside_is_status_3_with_a_reason(question):
    assert re.search(r"outside free space: \w", run(question, SQUARE, status=3).stderr)


def test_some_outside_is_a_note_that_quiet_drops():
    assert "1 of 2" in run("region", SQUARE, "--at 1,1 --at -1,1").stderr
    assert run("region", SQUARE, "--at 1,1 --at -1,1 -q").stderr == ""


def test_values_may_be_negative_and_flags_come_anywhere():
    got = row(
        "region --at -3,4 --bounds=-5,-5,5,5 - --polygons obstacles --map-format wkt",
        input="POLYGON ((0 -5, 5 -5, 5 5, 0 5, 0 -5))",
    )
    assert (got["x"], got["area"]) == ("-3", "50")


def test_the_version_is_the_headers():
    version = re.search(r'TV_VERSION "(.*)"', (ROOT / "include/teavis.h").read_text())[1]
    assert run("--version").stdout == f"teavis {version}\n"


def test_the_overview_lists_the_verbs():
    overview = run("--help").stdout
    assert re.findall(r"^  (\w+)  ", overview, re.MULTILINE) == VERBS
    assert run(status=2).stderr == overview


@pytest.mark.parametrize("verb", VERBS)
def test_help_has_an_example_and_the_docs_have_each_flag(verb):
    text = run(verb, "--help").stdout
    assert f"\n  teavis {verb} " in text
    assert max(len(line) for line in text.splitlines()) <= 80
    docs = (ROOT / "docs/command.md").read_text()
    assert set(re.findall(r"--[a-z-]+", text)) <= set(re.findall(r"--[a-z-]+", docs))


def test_help_before_a_verb_is_the_same_as_after():
    assert run("help ray").stdout == run("ray -h").stdout


def test_the_manual_page_is_up_to_date():
    assert run("help --manual").stdout == (ROOT / "cli/teavis.1").read_text()


def test_the_examples_in_the_docs_run(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    docs = (ROOT / "docs/command.md").read_text()
    examples = re.findall(r"^\$ teavis (.*)", docs, re.MULTILINE)
    assert examples
    for example in examples:
        run(shlex.split(example), cwd=tmp_path)
