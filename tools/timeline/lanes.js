// Draws a lane for each thread. The work of a frame is bounded by the pixels on screen, not by the number of events.
"use strict";

const MOST_HOLD_ROWS = 4;
const MOST_ARROWS = 150;

// What is on screen: `start` and `span` count events, or nanoseconds when `byTime` is set.
const view = { start: 0, span: 1, byTime: false, cursor: 0, left: 0, width: 1, ruler: 0, bar: 0, holdRow: 0, tops: [] };

function axisLength() {
  return view.byTime ? Math.max(1, events[events.length - 1].time * 1.01) : events.length + 0.6;
}

// Counted in events, each event fills a cell and takes effect at the cell's end. In time it is an instant.
function tickPosition(tick) {
  if (!view.byTime) return (tick + 1) >> 1;
  return tick >> 1 < events.length ? events[tick >> 1].time : axisLength();
}

function toPixel(position) {
  return view.left + (position - view.start) * view.width / view.span;
}

function toPosition(pixel) {
  return view.start + (pixel - view.left) * view.span / view.width;
}

// Clamped, because a canvas is slow to dash a line that runs far outside it.
function tickPixel(tick) {
  return Math.max(view.left - 20, Math.min(view.left + view.width + 20, toPixel(tickPosition(tick))));
}

function eventAt(position) {
  const index = view.byTime ? lastAtMost(events, position, (event) => event.time) : Math.floor(position);
  return Math.max(0, Math.min(events.length - 1, index));
}

// Packs a thread's locks into rows in which no two overlap.
function holdRows(thread) {
  const rows = [];
  for (const hold of thread.holds) {
    const row = rows.find((other) => other[other.length - 1].end <= hold.begin);
    if (row) row.push(hold);
    else if (rows.length < MOST_HOLD_ROWS) rows.push([hold]);
  }
  return rows;
}

function layOutLanes(pen, width) {
  const { rem } = theme;
  const crowded = threads.length * 4.4 * rem > 0.52 * window.innerHeight;
  setFont(pen, 0.95, 700, theme.mono);
  const longest = threads.reduce((most, thread) => Math.max(most, pen.measureText(thread.name).width), 0);
  view.left = Math.min(longest + 1.6 * rem, width / 4);
  view.width = Math.max(1, width - view.left - 0.5 * rem);
  view.ruler = 1.6 * rem;
  view.bar = (crowded ? 1.3 : 2.2) * rem;
  view.holdRow = 1.05 * rem;
  view.gap = (crowded ? 0.2 : 0.45) * rem;
  view.tops = [view.ruler];
  for (const thread of threads) {
    thread.rows = thread.rows || holdRows(thread);
    view.tops.push(view.tops[view.tops.length - 1] + view.bar + 2 * view.gap + thread.rows.length * view.holdRow);
  }
}

function barMiddle(thread) {
  return view.tops[thread] + view.gap + view.bar / 2;
}

// Visits the items that are on screen, and of those that begin within `grain` pixels of each other, only the last.
function eachVisible(items, tickOf, grain, visit) {
  const position = (item) => tickPosition(tickOf(item));
  let index = Math.max(0, lastAtMost(items, view.start, position));
  while (index < items.length && position(items[index]) <= view.start + view.span) {
    const next = Math.max(index + 1, lastAtMost(items, toPosition(tickPixel(tickOf(items[index])) + grain), position));
    visit(items[index], index, next);
    index = next;
  }
}

// For each state of a thread, how long the thread had run before it.
function runningTotals(thread) {
  const key = view.byTime ? "timeTotals" : "eventTotals";
  if (!thread[key]) {
    let total = 0;
    thread[key] = thread.states.map((state, index) => {
      const before = thread.states[index - 1];
      if (before && before.state === "running") total += tickPosition(state.tick) - tickPosition(before.tick);
      return total;
    });
  }
  return thread[key];
}

function drawStates(pen, thread, y) {
  const { states } = thread;
  setFont(pen, 0.85);
  eachVisible(states, (state) => state.tick, 2, (state, index, next) => {
    const x = tickPixel(state.tick);
    const end = next < states.length ? tickPixel(states[next].tick) : view.left + view.width;
    if (next > index + 1) {
      // Too many to tell apart: the height gives the share of this stretch in which the thread ran.
      const totals = runningTotals(thread);
      const length = tickPosition(states[next].tick) - tickPosition(state.tick);
      const share = length ? (totals[next] - totals[index]) / length : 0;
      markRunning(pen, x, y, Math.max(1, end - x), Math.max(2, share * view.bar));
    } else if (state.state === "running") {
      markRunning(pen, x, y, Math.max(1, end - x), view.bar);
    } else if (state.state === "ready") {
      markReady(pen, x, y, end - x, 1.3 * theme.rem);
    } else if (state.state === "blocked") {
      markBlocked(pen, x, y, end - x);
      const from = Math.max(x, view.left) + theme.rem;
      const width = end - from > 3 * theme.rem ? pen.measureText(waitText(state)).width + 10 : Infinity;
      if (width < end - from) {
        box(pen, theme.paper, from, y - 3, width, 6);
        label(pen, theme.soft, waitText(state), from + 5, y, width);
      }
    }
  });
}

function drawCpus(pen, thread, y) {
  setFont(pen, 0.75, 700);
  eachVisible(thread.states, (state) => state.tick, 12, (state, index) => {
    if (state.state !== "running") return;
    const x = Math.max(view.left, tickPixel(state.tick));
    const next = thread.states[index + 1];
    const room = (next ? tickPixel(next.tick) : view.left + view.width) - x;
    const text = room > 3.5 * theme.rem ? `CPU ${state.cpu}` : `${state.cpu}`;
    if (room > theme.rem) label(pen, theme.paper, text, x + 3, y, Infinity);
  });
}

function drawEvents(pen, thread, y) {
  const cell = view.width / view.span;
  if (view.byTime || cell < 6) return false;
  eachVisible(thread.events, (event) => 2 * event, 0, (event) => {
    const x = toPixel(event);
    box(pen, trace.failures.includes(event) ? theme.failure : theme.running, x, y - view.bar / 2, cell, view.bar);
    box(pen, theme.paper, x + cell - 1, y - view.bar / 2, 1, view.bar);
    const text = trace.texts[events[event].text];
    const [verb, ...rest] = text.split(" ");
    const isTall = rest.length && view.bar > 2 * theme.rem;
    const lines = isTall ? [verb, rest.join(" ")] : [cell > 6 * theme.rem ? text : verb];
    lines.forEach((line, index) => {
      setFont(pen, index ? 0.75 : 0.85);
      label(pen, theme.paper, line, x + 3, y + (index - (lines.length - 1) / 2) * theme.rem, cell - 5);
    });
  });
  return cell > 2 * theme.rem;
}

function drawHolds(pen, thread, top) {
  setFont(pen, 0.75, 400, theme.mono);
  thread.rows.forEach((row, level) => eachVisible(row, (hold) => hold.begin, 2, (hold, index, next) => {
    const x = tickPixel(hold.begin);
    const end = tickPixel(row[next - 1].end);
    const y = top + level * view.holdRow + 2;
    markHeld(pen, x, y, Math.max(1, end - x), view.holdRow - 2);
    const from = Math.max(x, view.left) + 5;
    const text = objects[hold.object].name + (hold.shared ? " (shared)" : "");
    label(pen, theme.ink, text, from, y + view.holdRow / 2 - 1.5, end - from - 3);
  }));
}

function drawLane(pen, index) {
  const thread = threads[index];
  const y = barMiddle(index);
  drawStates(pen, thread, y);
  const labelled = drawEvents(pen, thread, y);
  if (trace.cpus > 1 && !labelled) drawCpus(pen, thread, y);
  drawHolds(pen, thread, y + view.bar / 2);
}

// Marks are left out where they would be a smear; zooming in brings them back.
function visibleMarks(items, eventOf, most) {
  const from = lastAtMost(items, eventAt(view.start) - 2, eventOf) + 1;
  const to = lastAtMost(items, eventAt(view.start + view.span), eventOf) + 1;
  return to - from <= most ? items.slice(from, to) : [];
}

function drawMarks(pen, firstLane, lastLane) {
  let previous = -Infinity;
  for (const wake of visibleMarks(wakes, (item) => item.event, MOST_ARROWS)) {
    const edge = Math.sign(wake.woken - wake.waker) * view.bar / 2;
    const x = toPixel(tickPosition(2 * wake.event + 1));
    if (x > previous && x < previous + 8) continue;
    previous = x;
    const lean = view.byTime ? 0 : Math.min(view.width / view.span / 3, theme.rem);
    markWake(pen, x - lean, barMiddle(wake.waker) + edge, x, barMiddle(wake.woken) - edge / 2);
  }
  for (let lane = firstLane; lane <= lastLane; lane++) {
    for (const tick of visibleMarks(threads[lane].preemptions, (item) => item >> 1, view.width / 25)) {
      markPreemption(pen, tickPixel(tick) + 6, barMiddle(lane), 1.5 * theme.rem);
    }
  }
  for (const event of trace.failures) {
    markFailure(pen, tickPixel(2 * event + 1), barMiddle(events[event].thread) - 0.3 * view.bar, 0.65 * theme.rem);
  }
}

function drawRuler(pen, width) {
  box(pen, theme.wash, 0, 0, width, view.ruler);
  setFont(pen, 0.8);
  label(pen, theme.soft, view.byTime ? "time" : "event", 0.7 * theme.rem, view.ruler / 2, Infinity);
  const digits = view.byTime ? 11 : String(events.length).length + 1;
  const least = Math.max(1, view.span * digits * 0.8 * theme.rem / view.width);
  const power = 10 ** Math.floor(Math.log10(least));
  const stride = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const end = Math.min(view.start + view.span + 1, view.byTime ? Infinity : events.length);
  for (let value = Math.ceil(view.start / stride) * stride; value <= end; value += stride) {
    const x = toPixel(view.byTime ? value : value - 1);
    if (x < view.left - 0.5) continue;
    box(pen, theme.soft, x, view.ruler - 6, 1, 6);
    const text = view.byTime ? timeText(value, stride) : value.toLocaleString("en");
    label(pen, theme.soft, text, x + 4, view.ruler / 2, Infinity);
  }
}

function drawLanes(canvas, scrollTop) {
  const pen = penFor(canvas);
  const { clientWidth: width, clientHeight: height } = canvas;
  const laneAt = (y) => Math.max(0, Math.min(threads.length - 1, lastAtMost(view.tops, y, (top) => top)));
  const [first, last] = [laneAt(scrollTop + view.ruler), laneAt(scrollTop + height)];
  const cursorLeft = tickPixel(2 * view.cursor);
  const cursorRight = tickPixel(2 * view.cursor + 1);

  box(pen, theme.cursor, cursorLeft - 2, 0, cursorRight - cursorLeft + 4, height);
  pen.save();
  pen.translate(0, -scrollTop);
  for (let lane = first; lane <= last; lane++) drawLane(pen, lane);
  box(pen, theme.ink, cursorRight - 1, scrollTop, 2, height);
  pen.setLineDash([9, 5]);
  for (const x of trace.gaps.map((event) => tickPixel(2 * event))) {
    stroke(pen, theme.failure, 3, [x, scrollTop], [x, scrollTop + height]);
  }
  pen.setLineDash([]);
  drawMarks(pen, first, last);
  setFont(pen, 0.95, 700, theme.mono);
  for (let lane = first; lane <= last; lane++) {
    const current = lane === events[view.cursor].thread;
    box(pen, current ? theme.cursor : theme.paper, 0, view.tops[lane], view.left, view.tops[lane + 1] - view.tops[lane]);
    box(pen, theme.rule, 0, view.tops[lane + 1] - 1, width, 1);
    label(pen, theme.ink, threads[lane].name, 0.7 * theme.rem, barMiddle(lane), view.left - theme.rem);
  }
  pen.restore();
  drawRuler(pen, width);
}
