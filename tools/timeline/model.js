// The trace, and questions about any moment of it. Each answer is a binary search, so no step costs a whole run.
"use strict";

const trace = JSON.parse(document.getElementById("trace").textContent);

// Rows are arrays, to keep the file small; trace.columns names their fields.
function named(rows, table) {
  const columns = trace.columns[table];
  return rows.map((row) => {
    const record = {};
    columns.forEach((name, index) => { record[name] = row[index]; });
    return record;
  });
}

const events = named(trace.events, "events");
const places = named(trace.places, "places");
const wakes = named(trace.wakes, "wakes");
const outputs = named(trace.output, "output");
const objects = trace.objects.map((object) => ({ ...object, history: named(object.history, "history") }));
const threads = trace.threads.map((thread) => (
  { ...thread, states: named(thread.states, "states"), holds: named(thread.holds, "holds"), events: [] }));
events.forEach((event, index) => threads[event.thread].events.push(index));

// The index of the last item whose key is at most the limit, or -1.
function lastAtMost(items, limit, key) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

// Tick 2n is just before event n, and tick 2n + 1 just after it.
function stateAfter(thread, event) {
  return thread.states[lastAtMost(thread.states, 2 * event + 1, (state) => state.tick)];
}

function objectAfter(object, event) {
  return object.history[lastAtMost(object.history, event, (entry) => entry.event)];
}

// Maps each object that is waited for to its waiters, oldest first.
function queuesAfter(event) {
  const queues = new Map();
  threads
    .map((thread, index) => ({ index, state: stateAfter(thread, event) }))
    .filter(({ state }) => state && state.state === "blocked" && state.object >= 0)
    .sort((a, b) => a.state.tick - b.state.tick)
    .forEach(({ index, state }) => {
      if (!queues.has(state.object)) queues.set(state.object, []);
      queues.get(state.object).push(index);
    });
  return queues;
}

function placeText(index) {
  const place = places[index];
  return place ? `${trace.sources[place.source].name}:${place.line}` : "";
}

function waitText(state) {
  const object = objects[state.object];
  if (!object) return "sleeps";
  return `waits for ${object.name}${object.kind === "thread" ? " to end" : ""}`;
}

function timeText(nanoseconds, precision = 1000) {
  const [size, unit] = nanoseconds >= 1e9 ? [1e9, "s"] : nanoseconds >= 1e6 ? [1e6, "ms"] : [1e3, "\u00b5s"];
  const digits = Math.max(0, Math.ceil(Math.log10(size / precision)));
  return `${(nanoseconds / size).toFixed(digits)} ${unit}`;
}
