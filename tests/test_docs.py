"""The docs say what the code does. `python -m tests.test_docs` rewrites the parameter reference."""

import re

import pytest
import yaml

import fdtwr_core
from fdtwr_core import __version__
from fdtwr_core.inputs.parameters import LINKS, NODES, TABLE, Choice, leaf_keys
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.lessons import load_lessons
from fdtwr_core.lessons.quantities import QUANTITIES
from fdtwr_core.lessons.steps import FIGURES
from layouts.base.view_keys import view_keys
from tests.harness import ROOT
from tests.panels import catalogue

INTRODUCTION = """# Parameters

The same keys serve links, JSON files, table headers, `--set` and Python. A scenario is a `preset`
plus the keys that differ from it.

A key marked *node* sets A, R and B. With `a`, `r` or `b` before its unit it sets one of them, and
that wins whatever the order: `max_power_b_dbm`, `pa_efficiency_a`. A key marked *link* \
takes `ar`, `rb`
or `ab` in the same way. A node's idle power may not exceed its base power; an array or a sweep that
crosses that line leaves a gap there.

`distance_m` sets `distance_ar_m` and `distance_rb_m` together, and a hop's own key wins over it.
Only a table does not read it: there such a column may as well be from A to B, and passes through.
"""


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def table(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def parameter_reference():
    def described(row):
        scope = {(): "", LINKS: " (*link*)", NODES: " (*node*)"}[row.parts]
        if isinstance(row, Choice):
            return [f"`{row.key}`{scope}", "", f"{row.label}. {row.help}", row.accepts]
        return [
            f"`{row.key}`{scope}",
            row.symbol,
            f"{row.label}. {row.help}",
            row.accepts.removeprefix("a number from "),
        ]

    def value(preset, key):
        texts = [
            f"{v:g}" if isinstance(v, float) else v
            for v in (preset.values[leaf] for leaf in leaf_keys(key))
        ]
        return texts[0] if len(set(texts)) == 1 else ", ".join(texts)

    values = [
        [f"`{row.key}`", *(value(preset, row.key) for preset in PRESETS.values())] for row in TABLE
    ]
    return "\n".join(
        [
            INTRODUCTION,
            table(["Key", "Symbol", "Meaning", "Accepted"], map(described, TABLE)),
            "## Presets\n\nThe default is `paper`. "
            "Three values stand for A, R and B, or for A–R, R–B and A–B.\n",
            table(
                ["Preset", "What it is"], ([f"`{id}`", each.note] for id, each in PRESETS.items())
            ),
            table(["Key", *(f"`{id}`" for id in PRESETS)], values),
            *(
                f"### What `{id}` assumes\n\n" + "".join(f"- {line}\n" for line in each.assumptions)
                for id, each in PRESETS.items()
                if each.assumptions
            ),
        ]
    )


def test_the_parameter_reference_is_current():
    assert read("docs/parameters.md") == parameter_reference()


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("settings", re.findall(r'_read\("(\w+)"', read("fdtwr_core/server/settings.py"))),
        ("python", fdtwr_core.__all__),
        ("files", view_keys(catalogue())),
        ("lessons", [*QUANTITIES, *FIGURES]),
    ],
)
def test_reference_pages_name_everything(page, names):
    assert len(names) > 5
    assert [name for name in names if f"`{name}" not in read(f"docs/{page}.md")] == []


@pytest.mark.parametrize("page", ["lessons", "homework"])
def test_the_example_lesson_loads(tmp_path, page):
    (tmp_path / "example.toml").write_text(
        re.search(r"```toml\n(.*?)```", read(f"docs/{page}.md"), re.DOTALL)[1]
    )
    lessons, problems = load_lessons(tmp_path)
    assert (list(lessons), problems) == (["example"], [])


def test_links_lead_somewhere():
    for page in (*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_version_moves_with_the_changelog():
    assert re.search(r"^## (.+)", read("CHANGELOG.md"), re.MULTILINE)[1] == __version__
    assert yaml.safe_load(read("CITATION.cff"))["version"] == __version__
    assert f'image.version="{__version__}"' in read("Dockerfile")


if __name__ == "__main__":
    (ROOT / "docs" / "parameters.md").write_text(parameter_reference(), encoding="utf-8")
