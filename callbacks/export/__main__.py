"""Writes a live page to standard output. fdtwr_core/server/exports.py starts this process."""

import signal
import sys
import traceback
from collections.abc import Iterator

from fdtwr_core import InputError
from fdtwr_core.catalogue import catalogue_from_json
from fdtwr_core.server.exports import FIRST_LINE, PROGRESS_LINE, failure_line
from layouts.documents import live_page
from layouts.documents.dashboard import opened_script

from ..context import Context
from ..pages import PAGES, shared
from .contents import Contents, control_states
from .plan import Sheet, sheets_of


def live_file(sheets: list[Sheet]) -> Iterator[str]:
    """The file, in pieces that end on a line.

    Between the page and its contents, comments say how much is solved.
    """
    address = sheets[0].address
    page, verdict = PAGES[address.page], shared.verdict.build(Context(address))
    opened = opened_script(page.path, address.to_query(), control_states(sheets[0], sheets))
    keys = dict.fromkeys(key for sheet in sheets for key in sheet.sliders)
    in_3d = any("webgl" in panel.reads for panel in page.panels)
    before, after = live_page.document(
        address.catalogue, page, address.scenario.name, [*keys], verdict, opened, in_3d=in_3d
    )
    yield before.removeprefix(FIRST_LINE.decode())  # that has been sent
    contents, told = Contents(sheets), 0
    for share in contents.build():
        percent = int(99 * share)
        if percent > told:
            told = percent
            yield PROGRESS_LINE.format(percent)
    yield live_page.payload(contents.lines()) + after


def main(kind: str, query: str) -> int:
    output = sys.stdout.buffer
    try:
        catalogue = catalogue_from_json(sys.stdin.read())
        sheets = sheets_of(catalogue, kind, query)
        if kind == "lessons":
            for problem in catalogue.lesson_problems:
                print(f"fdtwr: not loaded: {problem}", file=sys.stderr)
        for piece in live_file(sheets):
            output.write(piece.encode())
            output.flush()
    except InputError as error:
        output.write(failure_line(str(error)))
        return 2
    except MemoryError:
        cause = "the export ran out of memory; choose fewer strategies or sliders"
        output.write(failure_line(cause))
        return 1
    except Exception as error:
        traceback.print_exc()
        output.write(failure_line(f"the export met a fault in fdtwr: {error!r}"))
        return 1
    return 0


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for whoever started this to handle
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # it ends quietly if that one has gone
    sys.exit(main(sys.argv[1], sys.argv[2]))
