import base64
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from interpreter.cli import main

VOID = ("meta", "link", "img", "input")


class Page(HTMLParser):
    """A report as a tree. Every tag must be closed in order."""

    def __init__(self, path):
        super().__init__()
        self.path, self._builder = Path(path).resolve(), ElementTree.TreeBuilder()
        self.feed(self.path.read_text(encoding="utf-8"))
        self.root = self._builder.close()
        self.sections = {self.words(part.find("summary")): part for part in self.root.iter("details")}

    def handle_starttag(self, tag, attributes):
        self._builder.start(tag, {name: value or "" for name, value in attributes})
        if tag in VOID:
            self._builder.end(tag)

    def handle_endtag(self, tag):
        assert self._builder.end(tag).tag == tag

    def handle_data(self, data):
        self._builder.data(data)

    @staticmethod
    def words(element):
        return "".join(element.itertext()).strip()

    def text(self, section):
        return self.words(self.root.find("body/header") if section == "header" else self.sections[section])

    def rows(self, title):
        """Of the first table with that title, as dictionaries by heading."""
        table = next(table for table in self.root.iter("table") if table.get("aria-label") == title)
        headings, *rows = ([self.words(cell).rstrip("*") for cell in row] for row in table.iter("tr"))
        return [dict(zip(headings, map(number_or_text, row), strict=True)) for row in rows]

    def pictures(self, section):
        """The text in each SVG, by its description."""
        images = {image.get("alt"): image.get("src").split(",") for image in self.sections[section].iter("img")}
        return {
            name: self.words(ElementTree.fromstring(base64.b64decode(data))) if "svg" in kind else ""
            for name, (kind, data) in images.items()
        }


def number_or_text(text):
    try:
        return float(text)
    except ValueError:
        return text


@pytest.fixture
def report(tmp_path, monkeypatch):
    """`report(script, word, ...)` runs the command in an empty folder, checks its status, and gives the page."""
    monkeypatch.chdir(tmp_path)

    def make(script, *words, status=0, name="model.tcl"):
        Path(name).write_text(script, encoding="utf-8")
        assert main(["report", name, "-o", "out.html", *words]) == status
        return Page("out.html")

    make.read = Page
    return make
