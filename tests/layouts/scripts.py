"""Calls a function of the page's scripts, in Node."""

from tests.harness import through_node

CALL = """
const { json } = await import("node:stream/consumers");
const { module, name, cases, given } = await json(process.stdin);
await import("./tests/scripts/page.mjs");
document.body.insertAdjacentHTML("beforeend", '<div id="scene"></div>');
Object.assign((await import("./assets/base/settings.mjs")).settings, given);
const called = (await import(`./assets/${module}`))[name];
console.log(JSON.stringify(cases.map((each) => called(...each))));
"""


def in_script(module, name, cases, **settings):
    """What a script's function returns for each list of arguments."""
    asked = {"module": module, "name": name, "cases": cases, "given": settings}
    return through_node(["--input-type=module", "-e", CALL], asked)
