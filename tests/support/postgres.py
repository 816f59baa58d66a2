"""A PostgreSQL server of our own, on a socket in a private folder, from the programs that the machine has."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

MISSING = "PostgreSQL's initdb is neither on the PATH nor under /usr/lib/postgresql"


def programs():
    """Their folder, or None. Debian keeps them off the PATH."""
    if found := shutil.which("initdb"):
        return Path(found).resolve().parent
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    return debian[-1].parent if debian else None


def server(**settings):
    """Yields the URL of its database `postgres`."""
    return _running(("initdb", "-U", "postgres", "--auth=trust", "-E", "UTF8", "--no-locale", "--no-sync"), settings)


def replica_of(socket_folder):
    copy = ("pg_basebackup", "-h", socket_folder, "-U", "postgres", "-R", "--checkpoint=fast", "--no-sync")
    return _running(copy, {"hot_standby_feedback": "on"})


@contextmanager
def _running(make_data, settings):
    user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL does not run as root
    # The machine's PGPORT or PGHOST would lead the programs to some other server.
    env = {name: value for name, value in os.environ.items() if not name.startswith("PG")}

    def run(name, *words):
        command = [programs() / name, *words, "-D", f"{folder}/data"]
        subprocess.run(command, user=user, cwd=folder, env=env, check=True, stdout=subprocess.DEVNULL)

    with tempfile.TemporaryDirectory(prefix="exdate-pg-") as folder:
        if user:
            shutil.chown(folder, user)
        run(*make_data)
        options = " ".join(f"-c {name}={value}" for name, value in settings.items())
        run("pg_ctl", "start", "-o", f"-k {folder} -h '' {options}", "-l", f"{folder}/log")
        try:
            yield f"postgresql://postgres:@/postgres?host={folder}"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
