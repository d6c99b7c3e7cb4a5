// Steps the typed word through every automaton on the page.
"use strict";

/**
 * @typedef {[name: string, label: ?number, epsilon: number[], moves: [number, number[]][]]} State
 * @typedef {{bytes: boolean, alphabet: (string | number[][])[], tokens: string[], starts: number[], states: State[]}} Machine
 * @typedef {{states: Set<number>, edges: number[][]}} Step
 */

const element = (/** @type {string} */ id) => document.getElementById(id);
const stages = [...document.querySelectorAll(".stage")].map((section) => ({
  section,
  /** @type {?Machine} */
  machine: JSON.parse(section.querySelector("script").textContent),
}));
let position = 0;
let timer = 0;

/** The word's symbols: names, bytes or characters. @param {?Machine} machine @returns {(string | number)[]} */
function inputs(machine) {
  const word = element("word").value;
  if (machine?.alphabet.some((input) => typeof input === "string")) return word.split(/\s+/).filter(Boolean);
  return machine?.bytes ? [...new TextEncoder().encode(word)] : [...word];
}

/** @param {Machine} machine @param {string | number} input @returns {number} */
function symbolOf(machine, input) {
  const code = typeof input === "number" ? input : [...input].length === 1 ? input.codePointAt(0) : -1;
  return machine.alphabet.findIndex((known) =>
    typeof known === "string" ? known === input : known.some(([low, high]) => low <= code && code <= high));
}

/** Adds the ε-moves that follow a step. @param {Machine} machine @param {Step} step @returns {Step} */
function close(machine, step) {
  for (const from of step.states) {
    for (const to of machine.states[from][2]) {
      step.states.add(to);
      step.edges.push([from, to]);
    }
  }
  return step;
}

/** @param {Machine} machine @param {(string | number)[]} word @returns {Step} */
function run(machine, word) {
  let step = close(machine, { states: new Set(machine.starts), edges: [] });
  for (const input of word) {
    const symbol = symbolOf(machine, input);
    const edges = [...step.states].flatMap((from) =>
      machine.states[from][3].filter(([, symbols]) => symbols.includes(symbol)).map(([to]) => [from, to]));
    step = close(machine, { states: new Set(edges.map(([, to]) => to)), edges });
  }
  return step;
}

/** @param {Element} section @param {Step} step */
function highlight(section, step) {
  const nodes = [...section.querySelectorAll(".state")];
  const drawn = new Set(nodes.map((node) => Number(node.dataset.state)));
  const shown = (/** @type {number} */ state) => (drawn.has(state) ? state : -1);
  const states = new Set([...step.states].map(shown));
  const edges = new Set(step.edges.map((ends) => ends.map(shown).join()));
  for (const node of nodes) node.classList.toggle("on", states.has(Number(node.dataset.state)));
  for (const edge of section.querySelectorAll(".edge")) {
    edge.classList.toggle("on", edges.has(`${edge.dataset.from},${edge.dataset.to}`));
  }
  section.querySelectorAll("tr").forEach((row, at) => row.classList.toggle("on", step.states.has(at - 1)));

  // Only the picture scrolls, so that the page stays where the reader put it.
  const picture = section.querySelector(".picture");
  const frame = picture.getBoundingClientRect();
  const boxes = [...picture.querySelectorAll(".state.on")].map((node) => node.getBoundingClientRect());
  const inView = (/** @type {DOMRect} */ box) =>
    box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
  if (boxes.length > 0 && !boxes.some(inView)) {
    picture.scrollBy(boxes[0].left - frame.left - frame.width / 3, boxes[0].top - frame.top - frame.height / 2);
  }
}

/** @param {Element} status @param {Machine} machine @param {Step} step @param {boolean} atEnd */
function describe(status, machine, step, atEnd) {
  const states = [...step.states].sort((a, b) => a - b).map((state) => machine.states[state]);
  const names = states.slice(0, 40).map(([name]) => name).join(",") + (states.length > 40 ? ",…" : "");
  status.textContent = states.length === 0 ? "no move" : `in ${states.length === 1 ? names : `{${names}}`}`;
  if (!atEnd && states.length > 0) return;
  const label = states.reduce((least, state) => Math.min(least, state[1] ?? Infinity), Infinity);
  const token = machine.tokens[label];
  const verdict = document.createElement("strong");
  verdict.className = label === Infinity ? "rejected" : "accepted";
  verdict.textContent = !token ? verdict.className
    : token.endsWith("?") ? `${token.slice(0, -1)}, if the text around it allows` : `accepted as ${token}`;
  status.append(": ", verdict);
}

/** Shows the automata after `wanted` symbols. @param {number} wanted */
function show(wanted) {
  const word = inputs(stages.find((stage) => stage.machine)?.machine);
  position = Math.max(0, Math.min(wanted, word.length));
  element("tape").replaceChildren(...word.map((input, at) => {
    const cell = document.createElement("span");
    const isPrintable = input >= 32 && input < 127;
    cell.textContent = typeof input === "string" ? input
      : isPrintable ? String.fromCharCode(input) : `\\x${input.toString(16).toUpperCase().padStart(2, "0")}`;
    cell.className = at === position - 1 ? "last" : at < position ? "read" : "";
    return cell;
  }));
  element("reset").disabled = element("back").disabled = position === 0;
  element("step").disabled = position === word.length;
  if (position === word.length) pause();
  for (const { section, machine } of stages) {
    const status = section.querySelector(".status");
    if (machine) {
      const step = run(machine, word.slice(0, position));
      highlight(section, step);
      describe(status, machine, step, position === word.length);
    } else {
      status.textContent = "This automaton is too large to step through here; `lexgen run` can.";
    }
  }
}

function pause() {
  clearInterval(timer);
  timer = 0;
  element("play").textContent = "Play";
}

const go = (/** @type {() => number} */ target) => () => {
  pause();
  show(target());
};
element("word").addEventListener("input", go(() => Infinity));
element("reset").addEventListener("click", go(() => 0));
element("back").addEventListener("click", go(() => position - 1));
element("step").addEventListener("click", go(() => position + 1));
element("runner").addEventListener("submit", (event) => {
  event.preventDefault();
  if (timer) return pause();
  timer = setInterval(() => show(position + 1), 700);
  element("play").textContent = "Pause";
  show(element("step").disabled ? 0 : position);
});
element("runner").hidden = false;
show(Infinity);
