// Keys, mouse and buttons: what moves the cursor and the view. The page starts here.
"use strict";

const scroller = element("scroller");
let framePending = false;
let panelsShow = -1;

function drawNow() {
  framePending = false;
  drawLanes(element("lanes"), scroller.scrollTop);
  if (panelsShow !== view.cursor) showPanels(view.cursor);
  panelsShow = view.cursor;
}

function redraw() {
  if (!framePending) requestAnimationFrame(drawNow);
  framePending = true;
}

function setView(start, span) {
  view.span = span;
  view.start = Math.max(0, Math.min(axisLength() - span, start));
  redraw();
}

function zoom(factor, around = tickPosition(2 * view.cursor + 1)) {
  const span = Math.min(axisLength(), Math.max(view.byTime ? 1000 : 4, view.span * factor));
  setView(around - (around - view.start) * span / view.span, span);
}

function goTo(index) {
  view.cursor = Math.max(0, Math.min(events.length - 1, index));
  const position = tickPosition(2 * view.cursor);
  const margin = 0.08 * view.span;
  const latest = position - margin;
  const earliest = tickPosition(2 * view.cursor + 1) + margin - view.span;
  setView(Math.min(latest, Math.max(earliest, view.start)), view.span);
  const lane = events[view.cursor].thread;
  const lowest = view.tops[lane + 1] - scroller.clientHeight;
  scroller.scrollTop = Math.min(view.tops[lane] - view.ruler, Math.max(lowest, scroller.scrollTop));
}

// Moves to the next (1) or previous (-1) of a sorted list of events.
function goAlong(list, direction) {
  const at = lastAtMost(list, direction > 0 ? view.cursor : view.cursor - 1, (event) => event);
  goTo(list[direction > 0 ? at + 1 : at] ?? view.cursor);
}

function goToSwitch(direction) {
  let index = view.cursor;
  while (events[index + direction] && events[index].thread === events[view.cursor].thread) index += direction;
  goTo(index);
}

function goToFailure() {
  goTo(trace.failures.find((event) => event > view.cursor) ?? trace.failures[0] ?? view.cursor);
}

function layOut() {
  readTheme();
  layOutLanes(penFor(element("lanes")), scroller.clientWidth);
  const height = Math.ceil(view.tops[threads.length]);
  element("extent").style.height = `${height}px`;
  element("stage").style.height = `${height + 2}px`;
  layOutLanes(penFor(element("lanes")), scroller.clientWidth); // A scroll bar may have taken some of the width.
  drawLegend(element("legend"));
  panelsShow = -1;
  drawNow();
}

const actions = {
  first: () => goTo(0),
  back: () => goTo(view.cursor - 1),
  forward: () => goTo(view.cursor + 1),
  last: () => goTo(events.length - 1),
  failure: goToFailure,
  "zoom-in": () => zoom(0.5),
  "zoom-out": () => zoom(2),
  fit: () => setView(0, axisLength()),
  axis: () => {
    view.byTime = trace.timed && !view.byTime;
    element("axis").setAttribute("aria-pressed", view.byTime);
    actions.fit();
  },
  large: () => {
    element("large").setAttribute("aria-pressed", document.documentElement.classList.toggle("large"));
    layOut();
  },
};

function ownEvents() {
  return threads[events[view.cursor].thread].events;
}

const keys = {
  ArrowLeft: (key) => (key.shiftKey ? goAlong(ownEvents(), -1) : actions.back()),
  ArrowRight: (key) => (key.shiftKey ? goAlong(ownEvents(), 1) : actions.forward()),
  ArrowUp: () => goToSwitch(-1),
  ArrowDown: () => goToSwitch(1),
  // A presenter's remote control sends these two.
  PageUp: actions.back,
  PageDown: actions.forward,
  Home: actions.first,
  End: actions.last,
  f: actions.failure,
  "+": actions["zoom-in"],
  "=": actions["zoom-in"],
  "-": actions["zoom-out"],
  0: actions.fit,
  t: actions.axis,
  l: actions.large,
  g: graphEnlarge,
  Escape: () => element("graph")?.classList.remove("enlarged"),
};

function listenToMouse() {
  let grab = null;
  scroller.addEventListener("pointerdown", (pointer) => {
    if (pointer.button !== 0 || pointer.offsetX >= scroller.clientWidth) return;
    grab = { x: pointer.clientX, start: view.start, moved: false };
    scroller.setPointerCapture(pointer.pointerId);
  });
  scroller.addEventListener("pointermove", (pointer) => {
    if (!grab) return;
    grab.moved = grab.moved || Math.abs(pointer.clientX - grab.x) > 4;
    if (grab.moved) setView(grab.start - (pointer.clientX - grab.x) * view.span / view.width, view.span);
  });
  const positionOf = (pointer) => toPosition(pointer.clientX - scroller.getBoundingClientRect().left);
  scroller.addEventListener("pointerup", (pointer) => {
    if (grab && !grab.moved) view.cursor = eventAt(positionOf(pointer));
    redraw();
  });
  scroller.addEventListener("lostpointercapture", () => { grab = null; });
  scroller.addEventListener("wheel", (wheel) => {
    const sideways = wheel.shiftKey ? wheel.deltaX + wheel.deltaY : wheel.deltaX;
    const scrolls = scroller.scrollHeight > scroller.clientHeight + 1;
    if (wheel.shiftKey || Math.abs(sideways) > Math.abs(wheel.deltaY)) {
      setView(view.start + sideways * view.span / view.width, view.span);
    } else if (wheel.ctrlKey || wheel.metaKey || !scrolls) {
      zoom(Math.exp(wheel.deltaY * (wheel.deltaMode ? 0.06 : 0.003)), positionOf(wheel));
    } else {
      return;
    }
    wheel.preventDefault();
  }, { passive: false });
}

function listen() {
  for (const [id, action] of Object.entries(actions)) element(id).addEventListener("click", action);
  document.addEventListener("keydown", (key) => {
    const action = keys[key.key.length === 1 ? key.key.toLowerCase() : key.key];
    if (!action || key.ctrlKey || key.metaKey || key.altKey) return;
    key.preventDefault();
    action(key);
  });
  element("slider").max = events.length - 1;
  element("slider").addEventListener("input", () => goTo(Number(element("slider").value)));
  scroller.addEventListener("scroll", redraw);
  window.addEventListener("resize", layOut);
  listenToMouse();
}

function start() {
  showHeader();
  showGraph();
  if (!events.length) {
    showNotice("The run recorded no events.");
    return;
  }
  listen();
  view.span = axisLength();
  layOut();
  // A failure opens close enough to read the steps that led to it. An address that ends in #12 opens at event 12.
  if (trace.failures.length) view.span = Math.min(view.span, view.width / (3.6 * theme.rem));
  const asked = /^#\d+$/.test(location.hash) ? Number(location.hash.slice(1)) - 1 : undefined;
  goTo(asked ?? trace.failures[trace.failures.length - 1] ?? 0);
  drawNow();
}

start();
