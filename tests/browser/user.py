"""One person at one browser window."""

import base64
import re
from itertools import count
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from fdtwr_core import solve
from layouts.fragments.cards import written
from tests.browser.pixels import COUNT_HUES
from tests.harness import grab, settle

PAGES = ["/", "/surfaces", "/optimum", "/design", "/radios", "/paper", "/learn"]
# Chromium's own hints on software rendering.
HINTS = re.compile(r"GL Driver Message|willReadFrequently|software WebGL")
ASKING = re.compile("/_dash-update-component")  # for panels


def expected_cards(scenario=None, **changes):
    efficiencies = np.array(
        [[result.ee_mbit_per_j] for result in solve(scenario, **changes).values()]
    )
    return written(efficiencies)[0].ravel().tolist()


class User:
    def __init__(self, context, base):
        self.page, self.base = context.new_page(), base
        self.page.set_default_timeout(30_000)
        self.complaints, self.requests = [], []
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("console", self._hear)
        self.page.on("request", lambda request: self.requests.append(request))

    def _hear(self, message):
        if message.type in ("error", "warning") and not HINTS.search(message.text):
            self.complaints.append(message.text)

    def open(self, address="/"):
        self.page.goto(address if "://" in address else self.base + address)
        return self.settle()

    def back(self):
        self.page.go_back()
        return self.settle()

    def forward(self):
        self.page.go_forward()
        return self.settle()

    def reload(self):
        self.page.reload()
        return self.settle()

    def resize(self, size):
        self.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        return self

    def settle(self):
        settle(self.page)
        return self

    def panel_requests(self):
        return [each for each in self.requests if ASKING.search(each.url)]

    def comes_to_rest(self, quiet_ms=150):
        """Whether the page settles, and then asks for nothing more.

        A hover may yet start one round of prefetches.
        """
        for _ in range(2):
            before = len(self.settle().panel_requests())
            self.page.wait_for_timeout(quiet_ms)
            if len(self.panel_requests()) == before:
                return True
        return False

    def press(self, name, role="button", within="body"):
        self.page.locator(within).get_by_role(
            role, name=name, exact=isinstance(name, str)
        ).first.click()
        return self.settle()

    def type(self, key, text):
        self.page.fill(f"#field-{key}", text)
        return self.key("Enter")

    def type_slowly(self, key, text):
        """Over what the field holds, and without committing it. The page answers each letter."""
        self.page.locator(f"#field-{key}").select_text()
        self.page.focus(f"#field-{key}")
        for letter in text:
            self.page.keyboard.type(letter)
            self.settle()
        return self

    def field(self, key):
        return self.page.input_value(f"#field-{key}")

    def key(self, *names):
        for name in names:
            self.page.keyboard.press(name)
        return self.settle()

    def box(self, selector):
        return self.page.locator(selector).first.bounding_box()

    def middle(self, selector):
        box = self.box(selector)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def out_of_view(self, selector):
        """Those of the elements that are hidden, or not wholly on the screen."""
        return self.page.locator(selector).evaluate_all(
            """(all) => all.filter((each) => {
                const { top, bottom, right, width } = each.getBoundingClientRect();
                return !width || top < -1 || bottom > innerHeight + 1 || right > innerWidth + 1;
            }).map((each) => each.id || each.className)"""
        )

    def choose(self, key, value):
        self.page.locator(f"select[data-key={key}]:visible").select_option(value)
        return self.settle()

    def see(self, id):
        self.page.locator(f"#{id}").evaluate("element => element.scrollIntoView({block: 'center'})")
        return self.settle()

    def see_all(self):
        for top in count(0, 600):  # the page grows as its panels arrive
            if top > self.page.evaluate("document.body.scrollHeight"):
                break
            self.page.evaluate(f"scrollTo(0, {top})")
            self.settle()
        return self

    def text(self, selector):
        return self.page.inner_text(selector).replace("\xa0", " ")

    def cards(self):
        return [self.text(f"#card-{id} .figure strong") for id in ("fd-1ts", "fd-2ts", "hd-2ts")]

    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def plot(self, id, expression):
        """Something of what Plotly drew."""
        return self.page.locator(f"#{id} .plot").evaluate(f"plot => plot.{expression}")

    def traces(self, id):
        found = self.plot(id, "data.map(({name, x, y, z}) => ({name, x, y, z}))")
        return {trace["name"]: trace for trace in found}

    def grab(self, key):
        """Presses a slider's thumb, and gives a function that moves it to a share of the track."""
        move = grab(self.page, key)

        def move_and_look(share):
            move(share)
            self.page.evaluate("new Promise(requestAnimationFrame)")

        return move_and_look

    def drag(self, key, share):
        self.grab(key)(share)
        self.page.mouse.up()
        return self.settle()

    def place(self, id, x, y):
        """Where a point of a flat plot is on the screen."""
        box = self.page.locator(f"#{id} .nsewdrag").first.bounding_box()
        (left, right), (low, high) = (self.plot(id, f"layout.{name}axis.range") for name in "xy")
        return box["x"] + (x - left) / (right - left) * box["width"], box["y"] + (high - y) / (
            high - low
        ) * box["height"]

    def open_menu(self, within):
        """A chart's, where its table and its downloads are.

        A scene, and a chart in a file, have none.
        """
        menus = self.page.locator(within).locator(".menu > summary")
        if menus.count() == 1:
            menus.click()
        return self

    def pick(self, name, within):
        return self.open_menu(within).press(name, within=within)

    def download(self, name, within="body"):
        self.open_menu(within)
        with self.page.expect_download() as started:
            self.page.locator(within).get_by_text(name, exact=True).first.click()
        return Path(started.value.path()).read_bytes()

    def surface_colours(self, id):
        """How many of the three strategies' colours a screenshot of the scene holds."""
        picture = base64.b64encode(self.page.screenshot()).decode()
        return self.page.evaluate(COUNT_HUES, [picture, self.box(f"#{id} .plot")])
