// Draws a deadlock as its wait-for graph: an arrow from each thread to the one that holds what it waits for.
"use strict";

const MOST_NODES = 24;
const LETTER_WIDTH = 9;

// Maps each node ("t3" is a thread, "o5" an object) to its arrows when the run ends. An object is a node of its own
// only if no other thread holds it.
function waitForEdges() {
  const last = events.length - 1;
  const edges = new Map();
  for (const [number, queue] of queuesAfter(last)) {
    const object = objects[number];
    const holders = objectAfter(object, last)?.holders || [];
    const toHolders = (text) => holders.map((holder) => ({ to: `t${holder}`, text }));
    for (const waiter of queue) {
      if (holders.length && !holders.includes(waiter)) {
        edges.set(`t${waiter}`, toHolders(object.kind === "thread" ? "join" : shortened(object.name)));
      } else {
        edges.set(`t${waiter}`, [{ to: `o${number}`, text: "waits for" }]);
        edges.set(`o${number}`, toHolders("held by"));
      }
    }
  }
  return edges;
}

function shortened(name) {
  return name.length > 28 ? `${name.slice(0, 20)}\u2026${name.slice(-7)}` : name;
}

// The nodes that can be reached from a node, in the order of a depth-first walk. A node on a cycle reaches itself.
function reachable(edges, from) {
  const seen = new Set();
  const stack = [...edges.get(from) || []];
  while (stack.length) {
    const { to } = stack.pop();
    if (!seen.has(to)) stack.push(...edges.get(to) || []);
    seen.add(to);
  }
  return seen;
}

function shape(parent, tag, attributes, text = "") {
  const child = parent.appendChild(document.createElementNS(element("graph").namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return child;
}

// Clockwise round two rows, or round two columns if there are many: either way neighbours in the order are adjacent.
function placeNodes(order, edges) {
  const nodes = order.map((key) => {
    const text = shortened((key[0] === "t" ? threads : objects)[key.slice(1)].name);
    return { key, text, half: text.length * LETTER_WIDTH / 2 + 12 };
  });
  const longest = Math.max(...order.flatMap((key) => edges.get(key) || []).map(({ text }) => text.length), 4);
  const pitch = 2 * Math.max(...nodes.map((node) => node.half)) + longest * 0.8 * LETTER_WIDTH + 24;
  const side = Math.max(2, Math.ceil(nodes.length / 2));
  nodes.forEach((node, index) => {
    const back = index === nodes.length - 1 ? 0 : 2 * side - 1 - index;
    const [along, across] = index < side ? [index, 0] : [back, 1];
    const [column, row] = side <= 3 ? [along, across] : [1 - across, along];
    Object.assign(node, { x: column * pitch, y: row * 92 });
  });
  return new Map(nodes.map((node) => [node.key, node]));
}

function drawEdge(svg, from, to, text, onCycle) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const border = (node) => Math.min((node.half + 4) / Math.abs(dx), 20 / Math.abs(dy));
  const length = Math.hypot(dx, dy);
  // Two nodes that point at each other get an arrow on each side of the line between them.
  const at = (part, side) => [from.x + part * dx - side * dy / length, from.y + part * dy + side * dx / length];
  const [start, end] = [border(from), 1 - border(to)];
  const neck = end - 13 / length;
  const group = shape(svg, "g", { class: onCycle ? "edge cycle" : "edge" });
  const aside = 20 + Math.abs(dy) / length * text.length * 0.4 * LETTER_WIDTH;
  const [[x1, y1], [x2, y2], [x, y]] = [at(start, -7), at(neck, -7), at((start + end) / 2, -aside)];
  shape(group, "line", { x1, y1, x2, y2 });
  shape(group, "polygon", { points: [at(end, -7), at(neck, 0), at(neck, -14)].join(" ") });
  shape(group, "text", { x, y }, text);
}

function graphEnlarge() {
  element("graph")?.classList.toggle("enlarged");
}

function showGraph() {
  const svg = element("graph");
  const edges = trace.verdict === "deadlock" && events.length ? waitForEdges() : new Map();
  if (!edges.size) {
    svg.remove();
    return;
  }
  const reach = new Map([...edges.keys()].map((node) => [node, reachable(edges, node)]));
  const cyclic = [...edges.keys()].filter((node) => reach.get(node).has(node));
  const all = [...new Set([...cyclic, ...edges.keys()].flatMap((node) => [node, ...reach.get(node)]))];
  // A large graph is easier to read as its cycle alone; the table of threads has those that merely queue behind it.
  const nodes = placeNodes((all.length > 4 && cyclic.length ? all.filter((node) => cyclic.includes(node)) : all)
    .slice(0, MOST_NODES), edges);
  for (const [key, from] of nodes) {
    for (const { to, text } of edges.get(key) || []) {
      if (nodes.has(to)) drawEdge(svg, from, nodes.get(to), text, reach.get(to)?.has(key));
    }
  }
  for (const { key, text, x, y, half } of nodes.values()) {
    const group = shape(svg, "g", { class: key[0] === "t" ? "thread" : "object" });
    shape(group, "rect", { x: x - half, y: y - 16, width: 2 * half, height: 32, rx: key[0] === "t" ? 16 : 2 });
    shape(group, "text", { x, y }, text);
  }
  const { x, y, width, height } = svg.getBBox();
  const margin = Math.max(12, (380 - width) / 2);
  svg.setAttribute("viewBox", `${x - margin} ${y - 10} ${width + 2 * margin} ${height + 20}`);
  const leftOut = all.length - nodes.size;
  element("side-title").textContent = `Wait-for graph${leftOut ? ` (${leftOut} more not drawn)` : ""}`;
  svg.addEventListener("click", graphEnlarge);
  svg.parentNode.append(element("output-title"), element("output")); // The graph gets the panel's whole height.
}
