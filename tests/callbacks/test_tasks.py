"""A student follows a task's links, types their numbers, and reads the key's answer."""

import html as entities
import re
from urllib.parse import urlencode, urlsplit

import pytest

from callbacks.pages import PAGES, PANELS
from fdtwr_core import InputError, solve
from fdtwr_core.files.links import page_name
from fdtwr_core.lessons.conditions import holds
from fdtwr_core.lessons.homework import drawn_tasks
from fdtwr_core.lessons.places import PARTS, checked_address, places_of
from fdtwr_core.lessons.quantities import QUANTITIES
from fdtwr_core.lessons.steps import read_step
from fdtwr_core.lessons.wording import Directions
from tests.panels import address_of, catalogue, content, html, text, words_of

NUMBER = r"(−?[\d.]+)"
SIZES = {"k": 1e-3, "M": 1, "": 1e-6, "G": 1e3}
SIZES |= {"µs": 1e-3, "ms": 1, "s": 1e3, "ns": 1e-6}


class Student:
    """Reads each quantity from the panels that the step's links open."""

    def __init__(self, step, task):
        self.step, self.task = step, task

    def value(self, quantity):
        variant, self.id, name = self.task.quantities.name(quantity)
        if not self.id:
            return self.task.quantities.value(quantity)
        is_of_mix = self.id not in catalogue().strategies or name == "frames_percent"
        part = "do better" if is_of_mix else PARTS[name][1]
        place = next(
            each
            for each in places_of(self.step)
            if each.variant == variant
            and part in each.parts
            and each.query.get("strategy", self.id) == self.id
        )
        link = urlsplit(place.link("/"))
        assert not place.query.keys() & set(place.own_keys)
        typed = {key: self.task.scenario[key] for key in place.own_keys}
        self.page, self.query = page_name(link.path), f"{link.query}&{urlencode(typed)}"
        assert address_of(self.query, self.page).problems == []
        return self.of_the_mix(name) if is_of_mix else self.of_a_strategy(name)

    def of_the_mix(self, name):
        if name == "frames_percent":
            strategy = catalogue().strategies[self.id].name.lower()
            parts = re.findall(
                rf"In {NUMBER} % of the frames, send.*?using (.*?) ?\.", self.words("mix")
            )
            return sum(float(share) for share, used in parts if used.lower() == strategy)
        lead = {"mix": "", "limit": "no scheme can pass", "half-duplex-limit": "one can pass"}
        words = self.words("mix" if self.id == "mix" else "limit-words")
        return amount(words, rf"{lead[self.id]} {NUMBER} ([kMG]?)bit/J")

    def of_a_strategy(self, name):
        strategy = catalogue().strategies[self.id]
        label = strategy.short_name
        if name == "ee":
            return self.card(strategy)
        if name == "gain_percent":
            return 100 * (
                self.card(strategy) / self.card(catalogue().strategies[strategy.twin]) - 1
            )
        if name == "time_ms":
            return amount(self.summary("slots"), rf"{label}: {NUMBER} (\w+)")
        if name == "max_rate_mbps":
            return amount(self.summary("rate-region"), rf"{label} {NUMBER} ([kMG]?)b")
        if name == "break_even_db":
            return amount(self.summary("break-even"), rf"{label} {NUMBER} dB")
        if name == "bits_per_hz":
            densities = re.search(r" at ([^/]*) bit/s/Hz", self.words("scene"))[1]
            return max(map(float, re.findall(NUMBER, densities)))
        if name.endswith("_ee"):
            return self.rows("naive", label)[0][0 if name == "slowest_ee" else 2]
        if name.endswith("_ms"):
            return self.rows("slots", label)[0][int(name[1]) - 1]
        if name.endswith("_mw"):
            levels_dbm = [row[0] for row in self.rows("powers", f"{label}: {name[2].upper()}")]
            return 10 ** (round(max(levels_dbm), 1) / 10)
        radiated, loss, *others = map(sum, zip(*self.rows("energy", label), strict=True))
        kinds = {"radiated": radiated, "amplifier_loss": loss, "circuits": sum(others)}
        return 100 * kinds[name.removesuffix("_percent")] / sum(kinds.values())

    def words(self, id):
        return entities.unescape(text(self.query, id, self.page))

    def summary(self, id):
        return words_of(str(content(self.query, id, self.page)["summary"]).replace("\xa0", " "))

    def card(self, strategy):
        cards = self.words("cards")
        after_name = re.split(rf"{strategy.name}|{strategy.short_name}", cards, maxsplit=1)[1]
        figure = re.search(rf"[Ii]nfeasible|{NUMBER} [kMG]?bit/J| \d+\.\d+ ", after_name)[0]
        unit = re.search(r"[kMG]?bit/J", cards + " bit/J")[0]
        return amount(f"{figure.strip()} {unit}", rf"{NUMBER} ([kMG]?)bit/J")

    def rows(self, id, label):
        rows = re.findall("<tr>(.*?)</tr>", html(self.query, f"{id}.table", self.page))
        cells = [[*map(words_of, re.findall("<t[dh].*?</t[dh]>", row))] for row in rows]
        return [
            [amount(cell, NUMBER) for cell in row[1:]] for row in cells if row[0].startswith(label)
        ]


def amount(words, pattern):
    """The number in the lessons' unit; 0 where the page has none, as in a lesson's condition."""
    if not (found := re.search(pattern, words)):
        return 0
    size = SIZES[found[2]] if found.lastindex > 1 else 1
    return float(found[1].replace("−", "-")) * size


def step_that_asks(quantity, **more):
    texts = {"setup": "", "question": "", "explanation": "", "figure": "slots"}
    table = texts | {"ask": quantity, "vary": {"distance_ar_m": [30, 60]}} | more
    return read_step(table, None, catalogue())


def assert_readable(step):
    (task,) = drawn_tasks(step, ["a student"])
    student = Student(step, task)
    if task.choices:
        true = [holds(choice["when"], student) for choice in step.table["choices"]]
        assert true == [number == task.answer for number in range(1, len(true) + 1)], task.question
    else:
        assert task.answer != 0
        assert abs(student.value(step.table["ask"]) - task.answer) <= task.tolerance


@pytest.mark.parametrize("id", catalogue().lessons)
def test_every_built_in_task(id):
    for step in catalogue().lessons[id].steps:
        assert_readable(step)


@pytest.mark.parametrize("name", QUANTITIES)
def test_every_quantity_however_tight_the_tolerance(name):
    id = "hd-4ts" if name in ("t3_ms", "t4_ms") else "fd-2ts"
    scenario = {"forward_share": 0.3, "total_rate_mbps": 30}
    assert_readable(step_that_asks(f"{id}.{name}", scenario=scenario, tolerance_percent=0.05))


@pytest.mark.parametrize(
    ("quantity", "more"),
    [
        ("fd-1ts.ee", {"scenario": {"path_loss_model": "umi-los"}}),
        ("mix.ee", {"strategies": "hd-4ts,hd-3ts", "scenario": {"total_rate_mbps": 30}}),
        ("half-duplex-limit.ee", {}),
        ("weak.fd-1ts.ee", {"variants": {"weak": {"cancellation_db": 40}}}),
        ("near.fd-1ts.ee", {"variants": {"near": {"distance_ar_m": 5}}}),
    ],
)
def test_a_task_holds_all_that_decides_its_answer(quantity, more):
    assert_readable(step_that_asks(quantity, **more))


def test_without_a_link_the_text_holds_it_too():
    step = step_that_asks("weak.mix.ee", strategies="hd-2ts", variants={"weak": {"frame_ms": 5}})
    ending = "Strategies: Half duplex. The case “weak” differs in: Frame length: 5 ms."
    assert Directions(step).inputs(step.task).endswith(ending)


def test_directions_use_the_pages_own_titles():
    places = entities.unescape("".join(str(panel.place()) for panel in PANELS.values()))
    titles = {title for _, part in PARTS.values() for title in re.findall("“(.*)”", part)}
    # That one is a box, and no chart.
    assert {title for title in titles if title not in places} == {"Can anything do better?"}


@pytest.mark.parametrize("address", ["https://h.invalid/a/b", "https://h.invalid/a/b/"])
def test_a_link_keeps_the_folder(address):
    (place,) = places_of(step_that_asks("fd-2ts.max_rate_mbps", scenario={"frame_ms": 5}))
    assert place.link(checked_address(address)) == "https://h.invalid/a/b/design/?frame_ms=5"


def test_on_learn_the_answer_follows_the_sliders():
    query = "lesson=your-own-numbers&guess=0&distance_ar_m=35&total_rate_mbps="
    right = solve(distance_ar_m=35, total_rate_mbps=40)["fd-1ts"].ee_mbit_per_j
    step = text(f"{query}40", "lesson", "learn")
    assert "stands 35 m from A" in step and f"The answer is {right:.1f} Mbit/J" in step
    assert "no answer" in text(f"{query}900", "lesson", "learn")


@pytest.mark.parametrize("page", [path for path in PAGES if path])
def test_the_address_of_a_page_is_not_taken_for_the_sites(page):
    with pytest.raises(InputError, match=f"end the address in /{page}/./"):
        checked_address(f"https://h.invalid/{page}/index.html?frame_ms=5")
    assert checked_address(f"https://h.invalid/{page}/./") == f"https://h.invalid/{page}/"
