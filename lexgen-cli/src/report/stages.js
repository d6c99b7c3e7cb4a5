// Steps one word through every automaton on the page.

/**
 * @typedef {[name: string, label: ?number, epsilon: number[], moves: [number, number[]][]]} State
 * @typedef {Object} Machine
 * @property {boolean} bytes
 * @property {(string | number[][])[]} alphabet By symbol, its name or its ranges.
 * @property {string[]} tokens By label.
 * @property {number[]} starts
 * @property {number[]} entries For a lexer, by the context before a token, the state in which it starts.
 * @property {State[]} states
 * @typedef {string | number} Letter A name or a character; or a byte.
 * @typedef {{states: Set<number>, edges: number[][]}} Step
 */

/** @type {{section: HTMLElement, machine: ?Machine}[]} */
const stages = [...document.querySelectorAll(".stage")].map((section) => ({
  section,
  machine: JSON.parse(section.querySelector(".machine").textContent),
}));
/** The word, the context before it, and how much of it has been read. */
const run = { /** @type {Letter[]} */ word: [], context: 0, position: 0 };
let timer = 0;

/** The letters of what was typed. @param {?Machine} machine @param {string} text @returns {Letter[]} */
function letters(machine, text) {
  if (machine?.alphabet.some((letter) => typeof letter === "string")) return text.split(/\s+/).filter(Boolean);
  return machine?.bytes ? [...new TextEncoder().encode(text)] : [...text];
}

/** @param {Machine} machine @param {Letter} letter @returns {number} */
function symbolOf(machine, letter) {
  const code = typeof letter === "number" ? letter : [...letter].length === 1 ? letter.codePointAt(0) : -1;
  return machine.alphabet.findIndex((known) =>
    typeof known === "string" ? known === letter : known.some(([low, high]) => low <= code && code <= high));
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

/** The start, and a step for each letter that has been read. @param {Machine} machine @returns {Step[]} */
function pathThrough(machine) {
  const starts = machine.entries.length > 0 ? [machine.entries[run.context]] : machine.starts;
  const path = [close(machine, { states: new Set(starts), edges: [] })];
  const symbols = new Map();
  for (const letter of run.word.slice(0, run.position)) {
    if (!symbols.has(letter)) symbols.set(letter, symbolOf(machine, letter));
    const edges = [...path.at(-1).states].flatMap((from) =>
      machine.states[from][3].filter(([, on]) => on.includes(symbols.get(letter))).map(([to]) => [from, to]));
    path.push(close(machine, { states: new Set(edges.map(([, to]) => to)), edges }));
  }
  return path;
}

/** Marks the last step as `on`, and the whole path as `passed`. @param {Element} section @param {Step[]} path */
function highlight(section, path) {
  const nodes = [...section.querySelectorAll(".state")];
  const drawn = new Set(nodes.map((node) => Number(node.dataset.state)));
  const shown = (/** @type {number} */ state) => (drawn.has(state) ? state : -1);
  for (const [mark, steps] of [["passed", path], ["on", path.slice(-1)]]) {
    const states = new Set(steps.flatMap((step) => [...step.states].map(shown)));
    const edges = new Set(steps.flatMap((step) => step.edges.map((ends) => ends.map(shown).join())));
    for (const node of nodes) node.classList.toggle(mark, states.has(Number(node.dataset.state)));
    for (const edge of section.querySelectorAll(".edge")) {
      edge.classList.toggle(mark, edges.has(`${edge.dataset.from},${edge.dataset.to}`));
    }
  }
  section.querySelectorAll("tr").forEach((row, at) => row.classList.toggle("on", path.at(-1).states.has(at - 1)));
  reveal(section.querySelector(".picture"), section.querySelectorAll(".state.on"));
}

/** Scrolls a pane to one of some nodes; the page stays where the reader put it. @param {Element} pane @param {Iterable<Element>} nodes */
function reveal(pane, nodes) {
  const frame = pane.getBoundingClientRect();
  const boxes = [...nodes].map((node) => node.getBoundingClientRect());
  const inView = (/** @type {DOMRect} */ box) => box.left >= frame.left && box.left < frame.right - 20
    && box.top >= frame.top + (pane.querySelector("thead")?.offsetHeight ?? 0) && box.top < frame.bottom - 20;
  if (boxes.length > 0 && !boxes.some(inView)) {
    pane.scrollBy(boxes[0].left - frame.left - frame.width / 3, boxes[0].top - frame.top - frame.height / 2);
  }
}

/** @param {Element} status @param {Machine} machine @param {Step} step */
function describe(status, machine, step) {
  const states = [...step.states].sort((a, b) => a - b).map((state) => machine.states[state]);
  const names = states.slice(0, 40).map(([name]) => name).join(",") + (states.length > 40 ? ",…" : "");
  status.textContent = states.length === 0 ? "no move" : `in ${states.length === 1 ? names : `{${names}}`}`;
  if (run.position < run.word.length && states.length > 0) return;
  const label = states.reduce((least, state) => Math.min(least, state[1] ?? Infinity), Infinity);
  const [token, className] = [machine.tokens[label], label === Infinity ? "rejected" : "accepted"];
  const verdict = !token ? (machine.entries.length > 0 ? "no match here" : className)
    : token.endsWith("?") ? `${token.slice(0, -1)}, if the text around it allows` : `accepted as ${token}`;
  status.append(": ", create("strong", { className }, verdict));
}

/** @param {Letter} letter @returns {string} */
function legible(letter) {
  if (typeof letter === "string") return /^\p{C}$/u.test(letter) ? JSON.stringify(letter).slice(1, -1) : letter;
  return letter >= 32 && letter < 127 ? String.fromCharCode(letter) : `\\x${letter.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** Shows the automata after `wanted` letters. @param {number} wanted */
function show(wanted) {
  const NEAR = 200;
  const { word } = run;
  const position = (run.position = Math.max(0, Math.min(wanted, word.length)));
  const first = Math.max(0, position - NEAR);
  const cells = word.slice(first, position + NEAR).map((letter, at) =>
    create("span", { className: first + at === position - 1 ? "last" : first + at < position ? "read" : "" }, legible(letter)));
  element("tape").replaceChildren(first > 0 ? "…" : "", ...cells, position + NEAR < word.length ? "…" : "");
  element("reset").disabled = element("back").disabled = position === 0;
  element("step").disabled = position === word.length;
  if (position === word.length) pause();
  for (const { section, machine } of stages.filter(({ section }) => !section.closest("details:not([open])"))) {
    const status = section.querySelector(".status");
    if (!machine) {
      status.textContent = section.querySelector("svg") ? "This automaton is too large to step through here; `lexgen run` can." : "";
      continue;
    }
    const path = pathThrough(machine);
    highlight(section, path);
    describe(status, machine, path.at(-1));
    // Under each letter stands the state that it leads to in a chosen rule's DFA.
    if (section.id === "chosen") {
      cells.forEach((cell, at) => (cell.dataset.state = machine.states[[...(path[first + at + 1]?.states ?? [])][0]]?.[0] ?? ""));
    }
  }
  reveal(element("tape"), element("tape").querySelectorAll(".last"));
}

/** @param {Letter[]} word */
function follow(word, context = 0) {
  Object.assign(run, { word, context });
  show(Infinity);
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
const typed = () => follow(letters(stages.find((stage) => stage.machine)?.machine, element("word").value));
element("word").addEventListener("input", typed);
element("reset").addEventListener("click", go(() => 0));
element("back").addEventListener("click", go(() => run.position - 1));
element("step").addEventListener("click", go(() => run.position + 1));
element("runner").addEventListener("submit", (event) => {
  event.preventDefault();
  if (timer) return pause();
  timer = setInterval(() => show(run.position + 1), 700);
  element("play").textContent = "Pause";
  show(element("step").disabled ? 0 : run.position);
});
for (const mode of document.querySelectorAll(".mode")) mode.addEventListener("toggle", () => show(run.position));
element("runner").hidden = false;
typed();

