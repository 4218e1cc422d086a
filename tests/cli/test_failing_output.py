import os
import subprocess
import sys

import pytest

IRGEO = [sys.executable, "-m", "irgeo_core.cli"]


@pytest.mark.parametrize("arguments", [["--version"], ["run", "teaching", "--ranker", "ql"]], ids=["short", "long"])
def test_output_to_a_full_disk_is_one_message(arguments):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run([*IRGEO, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
    message = "irgeo: Cannot write the output: No space left on device. Make room, or write to another disk.\n"
    told = [line for line in done.stderr.splitlines(keepends=True) if not line.startswith("warning:")]
    assert (done.returncode, told) == (2, [message])


def test_an_output_file_on_a_full_disk_is_named(cli):
    message = cli("run", "teaching", "--ranker", "ql", "--output", "/dev/full", status=2).err
    assert "/dev/full: No space left on device" in message


def test_a_closed_pipe_is_no_error_worth_telling():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*IRGEO, "--version"], stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert done.stderr == ""
