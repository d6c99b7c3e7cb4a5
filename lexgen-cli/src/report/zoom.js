// Fits each diagram into its pane, and lets the reader zoom and drag it.
"use strict";

const element = (/** @type {string} */ id) => document.getElementById(id);

/** @param {string} tag @param {Object} properties @param {...(Node | string)} children @returns {HTMLElement} */
function create(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Scales a diagram, keeping the point at `x`, `y` of its pane still. @param {HTMLElement} pane @param {number} factor */
function zoom(pane, factor, x = pane.clientWidth / 2, y = pane.clientHeight / 2) {
  const svg = pane.querySelector("svg");
  const [before, frame] = [svg.getBoundingClientRect(), pane.getBoundingClientRect()];
  const { width, height } = svg.viewBox.baseVal;
  const fitted = Math.min(before.width / width, before.height / height);
  if (!pane.classList.contains("zoomed")) pane.style.height = `${Math.max(frame.height, 160)}px`;
  const scale = Math.min(4, Math.max(0.02, fitted * factor));
  pane.classList.add("zoomed");
  svg.style.cssText = `width: ${width * scale}px; height: ${height * scale}px`;
  const after = svg.getBoundingClientRect();
  const [across, down] = [frame.left + x - (before.left + before.right) / 2, frame.top + y - (before.top + before.bottom) / 2];
  pane.scrollBy(
    (after.left + after.right) / 2 + across * (scale / fitted) - frame.left - x,
    (after.top + after.bottom) / 2 + down * (scale / fitted) - frame.top - y,
  );
}

/** @param {HTMLElement} pane */
function fit(pane) {
  pane.classList.remove("zoomed");
  pane.style.height = "";
  pane.querySelector("svg")?.removeAttribute("style");
}

for (const pane of document.querySelectorAll(".picture")) {
  const button = (/** @type {string} */ className, /** @type {string} */ text, /** @type {string} */ title, onclick) =>
    create("button", { type: "button", className, title, onclick }, text);
  pane.before(create("div", { className: "zoom" },
    button("out", "−", "Zoom out", () => zoom(pane, 1 / 1.6)),
    button("in", "+", "Zoom in; or Ctrl and the wheel", () => zoom(pane, 1.6)),
    button("fit", "Fit", "Show the whole diagram", () => fit(pane))));
  pane.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const frame = pane.getBoundingClientRect();
    zoom(pane, Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 200), event.clientX - frame.left, event.clientY - frame.top);
  }, { passive: false });
  pane.addEventListener("pointermove", (event) => {
    if (event.buttons === 1 && event.pointerType === "mouse") pane.scrollBy(-event.movementX, -event.movementY);
  });
}

