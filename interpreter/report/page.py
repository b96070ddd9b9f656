"""A run as HTML. All text goes through Jinja's escaping, and the page's policy lets it load nothing."""

from __future__ import annotations

import base64
import hashlib
import re
from collections.abc import Sequence
from datetime import date
from importlib.resources import files
from pathlib import Path

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from dsl.source import Site
from interpreter.report.chapters import chapters
from interpreter.report.listing import Listing, listings
from interpreter.report.script_run import Run
from interpreter.report.table_layout import laid_out, matrix_grids
from interpreter.version import __version__

# Control characters, lone surrogates, and those that would reorder the text around them.
_UNSHOWABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_SURROGATE_PAIR = re.compile("[\ud800-\udbff][\udc00-\udfff]")
_SUBSCRIPT = re.compile(r"_(\w+?)(?=[²³ᵀ]|\b)")


def page(run: Run) -> str:
    with np.errstate(all="ignore"):
        parts = [chapter for model in run.models for chapter in chapters(model, run.model_count)]
    messages = [*run.errors, *run.messages]
    shown = listings(list(run.sources.values()), messages)
    script = _asset("tables.js") + _asset("viewer.js")
    return (
        _environment()
        .get_template("page.html")
        .render(
            run=run,
            title=Path(run.script).name,
            chapters=parts,
            passages=run.transcript.passages(),
            listings=shown,
            anchor=lambda site: _anchor(shown, site),
            today=date.today().isoformat(),
            version=__version__,
            style=Markup(_asset("page.css")),
            script=Markup(script),
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__, "assets"),
        autoescape=True,
        finalize=_showable,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"laid_out": laid_out, "matrix_grids": matrix_grids, "marked": _marked, "math": _mathematics}
    environment.filters["quoted"] = _quoted
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment


def _asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def _showable(value: object) -> object:
    if not isinstance(value, str) or isinstance(value, Markup) or not _UNSHOWABLE.search(value):
        return value
    whole = _SURROGATE_PAIR.sub(lambda pair: pair[0].encode("utf-16", "surrogatepass").decode("utf-16"), value)
    return _UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], whole)


def _mathematics(text: str) -> Markup:
    parts = _SUBSCRIPT.split(text)
    return Markup().join(Markup("<sub>%s</sub>") % part if n % 2 else part for n, part in enumerate(parts))


def _marked(text: str) -> Markup:
    """Text of `explain`, with mathematics between dollar signs."""
    parts = text.split("$")
    math = Markup('<span class="math">%s</span>')
    return Markup().join(math % _mathematics(part) if n % 2 else escape(part) for n, part in enumerate(parts))


def _quoted(text: str) -> Markup:
    """A message, with commands between backticks."""
    parts = re.split(r"`([-\w ]+)`", str(_showable(text)))
    return Markup().join(Markup("<code>%s</code>") % part if n % 2 else part for n, part in enumerate(parts))


def _anchor(shown: Sequence[Listing], site: Site | None) -> str:
    """The id of a message's line, or nothing if its file is not listed."""
    return next((f"line-{n}-{site.line}" for n, listing in enumerate(shown, 1) if site and listing.holds(site)), "")
