"""Python processes that start at once, forked from one that has already imported exdate.

Each has its own standard streams, environment, working folder, signals and exit status. With EXDATE_FRESH=1 every
one is a new interpreter instead.
"""

import atexit
import os
import pickle
import resource
import select
import signal
import socket
import subprocess
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path

READ_AT_START = ("PYTHON", "LANG", "LC_", "TZ")  # so a forked process would miss a change to them

_FIRST_ENVIRONMENT = dict(os.environ)
_asking = threading.Lock()


def start(*words, env=None, cwd=None, fresh=False, largest_file=None, **options):
    """Starts `python -m ...` or `python -c ...` with three text pipes. Other options of Popen make it `fresh`."""
    words, env = list(map(str, words)), dict(os.environ if env is None else env)
    changed = {name for name, _ in env.items() ^ _FIRST_ENVIRONMENT.items()}
    if not (fresh or options or env.get("EXDATE_FRESH") or any(name.startswith(READ_AT_START) for name in changed)):
        return Forked(words, env, os.path.abspath(cwd or "."), largest_file)
    if largest_file:
        options["preexec_fn"] = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([sys.executable, *words], env=env, cwd=cwd, encoding="utf-8", **pipes | options)


def run(*words, input=None, timeout=None, **options):
    """`start`, and wait for the end."""
    with start(*words, **options) as process:
        try:
            output, errors = process.communicate(input, timeout)
        except BaseException:
            process.kill()
            raise
    return subprocess.CompletedProcess(process.args, process.returncode, output, errors)


def done_before_kill(step, books, seconds):
    """Runs `step(books)` in a fork of this process, and sends SIGKILL after a time. Whether it had returned by then."""
    books.database.dispose()  # a connection must not cross a fork
    if not (child := os.fork()):
        try:
            step(books)
            os._exit(0)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(1)
    time.sleep(seconds)
    os.kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL), f"the step failed with {status}"
    return status == 0


@cache
def _server():
    """It ends when this socket closes, so it cannot outlive the tests."""
    ours, theirs = socket.socketpair()
    with theirs:
        server = subprocess.Popen(
            [sys.executable, "-m", "tests.support.process_server", str(theirs.fileno())],
            cwd=Path(__file__).parents[2],
            env=_FIRST_ENVIRONMENT,
            pass_fds=[theirs.fileno()],
            # Python sets its streams up at start, and each child's are pipes.
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
    atexit.register(lambda: (ours.close(), server.communicate()))
    return ours


class Forked:
    """Used like a Popen."""

    def __init__(self, words, env, cwd, largest_file):
        self.args, self.returncode, self._waiting = words, None, threading.Lock()
        (reading, stdin), (stdout, writing), (stderr, warning) = os.pipe(), os.pipe(), os.pipe()
        self._open = ExitStack()
        self.stdin, self.stdout, self.stderr = (
            self._open.enter_context(os.fdopen(descriptor, mode, encoding="utf-8"))
            for descriptor, mode in ((stdin, "w"), (stdout, "r"), (stderr, "r"))
        )
        ours, theirs = socket.socketpair()
        with _asking, theirs:
            socket.send_fds(_server(), [b"."], [theirs.fileno(), reading, writing, warning])
            os.umask(umask := os.umask(0o022))
        for descriptor in (reading, writing, warning):
            os.close(descriptor)
        with ours:
            request = {"words": words, "env": env, "cwd": cwd, "umask": umask, "largest_file": largest_file}
            ours.sendall(pickle.dumps(request))
            self._answers = ours.makefile("rb", buffering=0)
        self.pid = int(self._answers.readline())

    def __enter__(self):
        return self

    def __exit__(self, *error):
        with suppress(BrokenPipeError):
            self._open.close()
        self.wait()

    def poll(self):
        with suppress(subprocess.TimeoutExpired):
            self.wait(0)
        return self.returncode

    def wait(self, timeout=None):
        with self._waiting:
            if self.returncode is None:
                if not select.select([self._answers], [], [], timeout)[0]:
                    raise subprocess.TimeoutExpired(self.args, timeout)
                with self._answers:
                    self.returncode = int(self._answers.readline())
        return self.returncode

    def communicate(self, input=None, timeout=None):
        """Unlike Popen's, it kills the process when the time runs out."""

        def feed():
            with suppress(BrokenPipeError), self.stdin:
                self.stdin.write(input or "")

        with ThreadPoolExecutor(3) as pool:
            _, output, errors = map(pool.submit, (feed, self.stdout.read, self.stderr.read))
            try:
                self.wait(timeout)
            finally:
                self.kill()
            return output.result(), errors.result()

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)
