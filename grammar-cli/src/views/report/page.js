"use strict";
// The grammar's text only ever becomes text nodes, never markup.

const byId = id => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { names, productions, lists, states } = data;

function fill(node, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  for (const child of children.flat(3)) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
// A namespace is taken from an element, so that the page holds no address at all.
const SVG = document.querySelector("svg").namespaceURI;
const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

const stateLink = (state, text = state) => html("a", { href: `#state-${state}` }, text);
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

function item(production, dot) {
  const [rule, ...symbols] = productions[production];
  const words = symbols.map(it => names[it]);
  if (dot !== undefined) words.splice(dot, 0, "•");
  return `${names[rule]} ::= ${words.join(" ") || "ε"}`;
}

/** A state's targets, by symbol. */
function moves(state) {
  const pairs = states[state].moves.flatMap(it => lists[it]);
  return new Map(range(0, pairs.length / 2).map(at => [pairs[2 * at], pairs[2 * at + 1]]));
}

/** The first few of `entries`, and the rest on demand. */
function folded(entries, separator) {
  const joined = some => some.flatMap(it => [it, separator]);
  if (entries.length <= 24) return joined(entries);
  const rest = html("details", {}, html("summary", {}, `${entries.length - 20} more`));
  rest.addEventListener("toggle", () => fill(rest, {}, joined(entries.slice(20))), { once: true });
  return [joined(entries.slice(0, 20)), rest];
}

/** Shows `count` things in `host`, a page at a time. Returns a function that turns to one of them. */
function paged(host, noun, count, size, render) {
  const body = html("div", {});
  const field = html("input", { type: "number", min: 0, max: count - 1, "aria-label": `First ${noun}` });
  let first = -1;
  function turn(to) {
    const start = Math.floor(Math.max(0, Math.min(count - 1, to || 0)) / size) * size;
    field.value = start;
    if (start !== first) body.replaceChildren(render(range(start, Math.min(count, start + size))));
    first = start;
  }
  const button = (text, by) => Object.assign(html("button", {}, text), { onclick: () => turn(first + by) });
  field.onchange = () => turn(field.valueAsNumber);
  const controls = html("div", { class: "controls" }, button("Back", -size), button("Next", size), `from ${noun}`, field, `of ${count}`);
  host.append(...(count > size ? [controls] : []), body);
  turn(0);
  return turn;
}

// Trees

/** Draws the trees whose nodes come each after its children, as `{ text, count }`. A leaf has no count. */
function drawTrees(nodes, marksLast) {
  const ROW = 44, LIMIT = 3000;
  if (nodes.length > LIMIT) return html("p", {}, `A tree of over ${LIMIT} nodes is not drawn.`);
  const open = [], all = [];
  let right = 2;
  for (const { text, count } of nodes) {
    const children = count ? open.splice(-count) : [];
    const node = { text: count === 0 ? `${text} ε` : text, children, isInner: count !== undefined };
    node.width = 8 * [...node.text].length + 12;
    node.height = children.reduce((most, it) => Math.max(most, it.height + 1), 0);
    node.first = children[0]?.first ?? all.length;
    node.left = children[0]?.left ?? right;
    // A parent that is wider than its children moves them to its middle.
    const lack = Math.max(0, node.width + 8 - (right - node.left));
    for (let at = node.first; lack && at < all.length; at++) all[at].x += lack / 2;
    right += lack;
    const middle = children.length ? (children[0].x + children.at(-1).x) / 2 : node.left;
    node.x = Math.max(node.left + node.width / 2, Math.min(middle, right - 8 - node.width / 2));
    open.push(node);
    all.push(node);
  }
  const height = all.reduce((most, it) => Math.max(most, it.height), 0);
  const y = node => 14 + ROW * (height - node.height);
  const lines = all.flatMap(it => it.children.map(child => `M${it.x} ${y(it) + 11}L${child.x} ${y(it) + ROW - 11}V${y(child) - 11}`));
  const boxes = all.map(it => svg("g", { class: marksLast && it === all.at(-1) ? "new" : it.isInner ? "inner" : "leaf" },
    svg("rect", { x: it.x - it.width / 2, y: y(it) - 11, width: it.width, height: 22, rx: it.isInner ? 2 : 11 }),
    svg("text", { x: it.x, y: y(it) + 4 }, it.text)));
  return svg("svg", { width: right, height: ROW * height + 28 }, svg("path", { d: lines.join("") }), boxes);
}

for (const host of document.querySelectorAll("[data-conflict]")) {
  const trees = data.conflicts[host.dataset.conflict];
  host.append(...trees.map(tree => drawTrees(tree.map(([symbol, count]) => ({ text: names[symbol], count })))));
}

// Sets

paged(byId("set-pages"), "rule", data.sets.length, 100, some => html("table", {},
  html("tr", {}, ["Rule", "Nullable", "FIRST", "FOLLOW"].map(it => html("th", {}, it))),
  some.map(at => data.sets[at]).map(it => html("tr", {},
    html("td", {}, names[it.rule]), html("td", {}, it.nullable ? "yes" : ""),
    [it.first, it.follow].map(set => html("td", {}, folded(lists[set].map(it => names[it]), " ")))))));

// States

let predecessors;
function comesFrom(state) {
  if (!predecessors) {
    predecessors = states.map(() => []);
    states.forEach((it, from) => it.moves.forEach(piece => lists[piece].forEach((to, at) => at % 2 && predecessors[to].push(from))));
  }
  return predecessors[state];
}

let cameBy;
/** A shortest string of symbols that leads to `state`. */
function prefix(state) {
  if (!cameBy) {
    // A map visits what is added to it on the way, so this search is breadth first.
    cameBy = new Map(states.flatMap((_, at) => comesFrom(at).length ? [] : [[at, null]]));
    for (const from of cameBy.keys()) {
      for (const [symbol, to] of moves(from)) if (!cameBy.has(to)) cameBy.set(to, { from, symbol });
    }
  }
  const symbols = [];
  for (let step = cameBy.get(state); step; step = cameBy.get(step.from)) symbols.push(step.symbol);
  return symbols.reverse();
}

function card(number) {
  const state = states[number];
  const line = (label, entries, separator = ", ") => entries.length
    ? html("div", {}, `${label} `, html("code", {}, folded(entries, separator))) : [];
  return html("article", { id: `state-${number}` },
    html("h3", { class: state.conflicts.length ? "bad" : "" }, `State ${number}`),
    html("pre", {}, state.kernel.map(it => item(...it)).join("\n")),
    line("After", prefix(number).map(it => names[it]), " "),
    line("Goes on", [...moves(number)].map(([symbol, to]) => stateLink(to, `${names[symbol]} → ${to}`)), "  "),
    state.reductions.map(([production, set]) => line(
      productions[production][0] === data.terminalCount ? "Accepts on" : `Reduces ${item(production)} on`,
      lists[set].map(it => names[it]), " ")),
    line("Conflict on", state.conflicts.map(it => names[it]), " "),
    line("Comes from", comesFrom(number).map(it => stateLink(it)), " "));
}

const turnStates = paged(byId("state-pages"), "state", states.length, 60, some => html("div", { class: "cards" }, some.map(card)));

function followLink() {
  const match = /^#state-(\d+)$/.exec(location.hash);
  if (!match) return;
  turnStates(Number(match[1]));
  for (const it of document.querySelectorAll(".cards .chosen")) it.classList.remove("chosen");
  byId(location.hash.slice(1))?.classList.add("chosen");
  byId(location.hash.slice(1))?.scrollIntoView();
}
addEventListener("hashchange", followLink);

for (const box of document.querySelectorAll("[data-state]")) {
  const edges = document.querySelectorAll(`[data-from="${box.dataset.state}"]`);
  box.onmouseenter = box.onfocus = () => edges.forEach(it => it.classList.add("lit"));
  box.onmouseleave = box.onblur = () => edges.forEach(it => it.classList.remove("lit"));
}

// The table

/** The contents of a state's cells, by symbol. */
function row(number) {
  const cells = new Map(), state = states[number];
  const add = (symbol, entry) => cells.set(symbol, cells.has(symbol) ? [...cells.get(symbol), "/", entry] : [entry]);
  for (const [symbol, to] of moves(number)) add(symbol, stateLink(to, symbol < data.terminalCount ? `s${to}` : to));
  for (const [production, set] of state.reductions) {
    const accepts = productions[production][0] === data.terminalCount;
    for (const symbol of lists[set]) add(symbol, accepts ? "acc" : html("span", { title: item(production) }, `r${production}`));
  }
  for (const [symbol, text] of Object.entries(state.special)) cells.set(Number(symbol), [text]);
  return cells;
}

paged(byId("table-pages"), "state", states.length, data.columns.length > 200 ? 10 : 60, some => {
  const rows = some.map(row);
  const columns = data.columns.filter(symbol => data.columns.length < 60 || rows.some(it => it.has(symbol)));
  return html("div", { class: "scroll" }, html("table", { class: "grid" },
    html("tr", {}, html("th", {}, "state"), columns.map(it => html("th", {}, names[it]))),
    some.map((state, at) => html("tr", {}, html("th", {}, stateLink(state)), columns.map(symbol =>
      html("td", states[state].conflicts.includes(symbol) ? { class: "bad" } : {}, rows[at].get(symbol) ?? []))))));
});

// The parse

function showStep(count) {
  const { tokens, steps, verdict, hasStates } = data.parse;
  count = Math.max(0, Math.min(steps.length, count));
  const stack = [], nodes = [];
  let taken = 0;
  for (const production of steps.slice(0, count)) {
    const [symbol, ...symbols] = production === null ? [tokens[taken][0]] : productions[production];
    nodes.push(production === null ? { text: tokens[taken++][1] } : { text: names[symbol], count: symbols.length });
    stack.length -= symbols.length;
    stack.push({ symbol, state: hasStates ? moves(stack.at(-1)?.state ?? 0).get(symbol) : undefined });
  }
  const next = steps[count];
  const handle = stack.length - (typeof next === "number" ? productions[next].length - 1 : 0);
  const entry = ({ symbol, state }) => [" ", names[symbol], hasStates ? [" ", stateLink(state)] : []];
  const show = (id, ...children) => byId(id).replaceChildren(html("span", {}, children));
  show("stack", hasStates ? stateLink(0) : [], stack.slice(0, handle).flatMap(entry), html("mark", {}, stack.slice(handle).flatMap(entry)));
  show("rest", tokens.slice(taken).map(it => `${it[1]} `), "$");
  show("action", next === undefined ? verdict : next === null ? `shift ${names[tokens[taken][0]]}` : `reduce ${item(next)}`);
  show("step-number", `step ${count} of ${steps.length}`);
  byId("tree").replaceChildren(drawTrees(nodes, true));
  Object.assign(byId("step"), { max: steps.length, value: count });
}

if (data.parse) {
  const now = () => byId("step").valueAsNumber;
  const targets = { first: () => 0, back: () => now() - 1, next: () => now() + 1, last: () => Infinity };
  for (const [id, target] of Object.entries(targets)) byId(id).onclick = () => showStep(target());
  byId("step").oninput = () => showStep(now());
  showStep(Number(/^#step-(\d+)$/.exec(location.hash)?.[1] ?? 0));
}
followLink();
