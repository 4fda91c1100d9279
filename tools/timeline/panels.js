// The panels under the lanes. The program's words reach the page only through textContent, so they stay text.
"use strict";

const MOST_ROWS = 200;
const MOST_NAMES = 12;
const SOURCE_WINDOW = 400;
const MOST_OUTPUT_PIECES = 300;

function element(id) {
  return document.getElementById(id);
}

function append(parent, tag, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }));
}

function threadNames(indexes) {
  const more = indexes.length > MOST_NAMES ? ` and ${indexes.length - MOST_NAMES} more` : "";
  return indexes.slice(0, MOST_NAMES).map((index) => threads[index].name).join(", ") + more;
}

function showHeader() {
  document.title = `${trace.program}: ${trace.verdict} - Latchkey`;
  element("verdict").textContent = trace.verdict;
  element("verdict").classList.toggle("failed", trace.verdict !== "ok");
  element("headline").textContent = trace.headline;
  element("program").textContent = trace.program;
  element("report").textContent = trace.report;
  element("command").textContent = trace.command;
  element("failure").hidden = trace.failures.length === 0;
  element("axis").hidden = !trace.timed;
  element("output-title").hidden = element("output").hidden = outputs.length === 0;
  if (trace.dropped) {
    showNotice(`${trace.dropped.toLocaleString("en")} events were dropped because the trace was full. `
      + "A dashed line marks the gap; --events N keeps more.");
  }
}

function showNotice(text) {
  Object.assign(element("notice"), { textContent: text, hidden: false });
}

function showEvent(index) {
  const event = events[index];
  element("slider").value = index;
  element("count").textContent = `${(index + 1).toLocaleString("en")} of ${events.length.toLocaleString("en")}`;
  element("who").textContent = threads[event.thread].name;
  element("what").textContent = trace.texts[event.text];
  const effect = trace.texts[event.effect];
  element("effect").textContent = trace.texts[event.text].endsWith(effect) ? "" : effect;
  const details = [placeText(event.place), `CPU ${event.cpu}`, trace.timed || event.time >= 1e6 ? timeText(event.time) : ""];
  element("when").textContent = details.filter(Boolean).join(" \u00b7 ");
}

// An event with no line of its own, such as a switch, shows the thread's latest line.
function placeOf(index) {
  const own = threads[events[index].thread].events;
  const at = lastAtMost(own, index, (event) => event);
  const event = own.slice(Math.max(0, at - 20), at + 1).reverse().find((other) => events[other].place >= 0);
  return event === undefined ? undefined : places[events[event].place];
}

const shownSource = { key: "", first: 0 };

function showSource(index) {
  const place = placeOf(index);
  const panel = element("source");
  panel.querySelector(".current")?.classList.remove("current");
  element("file").textContent = place ? `${trace.sources[place.source].name}:${place.line}` : "";
  const source = place ? place.source : 0;
  if (!trace.sources[source] || (!place && shownSource.key)) return;
  const page = Math.floor((place ? place.line : 0) / SOURCE_WINDOW);
  if (shownSource.key !== `${source} ${page}`) {
    shownSource.key = `${source} ${page}`;
    shownSource.first = Math.max(0, page - 1) * SOURCE_WINDOW;
    const failed = trace.failures.map(placeOf).filter((other) => other?.source === source).map(({ line }) => line);
    panel.replaceChildren();
    trace.sources[source].lines.slice(shownSource.first, (page + 2) * SOURCE_WINDOW).forEach((text, offset) => {
      const row = append(panel, "div", text);
      row.dataset.line = shownSource.first + offset + 1;
      row.classList.toggle("failed", failed.includes(shownSource.first + offset + 1));
    });
  }
  const row = place && panel.children[place.line - 1 - shownSource.first];
  if (!row) return;
  row.classList.add("current");
  const offset = row.offsetTop - panel.scrollTop;
  if (offset < row.offsetHeight || offset > panel.clientHeight - 3 * row.offsetHeight) {
    panel.scrollTop = row.offsetTop - panel.clientHeight / 2;
  }
}

// Rows are {name, current, describe}; only those that are shown are described.
function fillTable(table, rows) {
  const shown = rows.slice(0, MOST_ROWS);
  const current = rows.find((row) => row.current);
  if (current && rows.indexOf(current) >= MOST_NAMES) {
    shown.splice(Math.min(rows.indexOf(current), MOST_ROWS - 1), 1);
    shown.unshift(current);
  }
  table.replaceChildren();
  for (const row of shown) {
    const line = append(table, "tr");
    line.classList.toggle("current", row.current);
    append(line, "td", row.name);
    append(line, "td", row.describe());
  }
  if (rows.length > shown.length) append(append(table, "tr"), "td", `and ${rows.length - shown.length} more`);
}

function describeObject(object, entry, queue) {
  const parts = [];
  if (entry.holders.length) parts.push(`held by ${threadNames(entry.holders)}`);
  if (entry.value) parts.push(object.kind === "variable" ? `= ${entry.value}` : entry.value);
  if (!parts.length && object.kind === "lock") parts.push("free");
  if (queue) parts.push(`queue: ${threadNames(queue)}`);
  return parts.join("\n") || (object.kind === "variable" ? "" : "nobody waits");
}

function showObjects(index) {
  const queues = queuesAfter(index);
  const rows = [];
  objects.forEach((object, number) => {
    const entry = object.kind !== "thread" && objectAfter(object, index);
    if (!entry) return;
    rows.push({
      name: object.name,
      isVariable: object.kind === "variable",
      current: number === events[index].object,
      describe: () => describeObject(object, entry, queues.get(number)),
    });
  });
  fillTable(element("objects"), rows.sort((a, b) => a.isVariable - b.isVariable));
}

function describeThread(state) {
  if (state.state === "running") return `\u25a0 running on CPU ${state.cpu}`;
  if (state.state === "blocked") return `\u2505 ${waitText(state)}`;
  return { ready: "\u25a8 ready", done: "finished", unknown: "unknown: events were dropped" }[state.state];
}

function showThreads(index) {
  fillTable(element("threads"), threads.flatMap((thread, number) => {
    const state = stateAfter(thread, index);
    const current = number === events[index].thread;
    return state ? [{ name: thread.name, current, describe: () => describeThread(state) }] : [];
  }));
}

function showOutput(index) {
  const end = lastAtMost(outputs, index, (piece) => piece.event) + 1;
  const start = Math.max(0, end - MOST_OUTPUT_PIECES);
  const text = outputs.slice(start, end).map((piece) => piece.text).join("");
  element("output").textContent = (start ? "\u2026" : "") + text;
  element("output").scrollTop = element("output").scrollHeight;
}

function showPanels(index) {
  showEvent(index);
  showSource(index);
  showObjects(index);
  showThreads(index);
  showOutput(index);
}
