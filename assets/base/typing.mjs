// A value that is being typed. The page previews it, but it is the user's only once it is committed and the server has
// understood it. Until then, and whenever a value is refused, the last committed scenario holds.
import { change, committedQuery, go, refresh, state, withValue } from "./state.mjs";

/** Previews a field's value. Null is a blank field, which stands for the preset's. @type {(key: string, value: string | null) => void} */
export function preview(key, value) {
  if (state.draft?.key !== key) commitAtOnce();
  const before = committedQuery()[key];
  state.draft = { key, before, value, status: "unchecked", finished: false };
  if (value === null) go(state.page, withValue(state.query, key, before), { continues: true });
  else change({ [key]: value }, { continues: true });
}

/** The user has left the field, or pressed Enter. */
export function commit() {
  if (state.draft?.status === "unchecked") state.draft.finished = true;
  else commitAtOnce();
}

/** For when something else needs the scenario now, and cannot wait for the server's word on the value. */
export function commitAtOnce() {
  const { draft } = state;
  if (draft?.status === "refused") {
    state.draft = null;
    refresh();
  } else if (draft) change({ [draft.key]: draft.value }, { typed: true });
}

/** Whether this key's text has plainly only begun, as "0." or "30:" has. A refusal of it is not worth a message yet. */
export const hasOnlyBegun = (/** @type {string} */ key) =>
  state.draft?.key === key && /^[-+−]?[0.,]*(\s|$)|[:/]$|\de-?$/.test(state.draft.value ?? "");

/** Drops what is being typed, and all that was refused. */
export function withdraw() {
  const query = committedQuery();
  Object.assign(state, { draft: null, refusals: {} });
  go(state.page, query, { continues: true });
}

/** The server has accepted the present query, and read its `numbers` so. */
export function accept(/** @type {Record<string, number>} */ numbers) {
  const { draft } = state;
  const understood = (/** @type {string} */ key) => String(numbers[key] ?? state.query[key]);
  const unread = Object.keys(state.query).filter((key) => key in numbers && Number.isNaN(Number(state.query[key])));
  for (const key of unread) if (key !== draft?.key) state.query = { ...state.query, [key]: understood(key) };
  state.accepted = committedQuery();
  if (draft?.status !== "unchecked") return;
  delete state.refusals[draft.key];
  draft.status = "accepted";
  if (draft.value !== null && draft.key in state.query) draft.value = understood(draft.key);
  if (draft.finished) commitAtOnce();
}

/** Puts the keys at fault back to their last good values. Their fields keep the text, beside the message. */
export function refuse(/** @type {Problem[]} */ problems) {
  const { draft, query } = state;
  const good = draft && query[draft.key] !== draft.before ? committedQuery() : state.accepted;
  const changed = Object.keys({ ...query, ...good }).filter((key) => query[key] !== good[key]);
  const named = changed.filter((key) => problems.some(({ keys }) => keys.includes(key)));
  const atFault = named.length ? named : changed;
  for (const key of atFault.length ? atFault : problems[0].keys) state.refusals[key] = problems;
  if (draft && atFault.includes(draft.key)) state.draft = draft.finished ? null : { ...draft, status: "refused" };
  const mended = atFault.reduce((sofar, key) => withValue(sofar, key, good[key]), query);
  if (atFault.length) go(state.page, mended, { continues: true });
}
