// The Radios page: has a table fitted as it is typed, and puts a fit or a named radio at some nodes.

import { all, around, element, morph, one } from "../base/dom.mjs";
import { go, queryText, refresh, scenarioOf, state, viewOf, watch } from "../base/state.mjs";
import { showChart } from "../charts/schedule.mjs";
import { causeOf, post } from "../server/post.mjs";
import { contentOf, onFile } from "./files.mjs";

/** @typedef {{radio?: string, body?: string | ArrayBuffer}} Source a named radio, or a table */
/** @typedef {Record<string, string>} Datasheet its table, and a value for each option that it sets */
/** @typedef {{status: string, residuals: string, chart: ChartContent, scenario?: Query, datasheet?: Datasheet}} Fit */
/** @typedef {Fit & {read?: string, problem?: string}} Answer the table as it was read comes with a problem too */

const TYPING_MS = 350;
const [text, status, chart] = [one("textarea#datasheet"), one("#fit-status"), one("#radio-fit")];
const [read, options] = [one("#table-read"), all(".sheet-options input")];
/** @type {Source | null} what the editor holds, once the page has been opened */
let source = null;
/** @type {Datasheet | null} the named radio's datasheet that the editor was last filled from */
let example = null;
/** The last of the tasks that are under way. They take turns, so that each builds on the one before. */
let turn = Promise.resolve();
let waiting = 0;
let typing = 0;

export const fitting = () => waiting > 0 || typing > 0;

/** @type {(of: Source, more?: Record<string, string>) => Promise<Answer>} */
async function ask({ radio = "", body = "" }, more = {}) {
  const fields = [...options, ...all("select, input", read)];
  const given = Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  return (await post(`upload/radio?${queryText({ radio, ...given, ...more })}`, body)).json();
}

function inTurn(/** @type {() => Promise<void>} */ task) {
  waiting += 1;
  turn = turn
    .then(task)
    .catch((error) => {
      status.replaceChildren(element("p", causeOf(error), { className: "message" }));
      status.scrollIntoView({ block: "nearest" });
    })
    .then(() => {
      waiting -= 1;
      refresh();
    });
}

/** The chart fades, and nothing can be used, for as long as there is no fit of what the editor holds. */
function stale(/** @type {boolean} */ is) {
  chart.classList.toggle("waiting", is);
  for (const button of all("#use-fit button")) button.disabled = is;
}

function show(/** @type {Source} */ wanted) {
  source = wanted;
  stale(true);
  inTurn(async () => {
    if (source !== wanted) return;
    const answer = await ask(wanted);
    if (source !== wanted) return;
    if (answer.datasheet) {
      example = answer.datasheet;
      Object.assign(text, { value: answer.datasheet.table, placeholder: "" });
      for (const option of options) option.value = answer.datasheet[option.name] ?? "";
    }
    morph(read, answer.read ?? "");
    for (const option of all("option", read)) option.selected = option.defaultSelected;
    if (answer.problem) throw new Error(answer.problem);
    status.innerHTML = answer.status; // escaped by the server, as are the residuals
    one(".data", chart).innerHTML = answer.residuals;
    showChart(chart, answer.chart);
    stale(false);
  });
}

/** Once none of its rows is left, a named radio's figures must not pass for those of the user's own. */
function dropExample() {
  const [, ...rows] = example?.table.trim().split("\n") ?? [];
  if (!example || text.value.split("\n").some((row) => rows.includes(row))) return;
  for (const option of options) if (option.value === String(example[option.name])) option.value = "";
  example = null;
}

function edit(/** @type {Event} */ { target }) {
  const uploaded = source?.body instanceof ArrayBuffer && target !== text;
  const edited = { body: uploaded ? source?.body : text.value };
  if (!uploaded) text.placeholder = "";
  dropExample();
  source = edited;
  stale(true);
  clearTimeout(typing);
  typing = setTimeout(() => {
    typing = 0;
    if (source === edited) show(edited);
    refresh();
  }, TYPING_MS);
  refresh();
}

async function upload(/** @type {File} */ file) {
  inTurn(async () => {
    const body = await contentOf(file, Number(text.dataset.limit)).catch((error) => {
      throw new Error(`${file.name} was not read: ${causeOf(error)}.`);
    });
    Object.assign(text, { value: "", placeholder: `The table is in ${file.name}.` });
    dropExample();
    show({ body });
  });
  refresh();
}

function press(/** @type {MouseEvent} */ event) {
  const button = around(event, "[data-radio]");
  if (!button) return;
  const { radio, nodes } = button.dataset;
  const chosen = radio ? { radio } : source;
  if (chosen && nodes) {
    inTurn(async () => {
      const { scenario, problem } = await ask(chosen, { nodes, scenario: queryText(scenarioOf()) });
      if (problem) throw new Error(problem);
      go(state.page, { ...scenario, ...viewOf() }, { push: true });
    });
  } else {
    show({ radio });
    chart.scrollIntoView({ block: "center" });
  }
  refresh();
}

export function startRadios() {
  for (const field of [text, read, ...options]) field.addEventListener("input", edit);
  onFile(one("input#datasheet-file"), upload);
  document.addEventListener("click", press);
  watch(() => {
    if (state.page === "radios" && !source) show({ radio: text.dataset.example });
  });
}
