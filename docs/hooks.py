"""What MkDocs needs beyond mkdocs.yml. The pages are written to be read in the repository, and are adapted here."""

import posixpath
import re
import sys
from pathlib import Path
from typing import Any

import griffe
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page
from pygments.formatters import HtmlFormatter

ROOT = Path(__file__).parents[1]
OUTSIDE_DOCS = {
    "index.md": "README.md",
    "contributing.md": "CONTRIBUTING.md",
    "deployments.md": "deployments/README.md",
}
"""The pages of the site that live outside docs/, and where."""

_LOCAL_LINK = re.compile(r"\[(?P<text>[^\[\]]*)\]\((?!https?:)(?P<path>[^)#\s]+)(?P<anchor>#[^)]*)?\)")
_DOCTEST = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


def _api_pages() -> dict[str, str]:
    """The page of each module that the test of the public surface holds to its promises."""
    if str(ROOT) not in sys.path:
        sys.path.append(str(ROOT))
    from tests.test_public_surface import MODULES

    return {module: f"api/{module}.md" for module in MODULES}


def on_config(config: MkDocsConfig) -> None:
    config.nav.append({"API reference": [{module: page} for module, page in _api_pages().items()]})


def on_files(files: Files, config: MkDocsConfig) -> None:
    for page, source in OUTSIDE_DOCS.items():
        files.append(File.generated(config, page, abs_src_path=str(ROOT / source)))
    for module, page in _api_pages().items():
        files.append(File.generated(config, page, content=f"# {module}\n\n::: {module}\n"))
    files.append(File.generated(config, "highlight.css", content=HtmlFormatter().get_style_defs(".highlight")))


def on_page_markdown(markdown: str, page: Page, **_: Any) -> str:
    """Turn links between the repository's files into links between the site's pages."""
    this_page = page.file.src_uri
    source = OUTSIDE_DOCS.get(this_page, f"docs/{this_page}")
    page_of = {source: page for page, source in OUTSIDE_DOCS.items()}

    def relink(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(source), link["path"]))
        is_in_site = target in page_of or (target.startswith("docs/") and not target.endswith(".py"))
        if not is_in_site:
            # Source code is only named. A link to nothing is left for MkDocs to refuse.
            return link["text"] if (ROOT / target).exists() else link[0]
        target_page = page_of.get(target, target.removeprefix("docs/"))
        path = posixpath.relpath(target_page, posixpath.dirname(this_page) or ".")
        return f"[{link['text']}]({path}{link['anchor'] or ''})"

    return _LOCAL_LINK.sub(relink, markdown)


class Examples(griffe.Extension):
    """Show a docstring's doctests as code. Markdown would take `>>>` for a quotation."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = _DOCTEST.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)
