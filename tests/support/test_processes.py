"""A forked command must be what a user's command is, or the tests that use it would prove nothing."""

import os
import signal
import subprocess

import pytest

from tests.support import processes

SCRIPT = """
import os, sys
print(sys.argv, os.getcwd(), os.environ.get("GREETING"), "HOME" in os.environ, sys.stdin.read(), sys.stdout.isatty())
print("警告", file=sys.stderr)
sys.exit(3)
"""
SLEEPER = """
import signal, time
signal.signal(signal.SIGINT, signal.default_int_handler)  # tests that run in the background ignore it
print(flush=True)
time.sleep(60)
"""


@pytest.fixture(params=[False, True], ids=["forked", "fresh"])
def fresh(request):
    return request.param


def test_a_process_has_its_own_words_folder_environment_streams_and_status(fresh, tmp_path):
    env = {name: value for name, value in os.environ.items() if name != "HOME"} | {"GREETING": "你好"}
    done = processes.run("-c", SCRIPT, "a b", env=env, cwd=tmp_path, input="typed", fresh=fresh)
    assert done.stdout == f"['-c', 'a b'] {tmp_path.resolve()} 你好 False typed False\n"
    assert (done.stderr, done.returncode) == ("警告\n", 3)


def test_an_error_shows_its_traceback(fresh):
    done = processes.run("-c", "1 / 0", fresh=fresh)
    assert (done.returncode, "Traceback" in done.stderr, "ZeroDivisionError" in done.stderr) == (1, True, True)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_ends_it(fresh, number):
    with processes.start("-c", SLEEPER, fresh=fresh) as process:
        process.stdout.readline()
        assert process.poll() is None
        process.send_signal(number)
        process.communicate()
    assert process.returncode == -number


def test_one_that_hangs_is_killed(fresh):
    with pytest.raises(subprocess.TimeoutExpired):
        processes.run("-c", "import time; time.sleep(600)", timeout=0.05, fresh=fresh)
