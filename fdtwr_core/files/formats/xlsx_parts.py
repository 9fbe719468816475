"""Finds the parts of an Excel workbook as ECMA-376, part 2, says: through its relationships, in any letter case."""

import io
import posixpath
import zipfile
from functools import cached_property
from typing import Any, NamedTuple
from urllib.parse import unquote

from defusedxml.ElementTree import fromstring, iterparse


class Relationship(NamedTuple):
    kind: str  # such as "worksheet"
    part: str


class Package(zipfile.ZipFile):
    """openpyxl looks for some parts under their usual names; `aliases` lead it to the real ones."""

    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self.aliases: dict[str, str] = {}

    @cached_property
    def _parts(self) -> dict[str, zipfile.ZipInfo]:
        return {_spelling(each.filename): each for each in self.infolist()}

    def __contains__(self, name: str) -> bool:
        return _spelling(self.aliases.get(name, name)) in self._parts

    def getinfo(self, name: str) -> zipfile.ZipInfo:
        return self._parts[_spelling(self.aliases.get(name, name))]

    def relationships(self, part: str = "") -> list[Relationship]:
        """Those of a part, or of the whole package."""
        folder, name = posixpath.split(part)
        return [
            Relationship(each.get("Type", "").rpartition("/")[2], _spelling(posixpath.join(folder, each.get("Target"))))
            for each in fromstring(self.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        ]

    @cached_property
    def workbook(self) -> str:
        return dict(self.relationships())["officeDocument"]


def opened(package: Package, *, values: bool) -> Any:
    """openpyxl's reader, with the cells' `values` or else their formulas."""
    from openpyxl.cell.text import Text  # it takes a while, and most tables are text
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.xml.constants import ARC_STYLE

    parts = dict(package.relationships(package.workbook))
    package.aliases = {ARC_STYLE: parts.get("styles", ARC_STYLE)}

    class Reader(ExcelReader):
        def read_strings(self) -> None:
            """openpyxl's own drops the escape of an underscore, and so turns text into escapes."""
            part = parts.get("sharedStrings", "xl/sharedStrings.xml")
            for _, node in iterparse(package.open(part)) if part in package else ():
                if node.tag.endswith("}si"):
                    self.shared_strings.append(Text.from_tree(node).content)
                    node.clear()

    reader = Reader(package.fp, read_only=True, data_only=values, keep_links=False)
    reader.archive = reader.valid_files = package
    reader.read()
    return reader


def _spelling(name: str) -> str:
    return posixpath.normpath(unquote(name).replace("\\", "/").lower()).lstrip("/")
