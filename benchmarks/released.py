"""The earlier release, as a command that runs on today's libraries."""

import io
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from benchmarks import measure

COMMIT = "5540288"
SOURCES = ("api", "domain", "projections", "application", "adapters")


def command(folder: Path, checkout: Path | None) -> str | None:
    checkout = checkout or _from_git(folder / "checkout")
    if checkout is None:
        print(f"\nCommit {COMMIT} is not in git here. To compare with it, give a checkout of it with --released.")
        return None
    for name in SOURCES:
        shutil.copytree(checkout / name, folder / "lib" / "exdate" / ("" if name == "api" else name))
    measure.run(sys.executable, "-m", "compileall", "-q", folder / "lib")
    script = folder / "exdate"
    lines = ("import sys", f"sys.path.insert(0, {str(folder / 'lib')!r})", "from exdate.adapters.cli.main import main")
    script.write_text("\n".join((f"#!{sys.executable}", *lines, "main()\n")))
    script.chmod(0o755)
    return str(script)


def _from_git(folder: Path) -> Path | None:
    try:
        archive = subprocess.run(["git", "archive", "--format=zip", COMMIT], cwd=measure.ROOT, capture_output=True)
    except FileNotFoundError:
        return None
    if archive.returncode:
        return None
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder
