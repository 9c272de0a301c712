import shutil
from pathlib import Path

import pytest

from petrocore.store import keys

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    root = tmp_path_factory.mktemp("source")
    for name in ("petrocore", "tasks", "expectations"):
        shutil.copytree(ROOT / name, root / name, ignore=shutil.ignore_patterns("__pycache__"))
    return root


@pytest.mark.parametrize(
    ("edited", "changes_the_key"),
    [
        ("petrocore/petrophysics/equations/saturation.py", True),
        ("tasks/petrophysics.py", True),
        ("expectations/qc.py", True),
        ("expectations/gate/_rules.py", True),
        ("petrocore/export/export.py", False),
        ("petrocore/report/site.py", False),
    ],
)
def test_a_key_covers_the_science_and_the_checks_but_not_what_only_shows_them(source, edited, changes_the_key):
    before = keys.source_digest(source)
    (source / edited).write_text((source / edited).read_text("utf-8") + "\n# edited\n", "utf-8")
    assert (keys.source_digest(source) != before) == changes_the_key
