// Draws a deadlock as its wait-for graph: threads and objects on a ring, in the order in which the arrows lead.
"use strict";

const MOST_NODES = 24;

// Maps each node ("t3" is a thread, "o5" an object) to the nodes that it points at when the run ends.
function waitForEdges() {
  const last = events.length - 1;
  const edges = new Map();
  for (const [number, queue] of queuesAfter(last)) {
    const holders = (objectAfter(objects[number], last)?.holders || []).map((holder) => `t${holder}`);
    const isJoin = objects[number].kind === "thread";
    for (const waiter of queue) edges.set(`t${waiter}`, isJoin ? holders : [`o${number}`]);
    if (!isJoin) edges.set(`o${number}`, holders);
  }
  return edges;
}

// The nodes that can be reached from a node, in the order of a depth-first walk. A node on a cycle reaches itself.
function reachable(edges, from) {
  const seen = new Set();
  const stack = [...edges.get(from) || []];
  while (stack.length) {
    const node = stack.pop();
    if (!seen.has(node)) stack.push(...edges.get(node) || []);
    seen.add(node);
  }
  return seen;
}

function shape(parent, tag, attributes, text = "") {
  const child = parent.appendChild(document.createElementNS(element("graph").namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return child;
}

function placeNodes(order) {
  const nodes = order.map((key) => {
    const { name } = (key[0] === "t" ? threads : objects)[key.slice(1)];
    const text = name.length > 28 ? `${name.slice(0, 27)}\u2026` : name;
    return { key, text, half: text.length * 4.6 + 12 };
  });
  const across = Math.max(120, ...nodes.map((node) => 1.75 * node.half)) * Math.max(1, nodes.length / 6);
  const down = Math.max(85, 21 * nodes.length);
  nodes.forEach((node, index) => {
    const angle = 2 * Math.PI * (index - 0.5) / nodes.length - Math.PI / 2;
    Object.assign(node, { x: across * Math.cos(angle), y: down * Math.sin(angle) });
  });
  return new Map(nodes.map((node) => [node.key, node]));
}

function drawEdge(svg, from, to, onCycle) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const border = (node) => Math.min((node.half + 4) / Math.abs(dx), 20 / Math.abs(dy));
  const length = Math.hypot(dx, dy);
  // Two nodes that point at each other get an arrow on each side of the line between them.
  const at = (part, side) => [from.x + part * dx - side * dy / length, from.y + part * dy + side * dx / length];
  const [start, end] = [border(from), 1 - border(to)];
  const neck = end - 13 / length;
  const waits = from.key[0] === "t";
  const group = shape(svg, "g", { class: `edge ${waits ? "waits" : "held"} ${onCycle ? "cycle" : ""}` });
  const [[x1, y1], [x2, y2], [x, y]] = [at(start, -6), at(neck, -6), at((start + neck) / 2, -16)];
  shape(group, "line", { x1, y1, x2, y2 });
  shape(group, "polygon", { points: [at(end, -6), at(neck, 1), at(neck, -13)].join(" ") });
  shape(group, "text", { x, y }, !waits ? "held by" : to.key[0] === "t" ? "joins" : "waits for");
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
  const nodes = placeNodes((all.length > 8 && cyclic.length ? all.filter((node) => cyclic.includes(node)) : all)
    .slice(0, MOST_NODES));
  for (const [key, from] of nodes) {
    for (const target of edges.get(key) || []) {
      if (target !== key && nodes.has(target)) drawEdge(svg, from, nodes.get(target), reach.get(target)?.has(key));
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
  element("side-title").textContent = `Wait-for graph${leftOut ? ` (${leftOut} more not drawn)` : ""} and report`;
}
