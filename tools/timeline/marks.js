// The shapes that the lanes are made of, and the legend. Each differs in form as well as in colour.
"use strict";

const theme = { rem: 16 };

function readTheme() {
  const style = getComputedStyle(document.documentElement);
  for (const name of ["ink", "soft", "rule", "paper", "wash", "running", "ready", "blocked", "held", "held-wash",
    "failure", "cursor", "sans", "mono"]) theme[name] = style.getPropertyValue(`--${name}`).trim();
  theme.rem = parseFloat(style.fontSize);
  const tile = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
  const pen = tile.getContext("2d");
  box(pen, "#fff6df", 0, 0, 8, 8);
  for (const shift of [-8, 0, 8]) stroke(pen, theme.ready, 2, [shift - 1, 9], [shift + 9, -1]);
  theme.stripes = pen.createPattern(tile, "repeat");
}

// Gives a canvas one pixel for each of the screen's, clears it, and returns a pen that counts in CSS pixels.
function penFor(canvas) {
  const ratio = window.devicePixelRatio || 1;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * ratio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.textBaseline = "middle";
  return pen;
}

function box(pen, colour, x, y, width, height) {
  pen.fillStyle = colour;
  pen.fillRect(x, y, width, height);
}

function path(pen, points) {
  pen.beginPath();
  points.forEach(([x, y]) => pen.lineTo(x, y));
}

function stroke(pen, colour, width, ...points) {
  path(pen, points);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width }).stroke();
}

function polygon(pen, colour, ...points) {
  path(pen, points);
  pen.fillStyle = colour;
  pen.fill();
}

function setFont(pen, size, weight = 400, family = theme.sans) {
  pen.font = `${weight} ${size * theme.rem}px ${family}`;
}

// Writes as much of the text as fits, or nothing if that would be only a letter or two.
function label(pen, colour, text, x, y, room) {
  if (room < 1.5 * theme.rem) return;
  const tail = /#\d+$/.exec(text)?.[0] ?? ""; // The number is what tells threads apart.
  let shown = text;
  for (let length = text.length - tail.length; pen.measureText(shown).width > room;) {
    length = Math.min(length - 1, Math.floor(length * room / pen.measureText(shown).width));
    if (length < (tail ? 1 : 3)) return;
    shown = `${text.slice(0, length)}\u2026${tail}`;
  }
  pen.fillStyle = colour;
  pen.fillText(shown, x, y);
}

function markRunning(pen, x, y, width, height) {
  box(pen, theme.running, x, y - height / 2, width, height);
}

function markReady(pen, x, y, width, height) {
  box(pen, theme.stripes, x, y - height / 4, width, height / 2);
}

function markBlocked(pen, x, y, width) {
  pen.setLineDash([3, 4]);
  stroke(pen, theme.blocked, 3, [x, y], [x + width, y]);
  pen.setLineDash([]);
}

function markHeld(pen, x, y, width, height) {
  box(pen, theme["held-wash"], x, y, width, height);
  box(pen, theme.held, x, y + height - 2, width, 2);
  if (width > 8) for (const edge of [x, x + width - 2]) box(pen, theme.held, edge, y, 2, height);
}

function markWake(pen, fromX, fromY, toX, toY) {
  const angle = Math.atan2(toY - fromY, toX - fromX);
  const back = (turn, size) => [toX - size * Math.cos(angle + turn), toY - size * Math.sin(angle + turn)];
  const size = 0.7 * theme.rem;
  stroke(pen, theme.paper, 5, [fromX, fromY], back(0, size / 2));
  stroke(pen, theme.ink, 2, [fromX, fromY], back(0, size / 2));
  polygon(pen, theme.ink, [toX, toY], back(0.45, size), back(-0.45, size));
}

// A bolt of lightning.
function markPreemption(pen, x, y, height) {
  const points = [[0.22, -0.65], [-0.3, 0.1], [-0.02, 0.1], [-0.22, 0.65], [0.3, -0.14], [0.02, -0.14], [0.22, -0.65]]
    .map(([across, down]) => [x + across * height, y + down * height]);
  stroke(pen, theme.paper, 4, ...points);
  polygon(pen, theme.ink, ...points);
}

function markFailure(pen, x, y, radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: theme.failure, strokeStyle: theme.paper, lineWidth: 2 }).fill();
  pen.stroke();
  const arm = 0.42 * radius;
  for (const side of [-arm, arm]) stroke(pen, theme.paper, 2.5, [x - arm, y - side], [x + arm, y + side]);
}

function drawLegend(canvas) {
  const pen = penFor(canvas);
  const { rem } = theme;
  const y = 0.9 * rem;
  const entries = [
    ["running", 1.5, (x) => markRunning(pen, x, y, 1.5 * rem, 1.1 * rem)],
    ["ready", 1.5, (x) => markReady(pen, x, y, 1.5 * rem, 1.4 * rem)],
    ["blocked", 1.5, (x) => markBlocked(pen, x, y, 1.5 * rem)],
    ["holds", 1.5, (x) => markHeld(pen, x, y - 0.4 * rem, 1.5 * rem, 0.8 * rem)],
    ["wakes", 1.5, (x) => markWake(pen, x, y, x + 1.5 * rem, y)],
    ["preempted", 0.8, (x) => markPreemption(pen, x + 0.4 * rem, y, 1.1 * rem)],
    ["failure", 1.2, (x) => markFailure(pen, x + 0.6 * rem, y, 0.6 * rem)],
  ];
  setFont(pen, 0.85);
  let x = 0;
  for (const [text, width, draw] of entries) {
    draw(x);
    x += (width + 0.3) * rem;
    label(pen, theme.ink, text, x, y, Infinity);
    x += pen.measureText(text).width + 0.8 * rem;
  }
}
