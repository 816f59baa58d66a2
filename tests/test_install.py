"""The package as users get it, run outside the checkout. Nothing here uses the network."""

import shutil
import subprocess
import sys
import venv
import zipfile

import pytest

from tests.support.books import ROOT

FOLDERS = {"api": "exdate"} | {name: f"exdate/{name}" for name in ("domain", "projections", "application", "adapters")}


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, tmp_path / "source" / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "examples", tmp_path / "source" / "examples", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path / "source")
    return tmp_path / "source"


def demo_installed_from(requirement, tmp_path):
    """In a new environment that borrows this one's libraries, but not its editable exdate."""
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / "bin" / "python"
    libraries = run(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))").strip()
    with open(f"{libraries}/borrowed.pth", "w") as file:
        print(*(folder for folder in sys.path if folder.endswith("-packages")), sep="\n", file=file)
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        requirement,
    )
    assert run(python, "-c", "import exdate.domain as d; print(d.__file__)", cwd=tmp_path).startswith(libraries)
    story = run(tmp_path / "env" / "bin" / "exdate", "demo", cwd=tmp_path)
    for part in (
        "from CKH to the temporary code CKD",
        "= 46.90",
        "+13,800.00",
        "+129,700.50",
        "CKD to CKG",
        "Made up:",
    ):
        assert part in story


def test_the_wheel_holds_every_source_and_data_file_and_runs_the_demo(source, tmp_path):
    files = {
        f"{package}/{path.relative_to(source / folder)}"
        for folder, package in FOLDERS.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    demo = source / "examples" / "ck-hutchison-2015"
    told = (*(source / "examples").glob("*.py"), demo / "margin-rates.csv", *(demo / "input").iterdir())
    files |= {f"exdate/{path.relative_to(source)}" for path in told}
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source, cwd=tmp_path)
    [wheel] = tmp_path.glob("*.whl")
    assert {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info" not in name} == files
    demo_installed_from(wheel, tmp_path)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_it_installs_from_a_git_url_and_runs_the_demo(source, tmp_path):
    run("git", "init", "-q", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "all", cwd=source)
    demo_installed_from(f"git+{source.as_uri()}", tmp_path)
