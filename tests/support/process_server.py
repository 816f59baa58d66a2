"""Imports exdate once, and forks a process for each request. `processes.py` is its client.

python -m tests.support.process_server SOCKET
"""

import atexit
import gc
import os
import pickle
import pkgutil
import resource
import runpy
import signal
import socket
import sys
import tempfile
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import exdate

# The command line itself is left to each child, since it notes the time at which it starts.
PACKAGES = ("domain", "projections", "application", "adapters.python", "adapters.output", "adapters.web")
LIBRARIES = ("typer", "uvicorn", "xlsxwriter", "psycopg", "sqlalchemy.dialects.postgresql")
CASE = Path(__file__).parents[2] / "examples" / "ck-hutchison-2015" / "input"


def warm_up():
    """Does once what every command would do on first use: the imports, the validators and the calendar."""
    for name in LIBRARIES:
        import_module(name)
    for package in (import_module(f"exdate.{name}") for name in PACKAGES):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    with tempfile.TemporaryDirectory() as folder, exdate.Ledger(f"{folder}/ledger.db") as ledger:
        ledger.load(CASE)
        ledger.close("2015-06-04")


def run(words):
    """As `python -m MODULE ...` or `python -c SCRIPT ...` would. Gives the exit status."""
    flag, target, *arguments = words
    sys.argv = [flag, *arguments]
    sys.path[0] = os.getcwd()
    try:
        if flag == "-m":
            runpy.run_module(target, run_name="__main__", alter_sys=True)
        else:
            exec(target, {"__name__": "__main__"})
    except SystemExit as stop:
        if isinstance(stop.code, int | None):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
        return 1
    except BaseException as error:
        traceback.print_exc()
        if isinstance(error, KeyboardInterrupt):
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.raise_signal(signal.SIGINT)
        return 1
    return 0


def become(request, streams):
    """In the child. It never returns."""
    status = 120  # Python's own, where it cannot flush its output
    try:
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
            os.close(stream)
        os.chdir(request["cwd"])
        os.umask(request["umask"])
        os.environ.clear()
        os.environ.update(request["env"])
        tempfile.tempdir = None
        if request["largest_file"]:
            resource.setrlimit(resource.RLIMIT_FSIZE, (request["largest_file"],) * 2)
        gc.enable()
        ended = run(request["words"])
        atexit._run_exitfuncs()
        sys.stdout.flush()
        sys.stderr.flush()
        status = ended
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


def serve(requests):
    """A request is four descriptors: a socket of its own, then standard input, output and error."""
    children = {}

    def report_exits(*_):
        for pid in list(children):
            with suppress(ChildProcessError):  # a second signal got there first
                ended, status = os.waitpid(pid, os.WNOHANG)
                if ended:
                    with suppress(OSError), children.pop(pid) as client:
                        client.sendall(b"%d\n" % os.waitstatus_to_exitcode(status))

    signal.signal(signal.SIGCHLD, report_exits)
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job starts with it ignored
    while descriptors := socket.recv_fds(requests, 1, 4)[1]:
        client, streams = socket.socket(fileno=descriptors[0]), descriptors[1:]
        with client.makefile("rb") as file:
            request = pickle.load(file)
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGCHLD})
        if not (pid := os.fork()):
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGCHLD})
            for each in (requests, client, *children.values()):
                each.close()
            become(request, streams)
        client.sendall(b"%d\n" % pid)
        children[pid] = client
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGCHLD})
        report_exits()  # a library's thread may have taken the signal meanwhile
        for stream in streams:
            os.close(stream)


if __name__ == "__main__":
    gc.disable()
    with suppress(Exception):  # if exdate is broken, the command under test says so better
        warm_up()
    gc.freeze()  # or each child's collector would copy the shared pages
    serve(socket.socket(fileno=int(sys.argv[1])))
