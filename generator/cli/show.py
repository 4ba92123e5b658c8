"""`aslgen show`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

from ..driver.cache import cached_tables
from ..driver.compilation import Compilation
from ..extraction.extract import Extraction
from ..grammar.goals import Goal
from ..language.regular import minimal_automaton
from ..network.loading import read_network
from ..network.model import Network
from ..runtime.api import Parser, make_parser
from ..runtime.core.errors import ParseError
from ..source.output import refuse_to_overwrite, write_files
from ..views import pictures
from ..views.dot import FORMATS, Picture
from ..views.outline import as_network
from ..views.page import RoleWords, network_page
from .common import REJECTED, compiling, goal_option, source_argument
from .rejection import explain_rejection

_SUBJECTS = ("parse", "lattice", "automaton", "words", "html")
# Files of these kinds are not written, and SVG under such a name would not open.
_OTHER_IMAGES = ("bmp", "eps", "gif", "jpeg", "jpg", "ps", "tif", "tiff", "webp")


@click.command("show")
@source_argument
@click.option("--parse", metavar="TEXT", help="Draw this sentence's frames.")
@click.option("--lattice", metavar="FILE", help="Draw a lattice and its best path.")
@click.option("--automaton", is_flag=True, help="Draw the LALR states.")
@click.option("--words", is_flag=True, help="Draw the minimal automaton over words.")
@click.option("--html", is_flag=True, help="Write one page about the whole network.")
@click.option(
    "--format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="[default: what FILE ends in, else svg]",
)
@click.option(
    "--depth",
    metavar="N",
    type=click.IntRange(0),
    help="Draw what is within N steps of the start.  [default: what stays readable]",
)
@click.option(
    "--edges",
    metavar="N",
    type=click.IntRange(0),
    default=60,
    help="Draw about N of a lattice's cheapest edges.  [default: 60]",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    type=click.Path(path_type=Path, dir_okay=False, readable=False),
    help="Write here, not to standard output.",
)
@goal_option
def command(source: Path, output: Path | None, goal: Goal, **options: Any) -> None:
    """Draw the network, a parse, a lattice or an automaton."""
    chosen = [name for name in _SUBJECTS if options[name] not in (None, False)]
    if len(chosen) > 1:
        raise click.UsageError(f"choose one of --{chosen[0]} and --{chosen[1]}")
    kind = _format(output, chosen, options["format"])
    with compiling(source, goal) as compilation:
        if kind == "html":
            network, goals, words = _network(compilation)
            content = network_page(
                network, goals, words, compilation.language, compilation.tables
            ).encode()
        else:
            picture = _picture(compilation, options)
            compilation.progress("laying out the picture")
            content = picture.drawn(kind, str(source))
    if output is None or output == Path("-"):
        sys.stdout.buffer.write(content)
        return
    read = [source, *compilation.report.sources, Path(options["lattice"] or source)]
    refuse_to_overwrite([output], read)
    write_files({output: content})


def _format(output: Path | None, chosen: list[str], given: str | None) -> str:
    suffix = output.suffix.lower()[1:] if output else ""
    if chosen == ["html"] and suffix in (*FORMATS, *_OTHER_IMAGES):
        raise click.UsageError(f"--html writes a page, not a .{suffix} file")
    if chosen == ["html"] or (suffix in ("html", "htm") and not chosen):
        return "html"
    if not given and suffix in _OTHER_IMAGES:
        raise click.UsageError(f"show writes no .{suffix}; take .svg, .png or .pdf")
    kind = given or {"gv": "dot"}.get(suffix, suffix)
    if kind in ("png", "pdf") and output in (None, Path("-")) and sys.stdout.isatty():
        raise click.UsageError(f"{kind.upper()} is binary; name a file with -o")
    return kind if kind in FORMATS else "svg"


def _network(compilation: Compilation) -> tuple[Network, list[str], RoleWords]:
    path = Path(compilation.source)
    if path.suffix.lower() != ".ern":
        return as_network(compilation.grammar), [compilation.grammar.start], {}
    network = read_network(path, compilation.report)
    extraction = Extraction(network, compilation.goals, compilation.report)
    return (
        network,
        [goal.text for goal in extraction.goals],
        extraction.admitted_words(),
    )


def _picture(compilation: Compilation, options: dict[str, Any]) -> Picture:
    depth = options["depth"]
    if options["automaton"]:
        return pictures.lalr_picture(compilation.automaton, depth)
    if options["words"]:
        return pictures.word_picture(minimal_automaton(compilation.language), depth)
    if options["parse"] is None and options["lattice"] is None:
        network, goals, _ = _network(compilation)
        return pictures.network_picture(network, goals, depth)
    parser = make_parser(cached_tables(compilation))
    if options["lattice"] is None:
        return _parse_picture(parser, options["parse"])
    lattice = parser.read_lattices(options["lattice"])[0]
    best = next(iter(parser.parse_lattice(lattice)), None)
    return pictures.lattice_picture(lattice, best, options["edges"])


def _parse_picture(parser: Parser, text: str) -> Picture:
    try:
        frame = parser.parse(text)
    except ParseError as error:
        click.echo(explain_rejection(parser, text, error), err=True)
        raise SystemExit(REJECTED) from None
    return pictures.frame_picture(frame, list(frame._words))
