"""The pages point at files, headings and functions that exist, and the README shows real output."""
import re

import pytest

from harness import ROOT, latchkey

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose_of(page), re.M)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"docs/{page.name}" not in readme] == []


def test_the_tour_names_real_functions():
    stops = re.findall(r"`(\w+)` in `([\w/.]+)`", (ROOT / "docs/tour.md").read_text())
    assert len(stops) > 15
    for function, path in stops:
        assert re.search(rf"^(\S.*\b)?{function}[(:]", (ROOT / path).read_text(), re.M), f"{function} in {path}"


def test_the_readmes_example_is_real():
    command, *shown = re.search(r"^\$ (tools/latchkey .*?)^```", PAGES[0].read_text(), re.M | re.S)[1].splitlines()
    lines = latchkey(*command.split()[1:], cwd=ROOT, status=1).stdout.replace(f"{ROOT}/", "").splitlines()
    assert [line for line in shown if line != "..." and line not in lines] == []
