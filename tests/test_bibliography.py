"""Every work that the code or the methods cite is in docs/bibliography.md."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
CITING = ["petrocore/**/*.py", "expectations/**/*.py", "tasks/**/*.py", "docs/methods.md", "docs/methods/*.md"]
SURNAME = r"[A-ZÀ-Þ][a-zß-ÿ][\w-]*"
YEAR = r"(?:18|19|20)\d\d"
CITATION = re.compile(rf"({SURNAME})(?:'s)?(?: et al\.| and others)?(?: \(|, )({YEAR})[a-z]?[);]")


def cited_in(text):
    """The last author that each citation names, with its year."""
    unwrapped = re.sub(r"\s+(# )?", " ", text)
    return set(CITATION.findall(unwrapped))


def listed_works():
    entries = re.findall(rf"(?m)^- (.+?) \(({YEAR})\)\. ", (ROOT / "docs" / "bibliography.md").read_text("utf-8"))
    return {(surname, year) for authors, year in entries for surname in re.findall(SURNAME, authors)}


@pytest.mark.parametrize(
    ("text", "surname"),
    [
        ("After Archie (1942).", "Archie"),
        ("Kuster and\n    # Toksöz (1942)", "Toksöz"),
        ("Xu and White's (1942) model", "White"),
        ("Ødegaard et al. (1942)", "Ødegaard"),
        ("a fit (Ke and others, 1942)", "Ke"),
    ],
)
def test_each_way_of_citing_is_seen(text, surname):
    assert cited_in(text) == {(surname, "1942")}


def test_every_cited_work_is_listed():
    listed = listed_works()
    missing = []
    for pattern in CITING:
        for path in sorted(ROOT.glob(pattern)):
            unlisted = cited_in(path.read_text("utf-8")) - listed
            missing += [f"{path.relative_to(ROOT)}: {surname} ({year})" for surname, year in sorted(unlisted)]
    assert missing == []
